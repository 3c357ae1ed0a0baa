package certified

import (
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
)

func TestBracketsTheOptimumUnderFreeDispatch(t *testing.T) {
	const cases = 1000
	b := quick(2)
	b.beam.Choices, b.moves = 3, 300
	optimal, beyondTheRule := 0, 0
	for seed := range uint64(cases) {
		byRule := casetest.Random(t, seed, 4, 9)
		instance := casetest.Free(t, byRule)
		best, bracket := casetest.BestOverTrucks(instance), mustSolve(t, instance, b)
		if bracket.PlanProfit > best+noise || best > bracket.UpperBound {
			t.Fatalf("seed %d: plan %v, brute force %v, bound %v", seed, bracket.PlanProfit, best, bracket.UpperBound)
		}
		replayed, _ := enginetest.Play(t, instance, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			return bracket.Plan[s.Index()].Decision, nil
		}))
		if replayed.Profit != bracket.PlanProfit {
			t.Fatalf("seed %d: the plan's decisions earn %v, not %v", seed, replayed.Profit, bracket.PlanProfit)
		}
		if bracket.PlanProfit > best-noise {
			optimal++
		}
		if bracket.PlanProfit > exact(t, byRule)+noise {
			beyondTheRule++
		}
	}
	if t.Logf("%d optimal plans, %d beyond the rule's optimum", optimal, beyondTheRule); optimal < cases*19/20 || beyondTheRule < cases/50 {
		t.Error("too few")
	}
}
