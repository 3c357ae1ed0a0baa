package cli

import (
	"math"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/exactdp"
	"freightbid/internal/command/bound"
	"freightbid/lagrangian/certified"
	"freightbid/policy"
)

func (a *app) boundCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:   "bound",
		Short: "Compute a ceiling on profit, and each policy's share of it",
		Long: "Each ceiling is for one instance, a scenario and an evaluation seed, and knows all of\n" +
			"its tenders in advance.",
	}, a.exactCommand(), a.relaxedCommand(), a.lagrangianCommand(), a.certifiedCommand())
}

// simplePolicies are the paper's policies that need neither training nor lookahead.
func simplePolicies() []string {
	return []string{policy.RejectAll, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice}
}

func (a *app) exactCommand() *cobra.Command {
	flags := boundFlags{loadLimit: 16, defaults: append(simplePolicies(), policy.RolloutTeacher)}
	method := bound.Exact{StateLimit: exactdp.DefaultStateLimit}
	cmd := &cobra.Command{
		Use:   "exact",
		Short: "Find the best accept/reject sequence for the first tenders",
		Long: "Searches every accept/reject sequence under the engine's own assignment rule. The time\n" +
			"grows exponentially once trucks run short. At --state-limit it reports the best plan\n" +
			"and bound so far, and exits 1.",
		Example: "  fbb bound exact --max-loads 40\n  fbb bound exact --fleet-size 5 --max-loads 100",
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(a, cmd, &method) },
	}
	flags.register(a, cmd, "max-loads")
	cmd.Flags().Var(checked(&method.StateLimit, "N", whole(1, math.MaxInt32-1)), "state-limit", "stop after branching on this many fleets, about 100 bytes each")
	return cmd
}

func (a *app) relaxedCommand() *cobra.Command {
	flags := boundFlags{defaults: simplePolicies()}
	method := bound.Relaxed{TopTerms: 200}
	cmd := &cobra.Command{
		Use:   "relaxed",
		Short: "Bound the profit as if trucks were always in the right place",
		Long: "Adds up the profitable tenders that fit the fleet's hours, wherever they are. It is\n" +
			"quick and loose. Beside the paper's figure it reports a form that is always valid.",
		Example: "  fbb bound relaxed --scenario scarce",
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(a, cmd, &method) },
	}
	flags.register(a, cmd, "eval-load-limit")
	cmd.Flags().Var(checked(&method.TopTerms, "N", whole(0, math.MaxInt32)), "top-load-terms", "list this many of the most profitable tenders")
	return cmd
}

func (a *app) lagrangianCommand() *cobra.Command {
	flags := boundFlags{defaults: simplePolicies()}
	method := bound.Lagrangian{Iterations: 30, StepScale: 50}
	var verbose bool
	cmd := &cobra.Command{
		Use:   "lagrangian",
		Short: "Compute the paper's bound by a price on each tender",
		Long: "Lets every truck plan alone, paying a price for each tender, and lowers the total by\n" +
			"subgradient steps. The paper's proof that this is a ceiling has a hole; see\n" +
			"'fbb bound certified' for a proven one. Repeat an interrupted command, with the same\n" +
			"--output-dir, to resume it.",
		Example: "  fbb bound lagrangian --iterations 30 --step-scale 100 --output-dir cold\n" +
			"  fbb bound lagrangian --iterations 20 --step-scale 100 --iter-offset 30 \\\n" +
			"      --initial-duals-csv cold/lagrangian_dual_prices.csv",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if verbose {
				method.Log = a.stderr
			}
			return flags.run(a, cmd, &method)
		},
	}
	flags.register(a, cmd, "eval-load-limit")
	own, money := cmd.Flags(), number[engine.Dollars](-engine.MaxDollars, engine.MaxDollars)
	own.Var(checked(&method.Iterations, "N", whole(1, 1_000_000)), "iterations", "evaluations of the bound")
	own.Var(checked(&method.StepScale, "X", number[float64](0, engine.MaxDollars)), "step-scale",
		"the step of iteration n is this over sqrt(n + offset); the paper's runs use 100")
	own.Var(checked(&method.Offset, "N", whole(0, math.MaxInt32)), "iter-offset", "iterations that the starting prices have had")
	own.Var(checked(&method.PricesFile, "FILE", word), "initial-duals-csv", "start from the prices in this table, with columns load_id and lambda")
	own.Var(checked(&method.FleetLimit, "N", whole(0, math.MaxInt32)), "fleet-limit", "keep only the first trucks, market by market")
	own.Var(checked(&method.RelaxedReference, "DOLLARS", money), "lp-bound-reference", "a relaxed bound to compare with in the report")
	own.Var(checked(&method.RolloutReference, "DOLLARS", money), "rollout-reference", "a profit of the teacher to compare with in the report")
	own.BoolVar(&verbose, "verbose", false, "print each iteration on stderr")
	return cmd
}

func (a *app) certifiedCommand() *cobra.Command {
	flags := boundFlags{defaults: append(simplePolicies(), policy.RolloutTeacher), trains: true}
	var method bound.Certified
	cmd := &cobra.Command{
		Use:   "certified",
		Short: "Bracket the best profit between a proven bound and a real plan",
		Long: "Gives an upper bound that no policy can beat, and the best plan that it finds with\n" +
			"hindsight, played through the engine. The best possible profit lies between them. The plan\n" +
			"is never below a built-in policy that does not roll out, so those are trained first. With\n" +
			"--dispatch free it picks the trucks. It works at any scale, in both modes, under every\n" +
			"ablation and either --hos, and on your own tenders and fleet.",
		Example: "  fbb bound certified --scenario scarce\n  fbb bound certified --dispatch free --scale 143\n  fbb bound certified --effort high --data published --mode reference",
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(a, cmd, &method) },
	}
	flags.register(a, cmd, "eval-load-limit")
	cmd.Flags().Var(checked(&method.Effort, "LEVEL", certified.ParseEffort), "effort", "normal takes seconds; high takes minutes, for a narrower bracket")
	complete(cmd, "effort", certified.Normal.String(), certified.High.String())
	return cmd
}
