package exactdp

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
	"freightbid/internal/testing/sharedtest"
)

// paper returns a prefix of the paper's instance, with a fleet of another size.
func paper(t testing.TB, key string, trucks, loads int) engine.Instance {
	scenario := enginetest.Scenario(key)
	scenario.FleetSize = trucks
	return enginetest.Model(t, enginetest.Published(t), scenario, engine.Options{Mode: engine.Reference}).Instance(20260507).WithLimit(loads)
}

func mustSolve(t testing.TB, instance engine.Instance, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestGoldenPlans(t *testing.T) {
	for _, dir := range []string{"published/exact_tight_12", "golden/exact-tight", "golden/exact-scarce", "golden/exact-5-trucks", "golden/exact-1-truck"} {
		want := sharedtest.Rows(t, dir, "hindsight_bound_summary.csv")[0]
		got := mustSolve(t, paper(t, want["scenario"], int(want.Float(t, "fleet_size")), int(want.Float(t, "loads_seen"))), Options{})
		if !got.Optimal || got.Bound != got.Profit || math.Abs(float64(got.Profit)-want.Float(t, "hindsight_profit")) > 0.005 {
			t.Errorf("%s: got %+v, want %s", dir, got, want["hindsight_profit"])
		}
		var plan []bool
		for _, row := range sharedtest.Rows(t, dir, "hindsight_bound_decisions.csv") {
			plan = append(plan, row["hindsight_action"] == "accept")
		}
		if !slices.Equal(got.Accept, plan) {
			t.Errorf("%s: the plan is %v, want %v", dir, got.Accept, plan)
		}
	}
}

func TestFortyLoadsTakeFewStates(t *testing.T) {
	if got := mustSolve(t, paper(t, "tight", 70, 40), Options{StateLimit: 100}); !got.Optimal {
		t.Errorf("stopped with %+v", got)
	}
}

// Brute force cannot reach this far, but the search without route trees shares
// neither the bound nor the memo's key.
func TestRouteTreesDoNotChangeLongerPlans(t *testing.T) {
	for _, c := range []struct{ trucks, loads int }{{2, 70}, {5, 32}, {9, 22}} {
		instance := paper(t, "scarce", c.trucks, c.loads)
		want, err := solve(t.Context(), instance, Options{}, 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := mustSolve(t, instance, Options{}); !want.Optimal || !slices.Equal(got.Accept, want.Accept) {
			t.Errorf("%+v: got %+v, want %+v", c, got, want)
		}
	}
}

func TestStateLimitLeavesABracket(t *testing.T) {
	instance := paper(t, "tight", 5, 90)
	best := mustSolve(t, instance, Options{})
	for _, limit := range []int{1, 30, best.States / 2} {
		got := mustSolve(t, instance, Options{StateLimit: limit})
		if got.Optimal || got.States != limit || got.Profit > best.Profit || got.Bound < best.Profit {
			t.Errorf("limit %d: got %+v, the optimum is %v", limit, got, best.Profit)
		}
	}
	if got := mustSolve(t, instance, Options{StateLimit: best.States}); !got.Optimal {
		t.Errorf("%d states were enough before", best.States)
	}
}

func TestRefusals(t *testing.T) {
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{Scale: 30})
	if _, err := Solve(t.Context(), model.Instance(1), Options{}); !fault.IsInput(err) {
		t.Errorf("too many tenders: %v", err)
	}
	short := model.Instance(1).WithLimit(10)
	if _, err := Solve(t.Context(), short, Options{StateLimit: -1}); !fault.IsInput(err) {
		t.Errorf("a negative limit: %v", err)
	}
	if _, err := Solve(t.Context(), short.WithTrucks([]engine.Truck{{Market: 9}}), Options{}); !fault.IsInput(err) {
		t.Errorf("a truck outside the network: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, short, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
