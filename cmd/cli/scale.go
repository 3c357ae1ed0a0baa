package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/command/scale"
	"freightbid/internal/fault"
	"freightbid/internal/host/profile"
	"freightbid/policy"
	"freightbid/soa"
	"freightbid/study"
)

type scaleFlags struct {
	benchFlags
	grid      gridFlags
	firstSeed uint64
	seedCount int
	request   scale.Request // the fields that flags set
}

func (a *app) scaleCommand() *cobra.Command {
	cmd, _ := a.newScaleCommand()
	return cmd
}

func (a *app) newScaleCommand() (*cobra.Command, *scaleFlags) {
	f := new(scaleFlags)
	cmd := &cobra.Command{
		Use:   "scale",
		Short: "Study profit, service, retention and time as the fleet grows",
		Long: "Play each policy with each fleet size on each seed, beside a teacher and, with --ceiling,\n" +
			"a proven bound. Retention is against rollout_teacher if the largest fleet can afford it, and\n" +
			"else sampled_teacher. Each episode is saved as it ends: repeat the command with the same\n" +
			"--output-dir to resume. fbb report plots the results.",
		Example: "  fbb scale\n" +
			"  fbb scale --trucks 70,700,7000 --seed-count 5 --policies sampled_teacher,value_policy --ceiling\n" +
			"  fbb scale --demand fixed --truck-day-cost 500 --trucks 50,100,200,400 --seed-count 10\n" +
			"  fbb scale --trucks 1000,100000 --policies accept_all_feasible --baseline none --teacher-sample 0",
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags, r := cmd.Flags(), &f.request
	*r = scale.Request{
		Trucks: []int{70, 1000, 10_000, 100_000}, Demand: scale.ProportionalDemand,
		Baseline: scale.AutoBaseline, TeacherSample: 20,
	}
	f.firstSeed, f.seedCount = defaultEvalSeed-1, 1
	flags.Var(checked(&r.Trucks, "LIST", listOf(whole(1, soa.MaxTrucks))), "trucks", "fleet sizes; on the road 50,500,5000, and with --imported some around its own")
	flags.Var(checked(&r.Demand, "NAME", parseDemand), "demand", "proportional: the tenders grow with the fleet; fixed: every fleet gets the scenario's")
	flags.Var(checked(&f.seedCount, "N", whole(1, scale.MaxSeedCount)), "seed-count", "seed pairs")
	flags.Var(checked(&f.firstSeed, "N", whole[uint64](0, engine.MaxSeed-1)), "first-seed", "pair i trains on this + 2i and is scored on the next seed")
	flags.Var(checked(&r.Baseline, "NAME", word), "baseline", "what retention is against: auto, none, or a policy to play at every size")
	flags.BoolVar(&r.Ceiling, "ceiling", false, "also compute the certified bound of every size and seed, and each policy's share of it")
	flags.Var(checked(&r.CeilingMaxTrucks, "N", whole(1, soa.MaxTrucks)), "ceiling-max-trucks", "like --ceiling, but only for fleets up to this size")
	flags.Var(checked(&r.TeacherSample, "N", whole(0, maxTimedDecisions)), "teacher-sample", "decisions of rollout_teacher to time at each size")
	complete(cmd, "demand", scale.ProportionalDemand, scale.FixedDemand)
	complete(cmd, "baseline", append([]string{scale.AutoBaseline, scale.NoBaseline}, policyNames(policy.BuiltinFor(engine.FreeDispatch))...)...)
	f.register(a, cmd, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.SurrogateLinear)
	f.grid.register(cmd)
	flags.Lookup("policies").Usage = "policies to play; your own join the default, and so does dispatch_policy under --dispatch free"
	return cmd, f
}

func parseDemand(name string) (string, error) {
	if name != scale.ProportionalDemand && name != scale.FixedDemand {
		return "", fmt.Errorf("expected %s or %s", scale.ProportionalDemand, scale.FixedDemand)
	}
	return name, nil
}

// check refuses flags that contradict one another.
func (f *scaleFlags) check(cmd *cobra.Command) error {
	given, r := cmd.Flags().Changed, &f.request
	fixed := r.Demand == scale.FixedDemand
	switch {
	case given("scale"):
		return fault.Inputf("--scale does not apply here: --trucks sets the fleet, and --demand or --loads-per-hour the tenders")
	case given("fleet"):
		return fault.Inputf("--fleet does not apply here: --trucks sets the fleet")
	case (given("tenders") || given("imported")) && !fixed:
		return fault.Inputf("--tenders does not apply here without --demand fixed: a log cannot grow with the fleet")
	case given("fleet-size") && fixed:
		return fault.Inputf("--fleet-size does not apply with --demand fixed: --trucks sets the fleet")
	case given("eval-seed") && given("first-seed") && f.evalSeed != f.firstSeed+1:
		return fault.Inputf("--first-seed %d is scored on seed %d, but --eval-seed is %d; give only one", f.firstSeed, f.firstSeed+1, f.evalSeed)
	}
	return checkNotInputs(cmd, f.cpuProfile, f.execTrace)
}

func (f *scaleFlags) resolve(a *app, cmd *cobra.Command) (*scale.Study, error) {
	if f.simulation.imported != "" && !cmd.Flags().Changed("demand") {
		f.request.Demand = scale.FixedDemand
	}
	r := f.request
	var err error
	r.Grid, err = f.grid.resolve(cmd, &f.output, func() (v run.Variant, err error) {
		if err := f.check(cmd); err != nil {
			return v, err
		}
		if v.World, err = f.simulation.load(a, cmd); err == nil {
			v.Scenarios, err = v.World.Scenarios([]string{f.scenario})
		}
		return v, err
	})
	if err != nil {
		return nil, err
	}
	if size := r.Variants[0].Scenarios[0].FleetSize; f.simulation.imported != "" && !cmd.Flags().Changed("trucks") {
		r.Trucks = slices.Compact([]int{max(size/2, 1), max(size*3/4, 1), max(size, 1), size*5/4 + 1, size*3/2 + 1})
	} else if r.Variants[0].World.Config.OnRoad() && !cmd.Flags().Changed("trucks") {
		r.Trucks = []int{50, 500, 5000}
	}
	if r.Variants[0].World.Config.OnRoad() && !cmd.Flags().Changed("teacher-sample") {
		r.TeacherSample = 0 // reaching its decisions takes another episode
	}
	if !cmd.Flags().Changed("policies") && !slices.ContainsFunc(r.Variants, func(v run.Variant) bool { return v.World.Options.Dispatch != engine.FreeDispatch }) {
		f.policies = append(f.policies, policy.DispatchPolicy)
	}
	set, specs, err := f.choosePolicies(a, cmd, r.Variants...)
	if err != nil {
		return nil, err
	}
	if cmd.Flags().Changed("eval-seed") {
		f.firstSeed = f.evalSeed - 1
	}
	r.Plan = study.Plan{
		FirstSeed: f.firstSeed, SeedCount: f.seedCount, Policies: specs, Settings: set.settings, Bands: []engine.Dollars{f.band}, Workers: f.simulation.workers,
	}
	r.Known, r.PolicyFields, r.Ceiling, r.BaselineBySize = set.known, set.fields, r.Ceiling || r.CeilingMaxTrucks > 0, a.formerDefaults
	return r.Check()
}

func (f *scaleFlags) run(a *app, cmd *cobra.Command) error {
	planned, err := f.resolve(a, cmd)
	if err != nil {
		return err
	}
	return f.output.conduct(a, cmd, planned, func(play func() error) error {
		planned.WarnOfLongEpisodes(a.stderr)
		return profile.Run(f.cpuProfile, f.execTrace, play)
	})
}

func (a *app) shardedScale() shardedCommand {
	cmd, f := a.newScaleCommand()
	return shardedCommand{cmd, &f.output, &f.simulation, func() (savedWork, error) { return f.resolve(a, cmd) }}
}
