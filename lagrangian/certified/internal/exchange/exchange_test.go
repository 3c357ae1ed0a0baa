package exchange

import (
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/lagrangian/certified/internal/relax"
)

func TestFindsPlayablePlansAndMostOptima(t *testing.T) {
	const cases = 400
	optimal := 0
	for seed := range uint64(cases) {
		random := casetest.Random
		if seed%2 == 1 {
			random = casetest.RandomLegal
		}
		instance := casetest.Free(t, random(t, seed, 4, 9))
		p := relax.NewProblem(instance)
		servers := slices.Repeat([]int32{Nobody}, len(p.Tenders))
		if err := Improve(t.Context(), p, servers, Settings{Moves: 2000, Threshold: 1000, Progress: func(int) {}}); err != nil {
			t.Fatal(err)
		}
		result, _ := enginetest.Play(t, instance, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			if k := servers[s.Index()]; k != Nobody {
				return engine.Decision{Accept: true}.WithTruck(p.Trucks[k].ID), nil
			}
			return engine.Decision{}, nil
		}))
		if result.Accepted+result.Rejected != len(servers) {
			t.Fatalf("seed %d: the engine cannot play %v: %+v", seed, servers, result)
		}
		if result.Profit > casetest.BestOverTrucks(instance)-1e-6 {
			optimal++
		}
	}
	if t.Logf("%d optimal plans", optimal); optimal < cases/2 {
		t.Error("too few")
	}
}
