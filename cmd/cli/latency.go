package cli

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/command/latency"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/soa"
)

const maxTimedDecisions = 10_000_000

type latencyFlags struct {
	benchFlags
	kernels   []soa.Kernel
	workers   []int
	decisions int
}

func (a *app) latencyCommand() *cobra.Command {
	f := new(latencyFlags)
	cmd := &cobra.Command{
		Use:   "latency",
		Short: "Time policies' decisions on this machine, by kernel and worker count",
		Long: "Time each decision of some policies, with full rollouts apart from early rejects, count\n" +
			"their allocations, and split the teacher's time by phase.",
		Example: "  fbb latency\n" +
			"  fbb latency --policies rollout_teacher --kernel auto --cpuprofile teacher.prof\n" +
			"  fbb latency --scale 100 --policies rollout_teacher --worker-counts 1,2",
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags := cmd.Flags()
	flags.Var(checked(&f.kernels, "LIST", listOf(soa.ParseKernel)), "kernels", "kernels to compare (default: that of --kernel if given, or else all that run here)")
	flags.Var(checked(&f.workers, "LIST", listOf(whole(1, maxWorkers))), "worker-counts", "threads for one decision (default: 1 and --workers)")
	flags.Var(checked(&f.decisions, "N", whole(1, maxTimedDecisions)), "decisions", "time at least this many decisions for each row (default: 5000 over the scale, and at least 50)")
	complete(cmd, "kernels", kernelNames()...)
	f.register(a, cmd, policy.RolloutTeacher, policy.Cascade, policy.SurrogateLinear, policy.AcceptAllFeasible)
	return cmd
}

func (f *latencyFlags) run(a *app, cmd *cobra.Command) error {
	options, threads := f.simulation.sources.Options, f.simulation.workers
	kernels := soa.Kernels()
	switch {
	case cmd.Flags().Changed("kernel"):
		kernels = []soa.Kernel{options.Kernel}
	case options.Mode == engine.Reference: // it uses no kernel
		kernels = []soa.Kernel{soa.Scalar}
	}
	f.kernels, f.workers = orDefault(f.kernels, kernels), orDefault(f.workers, slices.Compact([]int{1, threads}))
	if most := slices.Max(f.workers); most > threads {
		return fault.Inputf("--worker-counts has %d, but --workers allows %d threads", most, threads)
	}
	f.decisions = cmp.Or(f.decisions, max(int(5000/max(options.Scale, 1)), 50))

	var names []string
	for _, kernel := range f.kernels {
		names = append(names, kernel.String())
	}
	return f.benchFlags.run(a, cmd, measurement{
		mainTable: latency.Latency().Name,
		settings:  folder.Object{{Key: "kernels", Value: names}, {Key: "worker_counts", Value: f.workers}, {Key: "decisions", Value: f.decisions}},
		take:      func(s bench.Subject) (func(*folder.Folder) (string, error), error) { return f.take(cmd, s) },
	})
}

func (f *latencyFlags) take(cmd *cobra.Command, s bench.Subject) (func(*folder.Folder) (string, error), error) {
	rows, err := s.Latencies(cmd.Context(), f.kernels, f.workers, f.decisions)
	if err != nil {
		return nil, err
	}
	var phases []latency.Phase
	if slices.Contains(f.policies, policy.RolloutTeacher) {
		for _, kernel := range f.kernels {
			split, err := s.Phases(cmd.Context(), kernel, f.decisions)
			if err != nil {
				return nil, err
			}
			phases = append(phases, latency.SplitPhases(kernel, split)...)
		}
	}
	return func(out *folder.Folder) (string, error) {
		return latency.LatencyText(rows, phases), errors.Join(
			folder.WriteTable(out, "latency", latency.Latency(), rows),
			folder.WriteTable(out, "latency_phases", latency.Phases(), phases),
		)
	}, nil
}
