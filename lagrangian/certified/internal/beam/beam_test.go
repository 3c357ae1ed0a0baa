package beam

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/exactdp"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

func guideFor(t *testing.T, p *relax.Problem) *relax.Guide {
	t.Helper()
	graph, err := relax.Build(t.Context(), p, relax.Grid{Time: 1, Duty: 1, Dock: 1}, math.MaxInt32)
	if err != nil {
		t.Fatal(err)
	}
	return relax.NewGuide(graph, make([]float64, len(p.Tenders)), 50)
}

func settings(width int) Settings {
	return Settings{Width: width, Repricings: 3, Passes: 4, Progress: func(int) {}}
}

func play(t *testing.T, instance engine.Instance, servers []*soa.Truck) engine.Result {
	t.Helper()
	result, _ := enginetest.Play(t, instance, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: servers[s.Index()] != nil}, nil
	}))
	return result
}

// In one market a beam with room for every fleet is an exhaustive search.
func TestAWideBeamIsExactInOneMarket(t *testing.T) {
	tried := 0
	for seed := range uint64(900) {
		instance := casetest.Random(t, seed, 4, 10)
		p := relax.NewProblem(instance)
		if slices.ContainsFunc(p.Tenders, func(t engine.Tender) bool { return t.Origin != t.Destination }) {
			continue
		}
		tried++
		servers, err := Search(t.Context(), p, guideFor(t, p), settings(1<<10))
		if err != nil {
			t.Fatal(err)
		}
		best, err := exactdp.Solve(t.Context(), instance, exactdp.Options{})
		if got := play(t, instance, servers).Profit; err != nil || math.Abs(float64(got-best.Profit)) > 1e-6 {
			t.Fatalf("seed %d: the plan earns %v, want %+v (%v)", seed, got, best, err)
		}
	}
	if tried < 200 {
		t.Errorf("only %d cases had one market", tried)
	}
}

// An accept that fails would show that the search and the engine had parted ways.
func TestFollowsTheEngineAcrossMarkets(t *testing.T) {
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		scenario := enginetest.Scenario("scarce")
		scenario.FleetSize, scenario.LoadsPerHour = 12, 4
		instance := enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{Mode: mode}).Instance(5)
		p := relax.NewProblem(instance)
		wide, err := Search(t.Context(), p, guideFor(t, p), settings(200))
		if err != nil {
			t.Fatal(err)
		}
		greedy, err := Search(t.Context(), p, guideFor(t, p), settings(1))
		if err != nil {
			t.Fatal(err)
		}
		got, less := play(t, instance, wide), play(t, instance, greedy)
		if got.Accepted+got.Rejected != got.Seen || less.Accepted == 0 || got.Profit <= less.Profit {
			t.Errorf("%v: the beam gives %+v, and a width of one %+v", mode, got, less)
		}
	}
}

func TestNthLargest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		values := make([]float64, 1+r.IntN(30))
		for i := range values {
			values[i] = float64(r.IntN(12))
		}
		n, sorted := 1+r.IntN(len(values)), slices.Sorted(slices.Values(values))
		if got := nthLargest(values, n); got != sorted[len(values)-n] || slices.Min(values[:n]) != got {
			t.Fatalf("number %d from the top of %v is not %v", n, values, got)
		}
	}
}
