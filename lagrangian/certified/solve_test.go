package certified

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/exactdp"
	"freightbid/internal/fault"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/lagrangian"
	"freightbid/lagrangian/certified/internal/beam"
	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/policy"
	"freightbid/soa"
)

// quick is a budget for thousands of small cases, on a grid of the given steps an hour.
func quick(steps float64) budget {
	return budget{
		opening: []stage{{1, 1, 0.1, 6}}, closing: []stage{{steps, steps, 0.01, 10}},
		openingWork: 1e6, closingWork: 1e7,
		beam: beam.Settings{Width: 64, Repricings: 2, Passes: 3},
	}
}

func mustSolve(t *testing.T, instance engine.Instance, r budget) *Bracket {
	t.Helper()
	bracket, err := solve(t.Context(), instance, relax.NewProblem(instance), Options{Workers: 1}, r)
	if err != nil {
		t.Fatal(err)
	}
	for _, event := range bracket.Plan {
		if event.Decision.Accept && event.Outcome != soa.Served {
			t.Fatalf("the plan accepts tender %d in vain", event.TenderID)
		}
	}
	return bracket
}

func exact(t *testing.T, instance engine.Instance) engine.Dollars {
	t.Helper()
	best, err := exactdp.Solve(t.Context(), instance, exactdp.Options{})
	if err != nil || !best.Optimal {
		t.Fatalf("exact search: %+v, %v", best, err)
	}
	return best.Profit
}

// noise covers the 1e-9 by which the exact search prefers to reject.
const noise = 1e-6

func TestBracketsTheOptimum(t *testing.T) {
	const cases = 3000
	var players []engine.Policy
	for _, name := range []string{policy.RejectAll, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice} {
		spec, err := policy.Find(policy.Builtin(), name)
		if err != nil {
			t.Fatal(err)
		}
		player, err := spec.New(t.Context(), nil, policy.Variant{})
		if err != nil {
			t.Fatal(err)
		}
		players = append(players, player)
	}
	optimal, tight := 0, 0
	for seed := range uint64(cases) {
		instance := casetest.Random(t, seed, 4, 10)
		best, bracket := exact(t, instance), mustSolve(t, instance, quick(float64(int(1)<<(seed%3))))
		if bracket.PlanProfit > best+noise || best > bracket.UpperBound {
			t.Fatalf("seed %d: plan %v, exact %v, bound %v", seed, bracket.PlanProfit, best, bracket.UpperBound)
		}
		for i, player := range players {
			if result, _ := enginetest.Play(t, instance, player); result.Profit > best+noise {
				t.Fatalf("seed %d: policy %d earns %v, exact %v", seed, i, result.Profit, best)
			}
		}
		if bracket.PlanProfit > best-noise {
			optimal++
		}
		if bracket.UpperBound < best+50 {
			tight++
		}
	}
	// A bound of infinity and an empty plan would pass all of the above.
	if t.Logf("%d optimal plans, %d tight bounds", optimal, tight); optimal < cases*9/10 || tight < cases/2 {
		t.Errorf("of %d cases, only %d plans are optimal and %d bounds within $50", cases, optimal, tight)
	}
}

func TestBracketsDrawnStreamsUnderEveryAblation(t *testing.T) {
	scenario := enginetest.Scenario("tight")
	scenario.FleetSize, scenario.LoadsPerHour = 2, 0.5
	for seed := range uint64(128) {
		options := engine.Options{Mode: engine.Mode(seed & 1), Ablations: engine.Ablations{
			NoPickupReach: seed&2 != 0, NoTimeWindows: seed&4 != 0, NoHOS: seed&8 != 0, NoYardDelays: seed&16 != 0,
		}}
		instance := enginetest.Model(t, enginetest.Small(t), scenario, options).Instance(seed).WithLimit(14)
		best, bracket := exact(t, instance), mustSolve(t, instance, quick(4))
		if bracket.PlanProfit > best+noise || best > bracket.UpperBound {
			t.Fatalf("seed %d: plan %v, exact %v, bound %v", seed, bracket.PlanProfit, best, bracket.UpperBound)
		}
		if bound := mustSolve(t, instance, tableOnly(400)).UpperBound; best > bound {
			t.Fatalf("seed %d: exact %v, the table's bound %v", seed, best, bound)
		}
	}
}

// With next to no work allowed, the grid is coarsened and there is no beam.
func TestStaysSoundWhenStarved(t *testing.T) {
	r := quick(4)
	r.openingWork, r.closingWork, r.beam.Width = 20, 0, 0
	coarsest := engine.Hours(0)
	for seed := range uint64(400) {
		instance := casetest.Random(t, seed, 4, 10)
		best, bracket := exact(t, instance), mustSolve(t, instance, r)
		if bracket.PlanProfit > best+noise || best > bracket.UpperBound {
			t.Fatalf("seed %d: plan %v, exact %v, bound %v", seed, bracket.PlanProfit, best, bracket.UpperBound)
		}
		coarsest = max(coarsest, bracket.TimeStep)
	}
	if coarsest < coarsestClock {
		t.Errorf("the coarsest time step was %v", coarsest)
	}
}

// A truck with 8.9 hours used serves two loads. The paper's bound, which rounds
// its clocks down to 8, claims that it can serve only one.
func TestCounterexampleToRoundingDown(t *testing.T) {
	instance := casetest.TiredTruck(t, 8.9)
	paper, err := lagrangian.Solve(t.Context(), instance, lagrangian.Options{Iterations: 1, StepScale: 100})
	if err != nil {
		t.Fatal(err)
	}
	bracket := mustSolve(t, instance, graphBudget(Normal, engine.RuleDispatch))
	if !bracket.Plan[0].Decision.Accept || !bracket.Plan[1].Decision.Accept {
		t.Fatalf("the plan is %+v, want both loads", bracket.Plan)
	}
	if paper.Bound > bracket.PlanProfit-900 {
		t.Errorf("the paper's bound is %v, want a load less than the plan's %v", paper.Bound, bracket.PlanProfit)
	}
	if gap := bracket.UpperBound - bracket.PlanProfit; gap < 0 || gap > 0.01 {
		t.Errorf("the bound is %v, want the plan's %v", bracket.UpperBound, bracket.PlanProfit)
	}
}

func TestExtremeInstances(t *testing.T) {
	load := func(hour, closes, linehaul soa.Hours) engine.Tender {
		return casetest.Load(soa.Job{
			Hour: hour, PickupEarliest: hour, PickupLatest: closes, Linehaul: linehaul,
			DeliveryEarliest: hour, DeliveryLatest: soa.MaxHour,
		}, 1000)
	}
	one := []soa.Truck{{}}
	for name, instance := range map[string]engine.Instance{
		"no tenders":    casetest.Instance(t, engine.Options{}, one),
		"no trucks":     casetest.Instance(t, engine.Options{}, nil, load(0, 5, 2)),
		"open windows":  casetest.Instance(t, engine.Options{}, one, load(0, 9e5, 9000), load(1, 9e5, 9000), load(2, 9e5, 3)),
		"years apart":   casetest.Instance(t, engine.Options{}, one, load(0, 5, 2), load(9e5, 9e5+5, 2)),
		"a late truck":  casetest.Instance(t, engine.Options{}, []soa.Truck{{Free: 5e5}}, load(0, 5, 2), load(1, 6e5, 2)),
		"closed before": casetest.Instance(t, engine.Options{}, one, casetest.Load(soa.Job{Hour: 9, PickupEarliest: -9, PickupLatest: -1}, 1000)),
	} {
		best, bracket := exact(t, instance), mustSolve(t, instance, quick(4))
		if math.Abs(float64(bracket.PlanProfit-best)) > noise || best > bracket.UpperBound {
			t.Errorf("%s: plan %v, exact %v, bound %v", name, bracket.PlanProfit, best, bracket.UpperBound)
		}
		if bound := mustSolve(t, instance, tableOnly(400)).UpperBound; !(best <= bound) {
			t.Errorf("%s: exact %v, the table's bound %v", name, best, bound)
		}
	}
}

func TestRefusesTendersOutOfOrder(t *testing.T) {
	instance := casetest.Instance(t, engine.Options{}, nil, casetest.Load(soa.Job{Hour: 5}, 1), casetest.Load(soa.Job{Hour: 4}, 1))
	if _, err := Solve(t.Context(), instance, Options{}); !fault.IsInput(err) {
		t.Errorf("got %v, want an input error", err)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	instance := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("scarce"), engine.Options{Scale: 0.2}).Instance(3)
	var reports []int
	total := 0
	got, err := solve(t.Context(), instance, relax.NewProblem(instance), Options{Workers: 2, Progress: func(done, of int) {
		reports, total = append(reports, done), of
	}}, quick(2))
	if err != nil {
		t.Fatal(err)
	}
	if want := mustSolve(t, instance, quick(2)); !reflect.DeepEqual(got, want) {
		t.Errorf("two workers give %v to %v, one %v to %v", got.PlanProfit, got.UpperBound, want.PlanProfit, want.UpperBound)
	}
	if !slices.IsSorted(reports) || reports[len(reports)-1] != total {
		t.Errorf("progress was %v of %d", reports, total)
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	instance := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{}).Instance(1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Solve(ctx, instance, Options{Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
}
