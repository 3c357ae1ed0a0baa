package exactdp

import (
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// bruteForce tries both answers to every tender that can be served.
func bruteForce(model *engine.Model, fleet *soa.Fleet, tenders []engine.Tender) (engine.Dollars, []bool) {
	if len(tenders) == 0 {
		return model.FleetValue(fleet), nil
	}
	rejecting, rest := bruteForce(model, fleet, tenders[1:])
	var a soa.Assignment
	if !fleet.Best(&tenders[0].Job, &a) {
		return rejecting, append([]bool{false}, rest...)
	}
	after := fleet.Snapshot()
	after.Apply(&a)
	if value, plan := bruteForce(model, after, tenders[1:]); tenders[0].Profit+value > rejecting+1e-9 {
		return tenders[0].Profit + value, append([]bool{true}, plan...)
	}
	return rejecting, append([]bool{false}, rest...)
}

func TestEqualsBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		instance := casetest.Random(t, seed, 5, 12)
		fleet, err := instance.Model().NewFleet(instance.Trucks())
		if err != nil {
			t.Fatal(err)
		}
		want, plan := bruteForce(instance.Model(), fleet, instance.AllTenders())
		for _, moveLimit := range []int{maxMoves, 0} {
			got, err := solve(t.Context(), instance, Options{}, moveLimit)
			if err != nil {
				t.Fatal(err)
			}
			if !got.Optimal || math.Abs(float64(got.Profit-want)) > 1e-6 || !slices.Equal(got.Accept, plan) {
				t.Fatalf("seed %d, %d moves: got %+v, want %v by %v", seed, moveLimit, got, want, plan)
			}
		}
		cut := mustSolve(t, instance, Options{StateLimit: 1 + int(seed%8)})
		if cut.Profit > want+1e-6 || cut.Bound < want-1e-6 {
			t.Fatalf("seed %d: %+v does not bracket %v", seed, cut, want)
		}
	}
}

// This one knows nothing of fleets or futile accepts: it plays whole episodes.
func TestNoEpisodeEarnsMore(t *testing.T) {
	for seed := range uint64(60) {
		instance := casetest.Random(t, seed, 3, 7)
		n := len(instance.AllTenders())
		best := engine.Dollars(math.Inf(-1))
		for bits := range 1 << n {
			plan := make([]bool, n)
			for i := range plan {
				plan[i] = bits>>i&1 == 1
			}
			result, _ := enginetest.Play(t, instance, follow(plan))
			best = max(best, result.Profit)
		}
		if got := mustSolve(t, instance, Options{}).Profit; math.Abs(float64(got-best)) > 1e-6 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, best)
		}
	}
}

func TestTheMoreTiredTruckCanEarnMore(t *testing.T) {
	if got := mustSolve(t, casetest.TiredTruck(t, 8.9), Options{}).Accept; !slices.Equal(got, []bool{true, true}) {
		t.Errorf("with 8.9 hours used the plan is %v, want both loads", got)
	}
	if got := mustSolve(t, casetest.TiredTruck(t, 8), Options{}).Accept; got[0] == got[1] {
		t.Errorf("with 8 hours used the plan is %v, want one load", got)
	}
}
