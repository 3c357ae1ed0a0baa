package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"freightbid/internal/command/paper"
	"freightbid/internal/command/sweep"
	"freightbid/internal/store/folder"
	"freightbid/study"
)

func (a *app) paperCommand() *cobra.Command {
	f := &studyFlags{scenarios: paper.Scenarios()}
	var sweepSeeds int
	cmd := &cobra.Command{
		Use:   "paper",
		Short: "Recompute the paper's seven tables, and judge each figure and claim",
		Long: "Play the experiments of A. Chandrasekaran (arXiv:2607.07343), and show our figures\n" +
			"beside the published ones, each with a verdict and its rule. Reference mode replays\n" +
			"the paper's seeds; many native seeds tell which of its conclusions survive. The exit\n" +
			"status is 0 whatever the verdicts. Repeat the command with the same --output-dir to resume.",
		Example: "  fbb paper --data published --mode reference\n  fbb paper --data published --seed-count 1000",
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, _, err := f.resolve(a, cmd)
			if err != nil {
				return err
			}
			seeds := cmp.Or(sweepSeeds, paper.SweepSeeds(r.Plan.SeedCount))
			return f.conduct(a, cmd, r, paper.MainTable, folder.Object{{Key: "sweep_seed_count", Value: seeds}},
				func(runner *sweep.Runner) (findings, error) { return paper.Reproduce(cmd.Context(), runner, r, seeds) })
		},
	}
	cmd.Flags().Var(checked(&sweepSeeds, "N", whole(2, study.MaxSeedCount)), "sweep-seed-count",
		"seed pairs of the sweeps (default: the paper's 3; above 10 seed pairs as many, up to 100)")
	f.register(cmd, paper.SeedCount, teacherFlags("label-limit")...)
	return cmd
}
