package cli

import "github.com/spf13/cobra"

// studyCommands returns "fbb deltas", "sweep", "paper" and "compare".
func (a *app) studyCommands() []*cobra.Command { return nil }
