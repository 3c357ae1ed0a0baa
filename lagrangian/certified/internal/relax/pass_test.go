package relax

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"freightbid/internal/testing/casetest"
	"freightbid/soa"
)

func mustBuild(t *testing.T, p *Problem, grid Grid) *Graph {
	t.Helper()
	g, err := Build(t.Context(), p, grid, math.MaxInt32)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func randomPrices(p *Problem, seed uint64) []float64 {
	r, prices := rand.New(rand.NewPCG(seed, 1)), make([]float64, len(p.Tenders))
	for j := range prices {
		prices[j] = max(0, 1500*r.Float64()-300)
	}
	return prices
}

// alone is the most that one real truck can earn from tender j on.
func alone(p *Problem, prices []float64, truck soa.Truck, j int) float64 {
	if j == len(p.Tenders) {
		return p.Terminal[truck.Market]
	}
	t, best := &p.Tenders[j], alone(p, prices, truck, j+1)
	if trip := p.Rules.Schedule(truck, &t.Job); truck.Market == t.Origin && trip.Outcome == soa.Served {
		best = max(best, float64(t.Profit)-prices[j]+alone(p, prices, trip.Truck, j+1))
	}
	return best
}

func TestBoundCoversEachTruckAloneAtAnyPrices(t *testing.T) {
	const cases = 3000
	grids := []Grid{{1.0 / 16, 1.0 / 16, 0.25}, {0.25, 1, 1}, {1, 0.125, 1}, {8, 4, 4}, {64, 16, 16}}
	equal := 0
	for seed := range uint64(cases) {
		p := NewProblem(casetest.Random(t, seed, 3, 12))
		prices, want := randomPrices(p, seed), 0.0
		for _, price := range prices {
			want += price
		}
		for _, truck := range p.Trucks {
			want += alone(p, prices, truck, 0)
		}
		got := NewSolver(mustBuild(t, p, grids[seed%5])).Bound(prices)
		if got < want {
			t.Fatalf("seed %d: the bound is %v, but the trucks earn %v", seed, got, want)
		}
		if seed%5 == 0 && got < want+1e-6 {
			equal++
		}
	}
	if fine := cases / 5; equal < fine*3/4 {
		t.Errorf("on the fine grid only %d of %d bounds are exact", equal, fine)
	}
}

func TestGradientMatchesDifferences(t *testing.T) {
	const width, step = 200, 1e-3
	for seed := range uint64(100) {
		p := NewProblem(casetest.Random(t, seed, 3, 10))
		s, prices := NewSolver(mustBuild(t, p, Grid{0.5, 1, 1})), randomPrices(p, seed)
		gradient, unused := make([]float64, len(prices)), make([]float64, len(prices))
		value := s.Smooth(prices, width, gradient)
		for j := range prices {
			prices[j] += step
			if slope := (s.Smooth(prices, width, unused) - value) / step; math.Abs(slope-gradient[j]) > 1e-3 {
				t.Fatalf("seed %d, tender %d: the gradient is %v, the slope %v", seed, j, gradient[j], slope)
			}
			prices[j] -= step
		}
	}
}

func TestBuildKeepsToItsLimit(t *testing.T) {
	p, grid := NewProblem(casetest.TiredTruck(t, 8.9)), Grid{0.25, 0.25, 1}
	if _, err := Build(t.Context(), p, grid, mustBuild(t, p, grid).Work()-1); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v, want %v", err, ErrTooLarge)
	}
}

func TestGuideForgetsTendersThatHavePassed(t *testing.T) {
	p := NewProblem(casetest.TiredTruck(t, 8.9))
	guide := NewGuide(mustBuild(t, p, Grid{0.125, 0.125, 0.125}), []float64{0, 0}, 1e-3)
	after := p.Rules.Schedule(p.Trucks[0], &p.Tenders[0].Job).Truck
	check := func(truck *soa.Truck, loads float64) {
		t.Helper()
		if got, want := guide.Value(guide.Locate(truck)), 1000*loads+p.Terminal[0]; math.Abs(got-want) > 0.01 {
			t.Errorf("%+v is worth %v, want %v", truck, got, want)
		}
	}
	check(&p.Trucks[0], 2)
	guide.Pass()
	check(&after, 1)
	guide.Pass()
	check(&after, 0)
}
