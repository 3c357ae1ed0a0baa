package cli

import (
	"math"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/deltas"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
)

type deltasFlags struct {
	runDir  string
	options deltas.Options
	output  outputFlags
}

func (a *app) deltasCommand() *cobra.Command {
	f := &deltasFlags{options: deltas.Defaults()}
	cmd := &cobra.Command{
		Use:   "deltas --run-dir DIR",
		Short: "Compare a run's policies with a baseline, seed by seed",
		Long: "Give each policy's mean profit less the baseline's on the same seeds, with its 95% interval\n" +
			"by Student's t, the paper's bootstrap interval and the probability of improvement. It needs only the run\n" +
			"table, of fbb or of the Python reference, and adds its own table to that folder.",
		Example: "  fbb deltas --run-dir runs/headline\n  fbb deltas --run-dir runs/headline --baseline bid_price --policies surrogate_linear",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.runDeltas(cmd, f) },
	}
	flags, options := cmd.Flags(), &f.options
	flags.SortFlags = false
	flags.Var(checked(&f.runDir, "DIR", word), "run-dir", "the output folder of a run")
	flags.Var(checked(&options.Baseline, "POLICY", word), "baseline", "the policy that the others are compared with")
	a.registerPolicyList(cmd, &options.Policies, "policies to compare (default: all in the run but reject_all)")
	flags.Var(checked(&options.Band, "N", number[float64](0, engine.MaxDollars)), "cascade-band", "the cascade's band β, in dollars")
	flags.Var(checked(&options.Samples, "N", whole(1, 10_000_000)), "bootstrap-samples", "resamples for each interval")
	flags.Var(checked(&options.Seed, "N", whole[uint64](0, math.MaxInt64)), "seed", "seed of the resampling")
	f.output.register(cmd)
	flags.Lookup("output-dir").Usage = "write into `DIR` instead of the run's folder; - streams the table to stdout as Arrow"
	_ = cmd.MarkFlagDirname("run-dir")
	return cmd
}

func (a *app) runDeltas(cmd *cobra.Command, f *deltasFlags) error {
	if f.runDir == "" {
		return fault.Inputf("expected --run-dir, the output folder of a run")
	}
	runs, err := results.ReadRuns(f.runDir)
	if err != nil {
		return err
	}
	f.options.NeedBand = cmd.Flags().Changed("cascade-band")
	result, err := deltas.Compute(cmd.Context(), runs, f.options)
	if err != nil {
		return err
	}
	fields := folder.Object{{Key: "run_dir", Value: f.runDir}, {Key: "deltas", Value: f.options}}
	open, options := folder.Open, f.output.options(a, cmd, fields, deltas.MainTable)
	options.Tables = []string{deltas.MainTable}
	if options.Dir == "" || sameFile(options.Dir, f.runDir) {
		open, options.Dir = folder.Extend, f.runDir
		if other := deltas.OtherBaseline(f.runDir, f.options.Baseline); other != "" && !f.output.overwrite {
			return fault.Inputf("%s holds differences from %s; choose another --output-dir, or pass --overwrite to replace them", f.runDir, other)
		}
	}
	out, err := open(options)
	if err != nil {
		return err
	}
	defer out.Close()
	if departures := folder.Departures(runs.Manifest); departures != nil {
		fields = append(fields, folder.Field{Key: folder.DeparturesKey, Value: departures})
	}
	return conclude(cmd, out, result, fields)
}
