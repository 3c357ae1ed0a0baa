package certified

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/lagrangian/certified/internal/relax"
)

// Options says how to compute a bracket. The zero value is normal effort.
type Options struct {
	Effort Effort
	// Workers bounds the goroutines; zero is one for each processor. The bound
	// and the plan take one each. The result does not depend on it.
	Workers int
	// Progress, if not nil, hears roughly how much is done, one call at a time.
	Progress func(done, total int)
}

// Bracket holds the hindsight optimum between PlanProfit and UpperBound.
type Bracket struct {
	// UpperBound is L(λ). No policy earns more on the instance.
	UpperBound engine.Dollars
	// Prices is λ, by tender in stream order.
	Prices []engine.Dollars
	// TimeStep and ClockStep are the grid on which Prices give UpperBound.
	TimeStep, ClockStep engine.Hours

	// PlanProfit is what Plan earns in an episode, terminal value included.
	PlanProfit engine.Dollars
	// Plan is that episode, by tender in stream order. It accepts only what is served.
	Plan []engine.Event
}

// Solve brackets the best profit on an instance, in either mode and under any
// ablation. A larger instance gets a coarser grid and a narrower search.
func Solve(ctx context.Context, instance engine.Instance, options Options) (*Bracket, error) {
	problem, err := read(instance)
	if err != nil {
		return nil, err
	}
	bracket, err := solve(ctx, instance, problem, options, options.Effort.budget(len(problem.Tenders)))
	if err != nil || options.Effort == Normal {
		return bracket, err
	}
	// A wider beam does not always find a better plan, so the narrow one runs too.
	normal, err := solve(ctx, instance, problem, Options{Workers: options.Workers}, Normal.budget(len(problem.Tenders)))
	if err != nil {
		return nil, err
	}
	return narrower(bracket, normal), nil
}

// narrower joins the lower of two brackets' bounds with the better of their plans.
func narrower(a, b *Bracket) *Bracket {
	if b.UpperBound < a.UpperBound {
		a, b = b, a
	}
	joined := *a
	if b.PlanProfit > a.PlanProfit {
		joined.PlanProfit, joined.Plan = b.PlanProfit, b.Plan
	}
	return &joined
}

func solve(ctx context.Context, instance engine.Instance, problem *relax.Problem, options Options, r budget) (*Bracket, error) {
	meter := meter{report: options.Progress}
	stages := len(r.opening) + len(r.closing)
	pricing, err := newPricing(ctx, problem, r.opening[0].grid(), r.openingWork)
	if err != nil {
		return nil, err
	}
	if err := pricing.run(ctx, r.opening, r.openingWork, func(n int) { meter.set(boundSide, n*n, stages*stages) }); err != nil {
		return nil, err
	}
	planner := planner{
		budget: r, instance: instance, graph: pricing.solver.Graph, prices: slices.Clone(pricing.prices), typical: pricing.typical,
		progress: func(done, total int) { meter.set(planSide, done, total) },
	}

	group, ctx := errgroup.WithContext(ctx)
	if options.Workers <= 0 {
		options.Workers = runtime.GOMAXPROCS(0)
	}
	group.SetLimit(options.Workers)
	group.Go(func() error {
		return pricing.run(ctx, r.closing, r.closingWork, func(n int) {
			n += len(r.opening)
			meter.set(boundSide, n*n, stages*stages) // later stages take longer
		})
	})
	group.Go(func() error { return planner.run(ctx) })
	if err := group.Wait(); err != nil {
		return nil, err
	}

	bracket := Bracket{
		UpperBound: engine.Dollars(pricing.bound), TimeStep: engine.Hours(pricing.bestGrid.Time), ClockStep: engine.Hours(pricing.bestGrid.Duty),
		PlanProfit: planner.profit, Plan: planner.plan,
	}
	for _, price := range pricing.bestPrices {
		bracket.Prices = append(bracket.Prices, engine.Dollars(price))
	}
	if bracket.PlanProfit > bracket.UpperBound {
		return nil, fmt.Errorf("a plan earns %v, above the bound of %v: this is a bug", bracket.PlanProfit, bracket.UpperBound)
	}
	return &bracket, nil
}

// read checks what the proof assumes of an instance.
func read(instance engine.Instance) (*relax.Problem, error) {
	if _, err := instance.NewEpisode(); err != nil {
		return nil, err
	}
	problem := relax.NewProblem(instance)
	previous := engine.Hours(math.Inf(-1))
	for j := range problem.Tenders {
		t := &problem.Tenders[j]
		if t.Hour < previous {
			return nil, fault.Inputf("tender %d is offered at hour %v, after one at hour %v; expected them in order", t.ID, t.Hour, previous)
		}
		previous = t.Hour
	}
	return problem, nil
}

// meter adds up the progress of the two sides.
type meter struct {
	sync.Mutex
	report func(done, total int)
	done   [2]int
}

const (
	boundSide = iota
	planSide
)

func (m *meter) set(side, done, total int) {
	if m.report == nil {
		return
	}
	const parts = 1000
	m.Lock()
	defer m.Unlock()
	m.done[side] = parts * done / total
	m.report(m.done[boundSide]+m.done[planSide], 2*parts)
}
