package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/command/scale"
	"freightbid/internal/fault"
	"freightbid/internal/host/profile"
	"freightbid/policy"
	"freightbid/soa"
)

type scaleFlags struct {
	benchFlags
	request scale.Request // the fields that flags set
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
			"a proven bound. Retention is against rollout_teacher while that is affordable, and against\n" +
			"sampled_teacher above. Each episode is saved as it ends: repeat the command with the same\n" +
			"--output-dir to resume. fbb report plots the results.",
		Example: "  fbb scale\n" +
			"  fbb scale --trucks 70,700,7000 --seed-count 5 --policies sampled_teacher,value_policy --ceiling\n" +
			"  fbb scale --demand fixed --truck-day-cost 500 --trucks 50,100,200,400 --seed-count 10\n" +
			"  fbb scale --trucks 1000,100000 --policies accept_all_feasible --baseline none --teacher-sample 0",
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags, r := cmd.Flags(), &f.request
	*r = scale.Request{
		Trucks: []int{70, 1000, 10_000, 100_000}, Demand: scale.ProportionalDemand, FirstSeed: defaultEvalSeed - 1, SeedCount: 1,
		Baseline: scale.AutoBaseline, TeacherSample: 20,
	}
	flags.Var(checked(&r.Trucks, "LIST", listOf(whole(1, soa.MaxTrucks))), "trucks", "fleet sizes")
	flags.Var(checked(&r.Demand, "NAME", parseDemand), "demand", "proportional: the tenders grow with the fleet; fixed: every fleet gets the scenario's")
	flags.Var(checked(&r.SeedCount, "N", whole(1, scale.MaxSeedCount)), "seed-count", "seed pairs")
	flags.Var(checked(&r.FirstSeed, "N", whole[uint64](0, engine.MaxSeed-1)), "first-seed", "pair i trains on this + 2i and is scored on the next seed")
	flags.Var(checked(&r.Baseline, "NAME", word), "baseline", "what retention is against: auto, none, or a policy to play at every size")
	flags.BoolVar(&r.Ceiling, "ceiling", false, "also compute the certified bound of every size and seed, and each policy's share of it")
	flags.Var(checked(&r.CeilingMaxTrucks, "N", whole(1, soa.MaxTrucks)), "ceiling-max-trucks", "like --ceiling, but only for fleets up to this size")
	flags.Var(checked(&r.TeacherSample, "N", whole(0, maxTimedDecisions)), "teacher-sample", "decisions of rollout_teacher to time at each size")
	registerShard(cmd, &r.Shard)
	complete(cmd, "demand", scale.ProportionalDemand, scale.FixedDemand)
	complete(cmd, "baseline", append([]string{scale.AutoBaseline, scale.NoBaseline}, policyNames(policy.BuiltinFor(engine.FreeDispatch))...)...)
	f.register(a, cmd, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.SurrogateLinear)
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
	case given("tenders") && !fixed:
		return fault.Inputf("--tenders does not apply here without --demand fixed: a log cannot grow with the fleet")
	case given("fleet-size") && fixed:
		return fault.Inputf("--fleet-size does not apply with --demand fixed: --trucks sets the fleet")
	case given("eval-seed") && given("first-seed") && f.evalSeed != r.FirstSeed+1:
		return fault.Inputf("--first-seed %d is scored on seed %d, but --eval-seed is %d; give only one", r.FirstSeed, r.FirstSeed+1, f.evalSeed)
	case f.output.dir == "-" && r.Shard.Split():
		return fault.Inputf("--output-dir - streams only the scaling table; --shard needs a folder")
	}
	return checkNotInputs(cmd, f.cpuProfile, f.execTrace)
}

func (f *scaleFlags) resolve(a *app, cmd *cobra.Command) (*scale.Study, error) {
	if err := f.check(cmd); err != nil {
		return nil, err
	}
	r := f.request
	if cmd.Flags().Changed("eval-seed") {
		r.FirstSeed = f.evalSeed - 1
	}
	var err error
	if r.World, err = f.simulation.load(a, cmd); err != nil {
		return nil, err
	}
	if r.Scenario, err = r.World.Scenario(f.scenario); err != nil {
		return nil, err
	}
	if r.World.Options.Dispatch == engine.FreeDispatch && !cmd.Flags().Changed("policies") {
		f.policies = append(f.policies, policy.DispatchPolicy)
	}
	set, specs, err := f.choosePolicies(a, cmd)
	if err != nil {
		return nil, err
	}
	r.Policies, r.Known, r.Settings, r.PolicyFields, r.Variant = specs, set.known, set.settings, set.fields, f.variant()
	r.Ceiling, r.Workers = r.Ceiling || r.CeilingMaxTrucks > 0, f.simulation.workers
	return r.Check()
}

func (f *scaleFlags) run(a *app, cmd *cobra.Command) error {
	planned, err := f.resolve(a, cmd)
	if err != nil {
		return err
	}
	out, finished, err := f.output.openWork(a, cmd, planned, scale.MainTable)
	if err != nil {
		return err
	}
	defer out.Close()
	summary := finishedNote
	if !finished {
		planned.WarnOfLongEpisodes(a.stderr)
		err = profile.Run(f.cpuProfile, f.execTrace, func() (err error) {
			summary, err = planned.Into(cmd.Context(), out, run.Console{Notes: a.stderr, Watch: a.watchProgress})
			return err
		})
	}
	if err == nil {
		printSummary(cmd, out, summary)
	}
	return err
}

func (a *app) shardedScale() shardedCommand {
	cmd, f := a.newScaleCommand()
	return shardedCommand{cmd, &f.output, &f.simulation, scale.MainTable, func() (savedWork, error) { return f.resolve(a, cmd) }}
}
