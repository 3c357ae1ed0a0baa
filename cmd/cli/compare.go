package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"freightbid/internal/command/compare"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/runtable"
)

type compareFlags struct {
	unpaired bool
	output   outputFlags
}

func (a *app) compareCommand() *cobra.Command {
	f := new(compareFlags)
	cmd := &cobra.Command{
		Use:   "compare DIR DIR",
		Short: "Show how two runs differ in results, latency and settings",
		Long: "Compare two output folders, of fbb run or of the Python reference. Runs on the same\n" +
			"seeds in the same mode are compared one by one; others as independent samples, by\n" +
			"z-score. The manifests' differences follow. The exit status is 0 whatever is found.",
		Example: "  fbb compare runs/before runs/after\n  fbb compare runs/reference runs/native --output-dir runs/agreement",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fault.Inputf("expected the output folders of two runs, but found %d", len(args))
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              func(cmd *cobra.Command, args []string) error { return a.runCompare(cmd, f, args) },
	}
	cmd.Flags().BoolVar(&f.unpaired, "unpaired", false, "compare all runs as independent samples, also where seeds are shared")
	f.output.register(cmd)
	cmd.Flags().Lookup("output-dir").Usage = "also write the tables into `DIR`; - streams the main one to stdout as Arrow"
	return cmd
}

func (a *app) runCompare(cmd *cobra.Command, f *compareFlags, dirs []string) error {
	var tables [2]*runtable.Table
	for i, dir := range dirs {
		if sameFile(dir, f.output.dir) {
			return fault.Inputf("--output-dir %s is one of the runs to compare; choose another folder", dir)
		}
		var err error
		if tables[i], err = runtable.Read(dir); err != nil {
			return err
		}
	}
	comparison, err := compare.Runs(tables[0], tables[1], f.unpaired)
	if err != nil {
		return err
	}
	if f.output.dir == "" {
		fmt.Fprint(cmd.OutOrStdout(), comparison.Text())
		return nil
	}
	fields := folder.Object{{Key: "a", Value: dirs[0]}, {Key: "b", Value: dirs[1]}, {Key: "unpaired", Value: f.unpaired}}
	out, err := f.output.open(a, cmd, fields, compare.MainTable)
	if err != nil {
		return err
	}
	defer out.Close()
	return conclude(cmd, out, comparison, fields)
}
