package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/command/sweep"
	"freightbid/internal/store/folder"
	"freightbid/policy"
)

const sweepSeedCount = 3 // the paper's

func (a *app) sweepCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:   "sweep",
		Short: "Vary one part of the benchmark, and test the paper's gates",
		Long: "Each sweep is made of ordinary runs, kept in folders inside its own. Repeat the\n" +
			"command with the same --output-dir to resume.",
		Example: "  fbb sweep penalty --data published\n  fbb sweep premium --amplitudes 0,0.1,0.2,0.3 --seed-count 50",
	},
		a.gateCommand(sweep.Penalty(), "Vary the penalty ρ for accepting what no truck can serve",
			"The terminal value and the price premium are off.", "penalties", 0, engine.MaxDollars),
		a.gateCommand(sweep.Terminal(), "Vary the weight ω of where the fleet ends",
			"The penalty is $10, and the price premium is off.", "weights", 0, 1000),
		a.gateCommand(sweep.Premium(), "Vary the price premium in hours 8 to 16 of each day",
			"Prices in those hours are multiplied by 1 + the amplitude; the penalty is $10 and ω is 0.25.", "amplitudes", -1, 999),
		a.feasibilityCommand(), a.frontierCommand(), a.hoursCommand())
}

func (a *app) gateCommand(gate sweep.Sweep, short, held, gridFlag string, least, most float64) *cobra.Command {
	f := new(studyFlags)
	cmd := &cobra.Command{
		Use:     gate.Name,
		Short:   short,
		Long:    short + ".\n" + held + "\nThe gate is that " + gate.Gate + ".",
		Example: "  fbb sweep " + gate.Name + " --data published\n  fbb sweep " + gate.Name + " --" + gridFlag + " 0,1,2 --seed-count 50",
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, _, err := f.resolve(a, cmd)
			if err != nil {
				return err
			}
			return f.conduct(a, cmd, r, gate.Table, folder.Object{{Key: gridFlag, Value: gate.Grid}},
				func(runner *sweep.Runner) (findings, error) { return gate.Play(cmd.Context(), runner, r) })
		},
	}
	cmd.Flags().Var(checked(&gate.Grid, "LIST", listOf(number(least, most))), gridFlag, "the values to play")
	f.registerScenarios(cmd)
	f.register(cmd, sweepSeedCount, teacherFlags()...)
	return cmd
}

func (a *app) feasibilityCommand() *cobra.Command {
	f := new(studyFlags)
	var names []string
	cmd := &cobra.Command{
		Use:   "feasibility",
		Short: "Switch off each part of the feasibility rules in turn",
		Long: "Play the same seeds under the full rules; without pickup reach, time windows, hours of\n" +
			"service or yard delays; and without all four.",
		Example: "  fbb sweep feasibility --data published --seed-count 10",
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, set, err := f.resolve(a, cmd)
			if err != nil {
				return err
			}
			chosen := orDefault(names, set.withOwn(policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice,
				policy.SurrogateLinear, policy.RolloutTeacher, policy.Cascade))
			own, err := choosePolicies(&r, set, chosen)
			if err != nil {
				return err
			}
			return f.conduct(a, cmd, r, sweep.AblationTable, own,
				func(runner *sweep.Runner) (findings, error) { return sweep.Ablate(cmd.Context(), runner, r) })
		},
	}
	a.registerPolicyList(cmd, &names, "policies to play (default: the paper's but reject_all, and your own)")
	registerBands(cmd, &f.plan, " (default: the config's representative one)")
	registerBudgets(cmd, &f.plan)
	f.registerScenarios(cmd)
	f.register(cmd, sweepSeedCount)
	return cmd
}

// choosePolicies gives a request the named policies, and returns the settings that say so.
func choosePolicies(r *run.Request, set *policySet, names []string) (own folder.Object, err error) {
	if r.Plan.Policies, err = set.find(names...); err != nil {
		return nil, err
	}
	r.PolicyFields = set.fields
	r.Plan.Bands = orDefault(r.Plan.Bands, []engine.Dollars{r.World.Config.RepresentativeBand})
	return folder.Object{
		{Key: "evaluated_policies", Value: names}, {Key: "cascade_bands_dollars", Value: r.Plan.Bands}, {Key: "rollout_budgets", Value: r.Plan.Budgets},
	}, nil
}

func (a *app) hoursCommand() *cobra.Command {
	f := new(studyFlags)
	var names []string
	cmd := &cobra.Command{
		Use:   "hours",
		Short: "Play under the benchmark's hours of service and under the legal ones",
		Long: "Play the same tenders and fleets with --hos benchmark and with --hos fmcsa. Policies that\n" +
			"learn do so under each. The three simple policies and the teacher always play.",
		Example: "  fbb sweep hours --data published --seed-count 200\n  fbb sweep hours --dispatch free --policies value_policy,dispatch_policy",
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, set, err := f.resolve(a, cmd)
			if err != nil {
				return err
			}
			chosen := sweep.HoursBaselines()
			for _, name := range orDefault(names, set.withOwn(policy.SurrogateLinear, policy.Cascade)) {
				if !slices.Contains(chosen, name) {
					chosen = append(chosen, name)
				}
			}
			own, err := choosePolicies(&r, set, chosen)
			if err != nil {
				return err
			}
			return f.conduct(a, cmd, r, sweep.HoursTable, own,
				func(runner *sweep.Runner) (findings, error) { return sweep.CompareHours(cmd.Context(), runner, r) })
		},
	}
	a.registerPolicyList(cmd, &names, "further policies to play (default: the surrogate, the cascade and your own)")
	registerBands(cmd, &f.plan, " (default: the config's representative one)")
	registerBudgets(cmd, &f.plan)
	f.registerScenarios(cmd)
	f.register(cmd, 10)
	return cmd
}

func (a *app) frontierCommand() *cobra.Command {
	f := new(studyFlags)
	cmd := &cobra.Command{
		Use:   "frontier",
		Short: "Vary both of the cascade's triggers, the band β and the threshold κ",
		Long: "Play the cascade at every pair of a band and a threshold, beside the surrogate and the\n" +
			"teacher, and mark the pairs that no other beats in both profit and cost.",
		Example: "  fbb sweep frontier --data published\n  fbb sweep frontier --cascade-bands 0,500 --scarcity-thresholds -1,0,1,2,3",
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, _, err := f.resolve(a, cmd)
			if err != nil {
				return err
			}
			own := folder.Object{{Key: "cascade_bands_dollars", Value: r.Plan.Bands}, {Key: "scarcity_thresholds", Value: r.Plan.ScarcityThresholds}}
			return f.conduct(a, cmd, r, sweep.FrontierTable, own,
				func(runner *sweep.Runner) (findings, error) { return sweep.PlayFrontier(cmd.Context(), runner, r) })
		},
	}
	f.plan.Bands = []engine.Dollars{0, 250, 500, 700, 900}
	registerBands(cmd, &f.plan, "")
	registerThresholds(cmd, &f.plan, -1, 0, 2, 5)
	f.registerScenarios(cmd)
	f.register(cmd, 10, teacherFlags("label-limit")...)
	return cmd
}
