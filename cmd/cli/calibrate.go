package cli

import "github.com/spf13/cobra"

// calibrateCommands returns "fbb calibrate".
func (a *app) calibrateCommands() []*cobra.Command { return nil }

// dataShowCommands returns "show", which goes under "fbb data".
func (a *app) dataShowCommands() []*cobra.Command { return nil }
