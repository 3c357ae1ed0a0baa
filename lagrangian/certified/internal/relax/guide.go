package relax

import (
	"context"
	"iter"
	"slices"

	"freightbid/soa"
)

// Guide tells what the tenders still to come are worth to a truck. It moves
// forward through the stream by undoing a backward pass.
type Guide struct {
	solver *Solver
	prices []float64
	now    int32 // the row of the last tender passed
	width  float64
}

// NewGuide returns a guide at the start of the stream. Its values are softened
// over a positive width in dollars.
func NewGuide(g *Graph, prices []float64, width float64) *Guide {
	guide := &Guide{solver: NewSolver(g), prices: slices.Clone(prices), width: width}
	guide.solver.backward(prices, width)
	return guide
}

// Pass takes the next tender out of the values.
func (g *Guide) Pass() {
	s := g.solver
	for _, c := range slices.Backward(s.choices[s.ends[s.next+1]:s.ends[s.next]]) {
		s.value[c.from] = float64(c.before)
	}
	g.now = s.offered[s.next]
	s.next++
}

// Reprice adapts the prices of the tenders to come to a fleet, given as a number
// of trucks at each place.
func (g *Guide) Reprice(ctx context.Context, fleet iter.Seq2[Place, float64], passes int) error {
	s := g.solver
	s.fleet = s.fleet[:0]
	for place, trucks := range fleet {
		s.fleet = append(s.fleet, group{g.state(place), trucks})
	}
	if err := s.Improve(ctx, g.prices, g.width, passes, func() {}); err != nil {
		return err
	}
	s.backward(g.prices, g.width)
	return nil
}

// Place is where a truck stands in a graph.
type Place struct {
	base, row, last int32

	// Under the legal hours of service the state changes as the truck stands idle, so
	// these and the row are kept in place of a timeline.
	market      soa.Market
	drive, duty float32
}

// Locate finds a truck of the starting fleet, or one that got where it is by
// serving the problem's tenders in order.
func (g *Guide) Locate(truck *soa.Truck) Place {
	s := g.solver
	if legalHours(s.Rules) {
		return Place{row: s.row(float64(truck.Free)), market: truck.Market, drive: float32(truck.Drive), duty: float32(truck.Duty)}
	}
	id, ok := s.index[timelineKey{s.Grid.binOf(truck), int32(truck.Market)}]
	if !ok {
		id = s.index[timelineKey{fresh, int32(truck.Market)}] // where the clocks do not matter
	}
	t := &s.timelines[id]
	return Place{base: t.base, row: max(s.row(float64(truck.Free)), t.first), last: t.last}
}

func (g *Guide) state(p Place) int32 {
	s := g.solver
	if !legalHours(s.Rules) {
		return p.base + min(max(p.row, g.now), p.last)
	}
	hour := func(row int32) soa.Hours { return soa.Hours(s.origin + float64(float64(row)*s.Grid.Time)) }
	working, rested := choicesAt(soa.Truck{Market: p.market, Free: hour(p.row), Drive: soa.Hours(p.drive), Duty: soa.Hours(p.duty)}, hour(g.now))
	a, b := s.nearest(&working), s.nearest(&rested)
	if s.value[a] > s.value[b] {
		return a
	}
	return b
}

// nearest returns a state for a real driver under the legal hours of service. No relaxed
// one may have been as tired by then, so it goes down the duty clock until one has.
func (g *Graph) nearest(truck *soa.Truck) int32 {
	row := g.row(float64(truck.Free))
	for bin := g.Grid.binOf(truck); bin.duty >= 0; bin.duty-- {
		if id, ok := g.index[timelineKey{bin, int32(truck.Market)}]; ok && g.timelines[id].first <= row {
			return g.timelines[id].state(row)
		}
	}
	return g.timelines[g.index[timelineKey{fresh, int32(truck.Market)}]].state(row)
}

func (t *timeline) state(row int32) int32 { return t.base + min(max(row, t.first), t.last) }

// Value is what a truck can still earn, its terminal value included.
func (g *Guide) Value(p Place) float64 { return g.solver.value[g.state(p)] }
