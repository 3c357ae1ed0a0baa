package cli

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/command/latency"
	"freightbid/internal/fault"
	"freightbid/internal/road"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/soa"
)

const maxTimedDecisions = 10_000_000

type latencyFlags struct {
	benchFlags
	request latency.Request
	sweep   bench.Sweep
	seeds   int
}

func (a *app) latencyCommand() *cobra.Command {
	f := new(latencyFlags)
	cmd := &cobra.Command{
		Use:   "latency",
		Short: "Time policies' decisions on this machine, beside what they earn",
		Long: "Time each decision of some policies, with full rollouts apart from early rejects, count\n" +
			"their allocations, and split the teacher's time by phase. Lists of replications, hours,\n" +
			"budgets and deadlines are swept, to find the best profit within a latency.",
		Example: "  fbb latency\n" +
			"  fbb latency --policies rollout_teacher --rollout-replications 1,2,5 --rollout-hours 6,18\n" +
			"  fbb latency --policies value_policy,value_rollout --rollout-deadline 100us,1ms\n" +
			"  fbb latency --policies rollout_teacher --kernel auto --cpuprofile teacher.prof\n" +
			"  fbb latency --scale 100 --policies rollout_teacher --worker-counts 1,2",
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags, r := cmd.Flags(), &f.request
	flags.Var(checked(&r.Kernels, "LIST", listOf(soa.ParseKernel)), "kernels",
		"kernels to compare (default: that of --kernel if it is given or anything is swept, or else all that run here)")
	flags.Var(checked(&r.Workers, "LIST", listOf(whole(1, maxWorkers))), "worker-counts", "threads for one decision (default: 1, and --workers unless anything is swept)")
	flags.Var(checked(&r.Decisions, "N", whole(1, maxTimedDecisions)), "decisions", "time at least this many decisions for each row (default: 5000 over the scale, and at least 50)")
	flags.Var(checked(&f.seeds, "N", whole(1, 100_000)), "seed-count",
		"take each row's profit from at least this many whole episodes (default: 10 if anything is swept, or else 1; none above 300 trucks)")
	complete(cmd, "kernels", kernelNames()...)
	f.register(a, cmd, policy.RolloutTeacher, policy.Cascade, policy.SurrogateLinear, policy.AcceptAllFeasible)
	f.registerSweep(cmd)
	return cmd
}

// registerSweep makes lists of the flags that other commands give one value.
func (f *latencyFlags) registerSweep(cmd *cobra.Command) {
	widen := func(name string, list pflag.Value, usage string) {
		flag := cmd.Flags().Lookup(name)
		flag.Value, flag.DefValue, flag.Usage = list, list.String(), usage
		ownTopic.holds(cmd, name)
	}
	s, teacher := &f.sweep, f.policy.settings.Teacher
	s.Replications, s.Budgets = []int{teacher.Replications}, []int{policy.DefaultBudget}
	widen("rollout-replications", checked(&s.Replications, "LIST", listOf(whole(1, 10_000))), "futures per decision of the teacher, each to be timed")
	widen("rollout-hours", checked(&s.Hours, "LIST", listOf(whole(1, 10_000))), "lengths of the teacher's futures, each to be timed (default: 18, or on the road the mean lead time)")
	widen("replan-effort", checked(&s.Replans, "LIST", listOf(whole(0, road.MaxEffort))), "road model: the planner's efforts, each to be timed (default: the scenario's)")
	widen("rollout-deadline", checked(&s.Deadlines, "LIST", listOf(positiveDuration)), "times within which value_rollout must decide, such as 100us,1ms")
	cmd.Flags().Var(checked(&s.Budgets, "LIST", listOf(whole(1, engine.MaxReplications))), "rollout-budgets",
		"the most futures that value_rollout plays for one decision, each to be timed")
}

func (f *latencyFlags) sweeps() bool {
	s := &f.sweep
	return max(len(s.Replications), len(s.Hours), len(s.Budgets), len(s.Deadlines), len(s.Replans)) > 1
}

// resolve fills in the defaults that depend on other flags.
func (f *latencyFlags) resolve(cmd *cobra.Command) error {
	options, threads, r := f.simulation.sources.Options, f.simulation.workers, &f.request
	kernels, workers := soa.Kernels(), slices.Compact([]int{1, threads})
	switch {
	case cmd.Flags().Changed("kernel"):
		kernels = []soa.Kernel{options.Kernel}
	case options.Mode == engine.Reference: // it uses no kernel
		kernels = []soa.Kernel{soa.Scalar}
	}
	if f.sweeps() {
		kernels, workers = kernels[:1], workers[:1]
	}
	r.Kernels, r.Workers, r.Build = orDefault(r.Kernels, kernels), orDefault(r.Workers, workers), "fbb "+release+", "+buildName()
	if most := slices.Max(r.Workers); most > threads {
		return fault.Inputf("--worker-counts has %d, but --workers allows %d threads", most, threads)
	}
	r.Decisions = cmp.Or(r.Decisions, max(int(5000/max(options.Scale, 1)), 50))

	// A policy that only learns from the teacher, as the surrogate does, takes the first of each list.
	teacher := &f.policy.settings.Teacher
	teacher.Replications, teacher.Hours = f.sweep.Replications[0], orDefault(f.sweep.Hours, []int{0})[0]
	if len(f.sweep.Replans) == 1 {
		f.simulation.sources.Overrides.ReplanEffort = &f.sweep.Replans[0]
	}
	f.policy.trained.deadline = orDefault(f.sweep.Deadlines, []time.Duration{0})[0]
	return nil
}

// prepare adds the sweep to the subject, and returns the settings of the study.
func (f *latencyFlags) prepare(cmd *cobra.Command, s *bench.Subject) (folder.Object, error) {
	// The teacher's episode costs the square of the fleet; with this many trucks, a second or two.
	const mostTrucksToPlay = 300
	f.sweep.Hours = orDefault(f.sweep.Hours, []int{s.Settings.Teacher.For(s.Model).Hours})
	quick := s.Model.FleetSize() <= mostTrucksToPlay
	if s.Model.OnRoad() {
		quick = s.Model.FleetSize() <= 10*mostTrucksToPlay && !slices.ContainsFunc(s.Policies, rollsOut)
	}
	if s.Sweep, s.Episodes = f.sweep, f.seeds; f.seeds == 0 && quick {
		if s.Episodes = 1; f.sweeps() {
			s.Episodes = 10
		}
	}
	teaches, budgets := false, false
	for _, spec := range s.Policies {
		effort := s.Efforts(spec)[0]
		teaches, budgets = teaches || effort.Replications > 0, budgets || effort.Budget > 0
	}
	const unswept = "%s, but none of these policies %s: %s; add %s to --policies"
	switch chosen := strings.Join(f.policies, ", "); {
	case !teaches && len(f.sweep.Replications)*len(f.sweep.Hours) > 1:
		return nil, fault.Inputf(unswept, "--rollout-replications or --rollout-hours is a list", "plays the teacher's futures", chosen, policy.RolloutTeacher)
	case f.sweep.Replans != nil && !s.Model.OnRoad():
		return nil, fault.Inputf("--replan-effort applies only to the road model, as in --config road")
	case !budgets && cmd.Flags().Changed("rollout-budgets"):
		return nil, fault.Inputf(unswept, "--rollout-budgets is given", "has a budget", chosen, policy.ValueRollout)
	}

	var names []string
	for _, kernel := range f.request.Kernels {
		names = append(names, kernel.String())
	}
	settings := folder.Object{{Key: "kernels", Value: names}, {Key: "worker_counts", Value: f.request.Workers}, {Key: "decisions", Value: f.request.Decisions}}
	// These stay out unless they are used, so that the same command still opens a folder from before them.
	if f.sweep.Replans != nil {
		settings = append(settings, folder.Field{Key: "replan_efforts", Value: f.sweep.Replans})
	}
	if f.seeds > 0 {
		settings = append(settings, folder.Field{Key: "seed_count", Value: f.seeds})
	}
	if f.sweeps() || cmd.Flags().Changed("rollout-budgets") {
		settings = append(settings, folder.Field{Key: "sweep", Value: folder.Object{
			{Key: "rollout_replications", Value: f.sweep.Replications}, {Key: "rollout_hours", Value: f.sweep.Hours},
			{Key: "rollout_budgets", Value: f.sweep.Budgets}, {Key: "rollout_deadlines_ns", Value: f.sweep.Deadlines},
		}})
	}
	return settings, nil
}

func (f *latencyFlags) run(a *app, cmd *cobra.Command) error {
	if err := f.resolve(cmd); err != nil {
		return err
	}
	return f.benchFlags.run(a, cmd, measurement{
		mainTable: latency.MainTable,
		prepare:   func(s *bench.Subject) (folder.Object, error) { return f.prepare(cmd, s) },
		take:      func(s bench.Subject) (findings, error) { return latency.Measure(cmd.Context(), s, f.request) },
	})
}
