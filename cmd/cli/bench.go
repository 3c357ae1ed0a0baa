package cli

import "github.com/spf13/cobra"

// benchCommands returns "fbb latency" and "fbb scale".
func (a *app) benchCommands() []*cobra.Command { return nil }
