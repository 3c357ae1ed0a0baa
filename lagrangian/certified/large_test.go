package certified

import (
	"math"
	"reflect"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/lagrangian/certified/internal/relax"
)

// tableOnly is the budget of a large fleet, cut down for small cases.
func tableOnly(steps int) budget {
	return budget{fits: []fit{
		{relax.TableGrid{Time: 4, Duty: 4, Docks: 1}, steps, 0.2, false},
		{relax.TableGrid{Time: 1, Duty: 1, Docks: 3}, steps / 4, 0.05, true},
	}}
}

func TestTheTableAloneBracketsTheOptimum(t *testing.T) {
	const cases = 500
	near := 0
	for seed := range uint64(cases) {
		instance := casetest.Random(t, seed, 4, 10)
		best, bracket := exact(t, instance), mustSolve(t, instance, tableOnly(400))
		if bracket.PlanProfit > best+noise || best > bracket.UpperBound {
			t.Fatalf("seed %d: plan %v, exact %v, bound %v", seed, bracket.PlanProfit, best, bracket.UpperBound)
		}
		if bracket.UpperBound < best+500 {
			near++
		}
	}
	if t.Logf("%d bounds within $500", near); near < cases/4 {
		t.Error("too few")
	}
}

func TestTheGridDoesNotCoarsenAsTheFleetGrows(t *testing.T) {
	budgetAt := func(scale float64) budget {
		model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{Scale: scale})
		return newBudget(Normal, relax.NewProblem(model.Instance(1)), engine.RuleDispatch)
	}
	if b := budgetAt(1); b.fits != nil || b.closing == nil || b.beam.Width == 0 {
		t.Errorf("the benchmark gets %+v, want the graph and the beam", b)
	}
	small, large := budgetAt(20), budgetAt(200)
	if small.opens(true) || large.opens(true) || len(large.fits) != len(small.fits) {
		t.Fatalf("large fleets get %+v and %+v, want a table alone", small, large)
	}
	for i, f := range large.fits {
		if other := small.fits[i]; f.grid != other.grid || f.steps > other.steps*11/10 {
			t.Errorf("ten times the fleet gets %+v in place of %+v", f, other)
		}
	}
}

func TestThePlanMatchesAPolicyAndTheBoundNeedsNoPlan(t *testing.T) {
	instance := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("scarce"), engine.Options{Scale: 0.2}).Instance(3)
	run := func(options Options, b budget) *Bracket {
		bracket, err := solve(t.Context(), instance, relax.NewProblem(instance), options, b)
		if err != nil {
			t.Fatal(err)
		}
		return bracket
	}
	// This policy also accepts in vain, which the plan must not.
	good := run(Options{}, quick(2))
	policy := engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: good.Plan[s.Index()].Decision.Accept || !s.Feasible()}, nil
	})
	alone, helped := run(Options{}, tableOnly(400)), run(Options{Policies: []engine.Policy{policy}}, tableOnly(400))
	if alone.PlanProfit >= good.PlanProfit || !reflect.DeepEqual(helped.Plan, good.Plan) {
		t.Errorf("the plan earns %v alone and %v with a policy of %v", alone.PlanProfit, helped.PlanProfit, good.PlanProfit)
	}
	bare := run(Options{BoundOnly: true}, quick(2))
	if bare.UpperBound != good.UpperBound || bare.Plan != nil || !math.IsInf(float64(bare.PlanProfit), -1) {
		t.Errorf("the bound alone is %v with a plan of %v, want %v and none", bare.UpperBound, bare.PlanProfit, good.UpperBound)
	}
}

// The last task must end near the total, or the time left would be misjudged.
func TestProgressAddsUp(t *testing.T) {
	instance := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("scarce"), engine.Options{Scale: 0.2}).Instance(3)
	for _, b := range []budget{quick(2), tableOnly(20_000)} {
		for _, boundOnly := range []bool{false, true} {
			var shares []float64
			options := Options{BoundOnly: boundOnly, Progress: func(done, total int) { shares = append(shares, float64(done)/float64(total)) }}
			if _, err := solve(t.Context(), instance, relax.NewProblem(instance), options, b); err != nil {
				t.Fatal(err)
			}
			if n := len(shares); n < 10 || shares[n-2] < 0.85 || shares[n-1] != 1 {
				t.Errorf("progress was %v", shares)
			}
		}
	}
}
