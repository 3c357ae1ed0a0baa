package lagrangian

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func smallInstance(t testing.TB) engine.Instance {
	return enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("scarce"), engine.Options{}).Instance(3).WithLimit(200)
}

func untimed(r *Result) *Result {
	for i := range r.Trajectory {
		r.Trajectory[i].Elapsed = 0
	}
	return r
}

// alone is the definition of a sub-problem, with no graph.
func alone(model *engine.Model, truck soa.Truck, tenders []engine.Tender, prices []engine.Dollars) engine.Dollars {
	floor := func(h, grid soa.Hours) soa.Hours { return soa.Hours(math.Floor(float64(h/grid))) * grid }
	truck.Free, truck.Drive, truck.Duty = floor(truck.Free, 0.25), floor(truck.Drive, 1), floor(truck.Duty, 1)
	best := model.TerminalValue(truck.Market)
	for i, t := range tenders {
		if trip := model.Rules().Schedule(truck, &t.Job); t.Origin == truck.Market && trip.Outcome == soa.Served {
			best = max(best, t.Profit-prices[i]+alone(model, trip.Truck, tenders[i+1:], prices[i+1:]))
		}
	}
	return best
}

func TestBoundIsItsDefinition(t *testing.T) {
	for seed := range uint64(1000) {
		instance := casetest.Random(t, seed, 5, 10)
		result := solve(t, instance, Options{Iterations: 4, StepScale: 100})
		var want engine.Dollars
		for _, price := range result.Prices {
			want += price
		}
		for _, truck := range instance.Trucks() {
			want += alone(instance.Model(), truck, instance.AllTenders(), result.Prices)
		}
		if !near(result.Bound, float64(want), 1e-6) {
			t.Fatalf("seed %d: L is %v, want %v", seed, result.Bound, want)
		}
		if Proven(instance.Model().Rules()) && result.Bound < optimum(t, instance)-1e-6 {
			t.Fatalf("seed %d: the proven bound %v is below the optimum", seed, result.Bound)
		}
	}
}

func TestRoundingDownCanCostALoad(t *testing.T) {
	instance := casetest.TiredTruck(t, 8.9)
	bound, best := solve(t, instance, Options{Iterations: 1}).Bound, optimum(t, instance)
	if Proven(instance.Model().Rules()) || !near(bound, float64(best)-1000, 1e-6) {
		t.Errorf("L is %v, want it unproven and one load short of %v", bound, best)
	}
}

func TestWorkersAndResumingChangeNothing(t *testing.T) {
	instance, options := smallInstance(t), Options{Iterations: 12, StepScale: 100, Workers: 1}
	want := untimed(solve(t, instance, options))

	stop := errors.New("stop")
	var saved Result
	options.Workers, options.Observe = 4, func(r *Result) error {
		if len(r.Trajectory) < 5 {
			return nil
		}
		saved = Result{r.Bound, slices.Clone(r.Prices), r.Overuse, slices.Clone(r.Trajectory), slices.Clone(r.Next)}
		return stop
	}
	if _, err := Solve(t.Context(), instance, options); !errors.Is(err, stop) {
		t.Fatalf("got %v, want the observer's error", err)
	}
	options.Observe, options.Resume = nil, &saved
	if got := untimed(solve(t, instance, options)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got.Trajectory, want.Trajectory)
	}
}

func TestRefusals(t *testing.T) {
	instance := smallInstance(t).WithLimit(2)
	for want, options := range map[string]Options{
		"iterations is 0":     {},
		"step scale is NaN":   {Iterations: 1, StepScale: math.NaN()},
		"offset is -1":        {Iterations: 1, Offset: -1},
		"1 starting prices":   {Iterations: 1, Prices: []engine.Dollars{1}},
		"of tender 1 is -2":   {Iterations: 1, Prices: []engine.Dollars{1, -2}},
		"resume has 0 best p": {Iterations: 2, Resume: &Result{Trajectory: make([]Iteration, 1), Next: make([]engine.Dollars, 2)}},
	} {
		if _, err := Solve(t.Context(), instance, options); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := newGraph(t.Context(), smallInstance(t), 10_000); !fault.IsInput(err) || !strings.Contains(err.Error(), "too large") {
		t.Errorf("over the memory limit: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, instance, Options{Iterations: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
