package certified

import (
	"testing"

	"freightbid/internal/testing/casetest"
)

func TestBracketsTheOptimumUnderTheLegalHours(t *testing.T) {
	const cases = 600
	b := quick(2)
	b.beam.Choices, b.moves = 3, 300
	optimal, tight := 0, 0
	for seed := range uint64(cases) {
		byRule := casetest.RandomLegal(t, seed, 4, 9)
		instance := casetest.Free(t, byRule)
		best, bracket := casetest.BestOverTrucks(instance), mustSolve(t, instance, b)
		if bracket.PlanProfit > best+noise || best > bracket.UpperBound {
			t.Fatalf("seed %d: plan %v, brute force %v, bound %v", seed, bracket.PlanProfit, best, bracket.UpperBound)
		}
		if table := mustSolve(t, byRule, tableOnly(100)); table.PlanProfit > best+noise || best > table.UpperBound {
			t.Fatalf("seed %d: the table's plan %v, brute force %v, its bound %v", seed, table.PlanProfit, best, table.UpperBound)
		}
		if bracket.PlanProfit > best-noise {
			optimal++
		}
		if bracket.UpperBound < best+50 {
			tight++
		}
	}
	if t.Logf("%d optimal plans, %d tight bounds", optimal, tight); optimal < cases*9/10 || tight < cases/2 {
		t.Error("too few")
	}
}
