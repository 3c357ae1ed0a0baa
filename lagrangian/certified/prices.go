package certified

import (
	"context"
	"errors"
	"math"
	"slices"

	"freightbid/lagrangian/certified/internal/relax"
)

// ceiling is a proven bound, with the prices and the grid that give it.
type ceiling struct {
	bound               float64
	prices              []float64
	timeStep, clockStep float64
}

func noCeiling() ceiling { return ceiling{bound: math.Inf(1)} }

// lower takes another ceiling if that is lower.
func (c *ceiling) lower(other ceiling) {
	if other.bound < c.bound {
		*c = other
	}
}

// pricing is the search for prices on a graph, from coarse grids and soft maxima
// to fine and hard ones. Whatever it comes up with, each bound that it records is valid.
type pricing struct {
	solver  *relax.Solver
	prices  []float64
	typical float64 // a tender's profit
	best    ceiling
}

// newPricing builds the first graph, on a grid coarsened until it is within the limit.
func newPricing(ctx context.Context, problem *relax.Problem, grid relax.Grid, limit int) (*pricing, error) {
	graph, err := relax.Build(ctx, problem, grid, limit)
	for errors.Is(err, relax.ErrTooLarge) {
		grid = relax.Grid{Time: 2 * grid.Time, Duty: min(2*grid.Duty, coarsestClock), Dock: min(2*grid.Dock, coarsestClock)}
		if grid.Duty == coarsestClock {
			limit += limit / 2 // a graph has an edge for every tender, however many those are
		}
		graph, err = relax.Build(ctx, problem, grid, limit)
	}
	if err != nil {
		return nil, err
	}
	p := &pricing{solver: relax.NewSolver(graph), typical: problem.TypicalProfit(), best: noCeiling()}
	p.guess()
	return p, nil
}

// coarsestClock is a step that holds a whole clock.
const coarsestClock = 16

// guess starts from the best of some simple prices: what a tender earns beyond a
// flat rate for the truck's hours. From zero, the first steps would be spent on
// the few tenders that every truck wants.
func (p *pricing) guess() {
	tenders := p.solver.Tenders
	hours, mean := make([]float64, len(tenders)), 0.0
	for j := range tenders {
		t := &tenders[j]
		hours[j] = float64(t.Deadhead + t.Loading + t.Linehaul + t.Unloading)
		mean += hours[j] / float64(len(tenders))
	}
	p.prices = make([]float64, len(tenders))
	for _, share := range []float64{0, 0.25, 0.5, 0.75, 1, 1.5, 2.5} {
		for j := range tenders {
			p.prices[j] = max(0, float64(tenders[j].Profit)-p.typical*share*hours[j]/mean)
		}
		p.record()
	}
	copy(p.prices, p.best.prices)
}

func (p *pricing) record() {
	p.best.lower(ceiling{p.solver.Bound(p.prices), slices.Clone(p.prices), p.solver.Grid.Time, p.solver.Grid.Duty})
}

// run goes through stages on graphs up to a limit.
func (p *pricing) run(ctx context.Context, stages []stage, limit int, m *meter) error {
	for _, s := range stages {
		task := m.task(s.cost(len(p.prices), limit), s.passes+buildPasses)
		if err := p.refine(ctx, s.grid(), limit); err != nil {
			return err
		}
		task.advance(buildPasses)
		if err := p.solver.Improve(ctx, p.prices, s.width*p.typical, s.passes, func() { task.advance(1) }); err != nil {
			return err
		}
		p.record()
		task.finish()
	}
	return nil
}

// refine moves to a grid, or as near to it as the limit allows.
func (p *pricing) refine(ctx context.Context, grid relax.Grid, limit int) error {
	now := p.solver.Grid
	// Halving a step at most doubles the graph, near enough.
	growth := func() float64 { return now.Time / grid.Time * now.Duty / grid.Duty }
	for growth() > 1 && growth()*float64(p.solver.Work()) > float64(limit) {
		if grid.Duty <= 2*grid.Time && grid.Duty < coarsestClock {
			grid.Duty *= 2
		} else {
			grid.Time *= 2
		}
	}
	if grid == now || growth() < 1 {
		return nil
	}
	graph, err := relax.Build(ctx, p.solver.Problem, grid, limit)
	if err == nil {
		p.solver = relax.NewSolver(graph)
	} else if !errors.Is(err, relax.ErrTooLarge) {
		return err
	}
	return nil
}
