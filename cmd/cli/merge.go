package cli

import (
	"encoding/json"

	"github.com/spf13/cobra"

	"freightbid/internal/command/run"
	"freightbid/internal/command/scale"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
)

func (a *app) mergeCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "merge DIR...",
		Short: "Join the shards of a run or a scaling study",
		Long: "Write the folder that fbb run or fbb scale would have written without --shard.\n" +
			"Missing, repeated and mismatched shards are refused by name.",
		Example: "  fbb run --shard 0/2 --output-dir shards/0\n  fbb run --shard 1/2 --output-dir shards/1\n" +
			"  fbb merge shards/* --output-dir whole",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              func(cmd *cobra.Command, dirs []string) error { return a.merge(cmd, &output, dirs) },
	}
	output.register(cmd)
	return cmd
}

func (a *app) merge(cmd *cobra.Command, output *outputFlags, dirs []string) error {
	shards, err := journal.OpenShards(dirs, output.dir)
	if err != nil {
		return err
	}
	defer shards.Close()
	view := viewOf(shards.Command(), shards.Layout())
	journals, err := shards.Read(cmd.Context(), view.Grid().Cells())
	if err != nil {
		return err
	}
	options := output.options(a, cmd, shards.Identity(), view.Tables()[0])
	options.Command = shards.Command()
	out, err := folder.Open(options)
	if err != nil {
		return err
	}
	defer out.Close()
	summary, err := run.SavedCells(view, journal.Shard{}, journals...).Write(cmd.Context(), out, a.watchProgress)
	if err == nil {
		err = shards.Finish(out)
	}
	if err == nil {
		printSummary(cmd, out, summary)
	}
	return err
}

// viewOf reads the stored view of a command. One that cannot be read has no cells.
func viewOf(command string, stored json.RawMessage) (view run.View) {
	if view = new(run.Layout); command == scale.Command {
		view = new(scale.View)
	}
	if json.Unmarshal(stored, view) != nil {
		return new(run.Layout)
	}
	return view
}
