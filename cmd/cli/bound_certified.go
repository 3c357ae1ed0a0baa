package cli

import "github.com/spf13/cobra"

// certifiedCommands returns "fbb bound certified".
func (a *app) certifiedCommands() []*cobra.Command { return nil }
