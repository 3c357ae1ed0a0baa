package lagrangian

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/exactdp"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func relax(t testing.TB, instance engine.Instance) *Relaxation {
	t.Helper()
	r, err := Relax(t.Context(), instance)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func optimum(t testing.TB, instance engine.Instance) engine.Dollars {
	t.Helper()
	best, err := exactdp.Solve(t.Context(), instance, exactdp.Options{})
	if err != nil || !best.Optimal {
		t.Fatalf("exact search: %+v, %v", best, err)
	}
	return best.Profit
}

func TestPublishedRelaxedBounds(t *testing.T) {
	for key, want := range map[string]float64{"tight": 2_377_500.11, "scarce": 2_675_525.29} {
		r := relax(t, enginetest.Reference(t, key).Instance(paperSeed))
		if !near(r.Bound, want, 0.005) {
			t.Errorf("%s: the bound is %.2f, want %.2f", key, r.Bound, want)
		}
		if r.Proven > r.Bound {
			t.Errorf("%s: the published bound is below the proven one, %.2f", key, r.Proven)
		}
	}
}

func TestProvenRelaxationIsACeiling(t *testing.T) {
	for seed := range uint64(2000) {
		instance := casetest.Random(t, seed, 2, 14)
		if proven, best := relax(t, instance).Proven, optimum(t, instance); proven < best-1e-6 {
			t.Fatalf("seed %d: %v is below the optimum, %v", seed, proven, best)
		}
	}
}

func TestThePapersRelaxationCanFallShort(t *testing.T) {
	// The tired truck rests on the way to the pickup, and hauls without a break.
	// A fresh one must rest with the load on board.
	filtered := casetest.Instance(t, engine.Options{}, []soa.Truck{{Drive: 10.5, Duty: 10.5}},
		casetest.Load(soa.Job{Deadhead: 1, PickupEarliest: 7, PickupLatest: 12, Linehaul: 10.5, DeliveryEarliest: 18, DeliveryLatest: 25}, 1000))
	// Late windows let one truck work long past the horizon.
	var queue []engine.Tender
	for range 12 {
		queue = append(queue, casetest.Load(soa.Job{PickupLatest: 300, Linehaul: 8, DeliveryLatest: 300}, 1000))
	}
	overworked := casetest.Instance(t, engine.Options{}, []soa.Truck{{}}, queue...)

	for name, instance := range map[string]engine.Instance{"filter": filtered, "knapsack": overworked} {
		if r, best := relax(t, instance), optimum(t, instance); r.Bound > best-500 || r.Proven < best-1e-6 {
			t.Errorf("%s: the bound is %v and the proven one %v, want them either side of %v", name, r.Bound, r.Proven, best)
		}
	}
}

func TestNoKnapsackWhereHoursAreUnlimited(t *testing.T) {
	for _, options := range []engine.Options{
		{Ablations: engine.Ablations{NoTimeWindows: true}},
		{Mode: engine.Reference, Ablations: engine.Ablations{NoHOS: true}},
	} {
		r := relax(t, enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("scarce"), options).Instance(1))
		if !math.IsInf(float64(r.Capacity), 1) || !near(r.Bound, float64(r.Total+r.Terminal), 1e-6) || !near(r.Proven, float64(r.Bound), 1e-6) {
			t.Errorf("%+v: capacity %v, bound %v, total %v, proven %v", options, r.Capacity, r.Bound, r.Total, r.Proven)
		}
	}
}
