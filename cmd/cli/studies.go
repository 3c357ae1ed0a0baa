package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/folder"
)

// studyCommands returns "fbb deltas", "sweep", "paper" and "compare".
func (a *app) studyCommands() []*cobra.Command {
	return []*cobra.Command{a.deltasCommand(), a.sweepCommand(), a.paperCommand(), a.compareCommand()}
}

// findings are what a study has to show.
type findings interface {
	Write(out *folder.Folder) error
	Text() string
}

// conclude writes a study's tables and manifest, and prints its summary.
func conclude(cmd *cobra.Command, out *folder.Folder, f findings, manifest folder.Object) error {
	if err := f.Write(out); err != nil {
		return err
	}
	if err := out.Finish(manifest...); err != nil {
		return err
	}
	printSummary(cmd, out, f.Text())
	return nil
}
