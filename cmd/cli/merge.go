package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/command/run"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
)

func (a *app) mergeCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "merge DIR...",
		Short: "Join the shards of a run",
		Long: "Write the folder that the run would have written without --shard. Missing,\n" +
			"repeated and mismatched shards are refused by name.",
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
	merger, err := run.NewMerger(cmd.Context(), shards)
	if err != nil {
		return err
	}
	options := output.options(a, cmd, shards.Identity(), run.MainTable)
	options.Command = shards.Command()
	out, err := folder.Open(options)
	if err != nil {
		return err
	}
	defer out.Close()
	summary, err := merger.Write(cmd.Context(), out, a.watchProgress)
	if err == nil {
		err = shards.Finish(out)
	}
	if err == nil {
		printSummary(cmd, out, summary)
	}
	return err
}
