package cli

import "github.com/spf13/cobra"

// reportCommands returns "fbb report".
func (a *app) reportCommands() []*cobra.Command { return nil }
