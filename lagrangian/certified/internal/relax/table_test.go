package relax

import (
	"math"
	"math/rand/v2"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/casetest"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func tableGrids() []TableGrid {
	return []TableGrid{{8, 4, 1}, {2, 1, 1}, {1, 0.5, 3}, {0.5, 2, 2}, {4, 16, 3}, {0.25, 1, 3}}
}

// jaggedTable has values that no fit would give: they jump from knot to knot, so a
// corner that the pricer left out would show.
func jaggedTable(p *Problem, grid TableGrid, r *rand.Rand) *Table {
	table := NewTable(p, grid, 0, 1<<14)
	table.fill(func(at point) float64 {
		rows := float64(table.markets[at.market].rows)
		return 300 * (rows - at.row + 3*r.Float64())
	})
	return table
}

func mustBound(t *testing.T, table *Table) (float64, []float64) {
	t.Helper()
	bound, prices, err := table.Bound(t.Context(), 2, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	return bound, prices
}

// This is the lemma on which the table's bound rests.
func TestNoTripGainsMoreThanTheBestEdge(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	rules := []soa.Rules{{}, {}, {}, {}, {}, {NoHOS: true}, {NoHOS: true, Rewind: true}, {NoWindows: true}}
	served, servable, reached := 0, 0, 0
	for trial := range 4000 {
		hour := soa.Hours(r.IntN(2)*900_000) + awkward(r, 10)
		job, later := awkwardJob(r, hour), awkwardJob(r, hour+awkward(r, 40))
		job.Destination = soa.Market(r.IntN(2))
		later.Origin = job.Destination // so that its rows reach past the job
		p := &Problem{Rules: rules[trial%len(rules)], Tenders: []engine.Tender{{Job: job}, {Job: later}}, Terminal: []float64{100, -50}}
		for range 100 {
			truck := soa.Truck{Free: max(0, hour-2+awkward(r, 14)), Drive: awkward(r, driveLimit), Duty: awkward(r, dutyLimit)}
			if trial%3 > 0 {
				truck.Drive = min(truck.Drive, truck.Duty)
			}
			p.Trucks = append(p.Trucks, soa.Config{Rules: p.Rules, Exact: true}.Admit(truck))
		}
		table := jaggedTable(p, tableGrids()[r.IntN(len(tableGrids()))], r)
		limit, most := newPricer(table).bestEdge(&p.Tenders[0]).gain+table.allowance(), math.Inf(-1)
		for _, truck := range p.Trucks {
			trip := p.Rules.Schedule(truck, &job)
			if trip.Outcome != soa.Served {
				continue
			}
			served++
			gain := table.Value(trip.Truck, 0) - table.Value(truck, 0)
			if most = max(most, gain); gain > limit {
				t.Fatalf("under %+v on %+v, %+v gains %v by %+v, but the best edge gains %v", p.Rules, table.Grid, truck, gain, job, limit)
			}
		}
		if most > math.Inf(-1) {
			servable++
		}
		if most > limit-300 {
			reached++
		}
	}
	// An edge of infinite gain would pass the check above.
	if t.Logf("%d trips; %d of %d best edges nearly reached", served, reached, servable); served < 100_000 || reached < servable/3 {
		t.Error("too few")
	}
}

func TestTableCoversEachTruckAloneAtItsPrices(t *testing.T) {
	for seed := range uint64(800) {
		p, r := NewProblem(casetest.Random(t, seed, 3, 12)), rand.New(rand.NewPCG(seed, 2))
		table := jaggedTable(p, tableGrids()[seed%6], r)
		if seed%4 > 0 { // a fitted table leaves less room for a mistake to hide in
			table = NewTable(p, table.Grid, 50, 1<<14)
			if err := table.Fit(t.Context(), 100, 500, func(int) {}); err != nil {
				t.Fatal(err)
			}
		}
		bound, prices := mustBound(t, table)
		want := 0.0
		for _, price := range prices {
			want += price
		}
		for _, truck := range p.Trucks {
			want += alone(p, prices, truck, 0)
		}
		if !(bound >= want) {
			t.Fatalf("seed %d: the bound is %v, but the trucks earn %v", seed, bound, want)
		}
	}
}

// Fitting must bring the table near the graph's bound, which is found in another way.
func TestFitApproachesTheGraph(t *testing.T) {
	scenario := enginetest.Scenario("tight")
	scenario.HorizonHours = 24
	p := NewProblem(enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{}).Instance(1))
	typical := p.TypicalProfit()
	table := NewTable(p, TableGrid{4, 2, 1}, 0, 1<<20)
	unfitted, _ := mustBound(t, table)
	for _, grid := range []TableGrid{{4, 2, 1}, {1, 1, 1}} {
		table = table.Resample(grid, 1<<20)
		if err := table.Fit(t.Context(), 40_000, 0.03*typical, func(int) {}); err != nil {
			t.Fatal(err)
		}
	}
	fitted, prices := mustBound(t, table)

	solver := NewSolver(mustBuild(t, p, Grid{0.25, 0.25, 1}))
	if err := solver.Improve(t.Context(), prices, 0.01*typical, 30, func() {}); err != nil {
		t.Fatal(err)
	}
	graph := solver.Bound(prices)
	if t.Logf("unfitted %.0f, fitted %.0f, graph %.0f", unfitted, fitted, graph); fitted > 1.03*graph || unfitted < 1.1*graph {
		t.Error("the fit falls short")
	}
}

func TestTableKeepsToItsLimit(t *testing.T) {
	p := &Problem{Terminal: []float64{0}, Tenders: []engine.Tender{{}, {Job: soa.Job{Hour: 9e5, PickupLatest: 9e5}}}}
	if table := NewTable(p, TableGrid{1, 1, 3}, 1, 10_000); len(table.values) > 10_000 || len(table.values) < 4000 {
		t.Errorf("%d values on %+v", len(table.values), table.Grid)
	}
}

func TestShiftPoolsWhatItWouldPutOutOfOrder(t *testing.T) {
	for _, c := range []struct {
		row    int
		amount float64
		want   [4]float64
	}{
		{1, 1, [4]float64{9, 7, 4, 2}},
		{2, 4, [4]float64{9, 7, 7, 2}},  // 6 and 8 meet at 7
		{1, -4, [4]float64{9, 3, 3, 2}}, // 2 and 4 meet at 3
		{2, -6, [4]float64{9, 6, 1, 1}}, // −2 and 2 would meet at 0, below the floor
	} {
		line := [4]float64{9, 6, 4, 2}
		if shift(line[:], c.row, c.amount, 1); line != c.want {
			t.Errorf("adding %v at row %d gives %v, want %v", c.amount, c.row, line, c.want)
		}
	}
}
