package cli

import "github.com/spf13/cobra"

// boundCommands returns "fbb bound" with its ceilings.
func (a *app) boundCommands() []*cobra.Command { return nil }
