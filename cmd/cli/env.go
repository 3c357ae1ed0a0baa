package cli

import "github.com/spf13/cobra"

// envCommands returns "fbb env".
func (a *app) envCommands() []*cobra.Command { return nil }
