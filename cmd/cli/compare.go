package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"freightbid/internal/command/compare"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
)

type compareFlags struct {
	unpaired bool
	output   outputFlags
}

func (a *app) compareCommand() *cobra.Command {
	f := new(compareFlags)
	cmd := &cobra.Command{
		Use:   "compare DIR DIR",
		Short: "Show how two runs, or two latency or scaling studies, differ",
		Long: "Compare two output folders, of fbb run or of the Python reference. Runs on the same\n" +
			"seeds in the same mode are compared one by one; others as independent samples, by\n" +
			"z-score. Two folders of fbb latency or fbb scale, as from two machines or builds, are\n" +
			"compared by their times. The manifests' differences follow. The exit status is 0\n" +
			"whatever is found.",
		Example: "  fbb compare runs/before runs/after\n  fbb compare runs/reference runs/native --output-dir runs/agreement\n  fbb compare runs/latency-laptop runs/latency-server",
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

// compareFolders compares two runs, or two studies of time. It also names the main table.
func compareFolders(dirs []string, unpaired bool) (comparison findings, mainTable string, err error) {
	var sources [2]*results.Folder
	for i, dir := range dirs {
		if sources[i], err = results.Open(dir); err != nil {
			return nil, "", err
		}
	}
	isRun := func(s *results.Folder) bool { return s.Paths[results.RunTable] != "" }
	if a, b := sources[0], sources[1]; (results.HasTimes(a) || results.HasTimes(b)) && (!isRun(a) || !isRun(b)) {
		if unpaired {
			return nil, "", fault.Inputf("--unpaired applies to two runs, and not to folders of fbb latency or fbb scale")
		}
		comparison, err = compare.Times(a, b)
		return comparison, compare.TimesTable, err
	}
	var tables [2]*results.Runs
	for i, dir := range dirs {
		if tables[i], err = results.ReadRuns(dir); err != nil {
			return nil, "", err
		}
	}
	comparison, err = compare.Runs(tables[0], tables[1], unpaired)
	return comparison, compare.MainTable, err
}

func (a *app) runCompare(cmd *cobra.Command, f *compareFlags, dirs []string) error {
	for _, dir := range dirs {
		if sameFile(dir, f.output.dir) {
			return fault.Inputf("--output-dir %s is one of the runs to compare; choose another folder", dir)
		}
	}
	comparison, mainTable, err := compareFolders(dirs, f.unpaired)
	if err != nil {
		return err
	}
	if f.output.dir == "" {
		fmt.Fprint(cmd.OutOrStdout(), comparison.Text())
		return nil
	}
	fields := folder.Object{{Key: "a", Value: dirs[0]}, {Key: "b", Value: dirs[1]}, {Key: "unpaired", Value: f.unpaired}}
	out, err := f.output.open(a, cmd, fields, mainTable)
	if err != nil {
		return err
	}
	defer out.Close()
	return conclude(cmd, out, comparison, fields)
}
