package cli

import (
	"math"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/policy"
	"freightbid/soa"
	"freightbid/study"
)

// These register the flags that fill in a [study.Plan], whose fields hold the
// defaults. A note ends a flag's help, to name a default that comes from elsewhere.

func registerStreams(cmd *cobra.Command, plan *study.Plan, note string) {
	flags := cmd.Flags()
	flags.Var(checked(&plan.SeedCount, "N", whole(1, study.MaxSeedCount)), "seed-count", "seed pairs"+note)
	flags.Var(checked(&plan.FirstSeed, "N", whole[uint64](0, engine.MaxSeed-1)), "first-seed",
		"pair i trains on this + 2i and is scored on the next seed (default: the config's)")
	flags.Var(checked(&plan.LoadLimit, "N", whole(1, math.MaxInt)), "eval-load-limit", "score only the first tenders of each stream"+note)
}

func registerBands(cmd *cobra.Command, plan *study.Plan, note string) {
	cmd.Flags().Var(checked(&plan.Bands, "LIST", listOf(number[engine.Dollars](0, engine.MaxDollars))), "cascade-bands",
		"the cascade's bands β, in dollars"+note)
}

func registerThresholds(cmd *cobra.Command, plan *study.Plan, defaults ...int) {
	plan.ScarcityThresholds = defaults
	cmd.Flags().Var(checked(&plan.ScarcityThresholds, "LIST", listOf(whole(-1, soa.MaxTrucks))), "scarcity-thresholds",
		"the cascade's thresholds κ on idle trucks; -1 turns that trigger off")
}

func registerBudgets(cmd *cobra.Command, plan *study.Plan) {
	plan.Budgets = []int{policy.DefaultBudget}
	cmd.Flags().Var(checked(&plan.Budgets, "LIST", listOf(whole(1, engine.MaxReplications))), "rollout-budgets",
		"the most futures that value_rollout plays for one decision")
}
