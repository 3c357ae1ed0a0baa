package cli

import "github.com/spf13/cobra"

// trainCommands returns "fbb train".
func (a *app) trainCommands() []*cobra.Command { return nil }
