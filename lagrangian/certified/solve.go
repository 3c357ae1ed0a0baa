package certified

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/checkpoint"
	"freightbid/lagrangian/certified/internal/relax"
)

// Options says how to compute a bracket. The zero value is normal effort.
type Options struct {
	Effort Effort
	// Workers bounds the goroutines; zero is one for each processor. The result
	// does not depend on it.
	Workers int
	// Progress, if not nil, hears roughly how much is done, one call at a time.
	Progress func(done, total int)

	// Policies each play the instance once, and the plan earns at least as much as
	// any of them.
	Policies []engine.Policy
	// BoundOnly skips the search for a plan, which saves about half of the time.
	// The bound is the same; Plan is nil and PlanProfit is −∞.
	BoundOnly bool
	// Checkpoints, unless "", is a folder in which each finished stage is kept. A call
	// with the same instance and options goes on from there.
	Checkpoints string
}

// Bracket holds the hindsight optimum between PlanProfit and UpperBound. Both are
// net of the fleet's cost.
type Bracket struct {
	// UpperBound is L(λ). No policy earns more on the instance.
	UpperBound engine.Dollars
	// Prices is λ, by tender in stream order.
	Prices []engine.Dollars
	// TimeStep and ClockStep are the grid on which Prices give UpperBound.
	TimeStep, ClockStep engine.Hours

	// PlanProfit is what Plan earns in an episode, terminal value included.
	PlanProfit engine.Dollars
	// Plan is that episode, by tender in stream order. It accepts only what is
	// served, and names trucks only under [engine.FreeDispatch].
	Plan []engine.Event
	// Loads is the plan of the road model, which is a schedule and no episode. Each truck's
	// loads are in the order driven, and an event's AddedEmptyMiles are its load's own.
	Loads []engine.Load
}

// Solve brackets the best profit on an instance, in either mode, under any ablation,
// either hours of service and either way of dispatching. The bound holds for both ways,
// and in the road model for every schedule, in any order of loads.
func Solve(ctx context.Context, instance engine.Instance, options Options) (*Bracket, error) {
	problem, err := read(instance)
	if err != nil {
		return nil, err
	}
	if instance.Model().OnRoad() {
		return solveOnRoad(ctx, instance, problem, options)
	}
	dispatch := instance.Model().Options().Dispatch
	budgets := []budget{newBudget(Normal, problem, dispatch)}
	if options.Effort == High {
		// More work does not always give a better result, so the lesser work is done too.
		budgets = append(budgets, newBudget(High, problem, dispatch))
	}
	return solve(ctx, instance, problem, options, budgets...)
}

// search is the work on one instance.
type search struct {
	*relax.Problem
	workers int
	meter   *meter
	best    ceiling
	planner *planner // nil for a bound alone
}

func solve(ctx context.Context, instance engine.Instance, problem *relax.Problem, options Options, budgets ...budget) (*Bracket, error) {
	s := search{Problem: problem, workers: options.Workers, meter: &meter{report: options.Progress}, best: noCeiling()}
	if s.workers <= 0 {
		s.workers = runtime.GOMAXPROCS(0)
	}
	for _, b := range budgets {
		s.meter.total += b.cost(problem, !options.BoundOnly)
	}
	var stages []func() error
	if !options.BoundOnly {
		s.meter.total += float64(float64(len(options.Policies)) * episodeCost(problem))
		s.planner = newPlanner(instance, problem, s.meter)
		stages = append(stages, func() error { return s.planner.tryPolicies(ctx, options.Policies) })
	}
	for _, b := range budgets {
		stages = append(stages, func() error { return s.withTable(ctx, &b) }, func() error { return s.withGraph(ctx, &b) })
		if s.planner != nil && b.moves > 0 {
			stages = append(stages, func() error { return s.planner.exchangeLoads(ctx, &b) })
		}
	}
	if err := s.runStages(stages, checkpoint.In(options.Checkpoints, "certified")); err != nil {
		return nil, err
	}
	s.meter.finish()
	return s.bracket()
}

// withTable fits tables of truck values on finer and finer grids.
func (s *search) withTable(ctx context.Context, b *budget) error {
	if len(b.fits) == 0 {
		return nil
	}
	typical, limit := s.TypicalProfit(), min(valuesPerTender*len(s.Tenders), largestTable)
	table := relax.NewTable(s.Problem, b.fits[0].grid, startingRate*typical, limit)
	for i, f := range b.fits {
		if i > 0 {
			table = table.Resample(f.grid, limit)
		}
		if err := table.Fit(ctx, f.steps, f.size*typical, s.meter.task(f.cost(f.steps), f.steps).advance); err != nil {
			return err
		}
		if !f.priced {
			continue
		}
		bound, prices, err := table.Bound(ctx, s.workers, s.meter.task(f.cost(len(s.Tenders)), len(s.Tenders)).advance)
		if err != nil {
			return err
		}
		s.best.lower(ceiling{bound, prices, table.Grid.Time, table.Grid.Duty})
	}
	if s.planner == nil {
		return nil
	}
	return s.planner.followTable(ctx, table)
}

// withGraph opens on coarse graphs. It then goes on to the bound and to the plan, side by side.
func (s *search) withGraph(ctx context.Context, b *budget) error {
	if !b.opens(s.planner != nil) {
		return nil
	}
	pricing, err := newPricing(ctx, s.Problem, b.opening[0].grid(), b.openingWork)
	if err != nil {
		return err
	}
	if err := pricing.run(ctx, b.opening, b.openingWork, s.meter); err != nil {
		return err
	}
	graph, prices := pricing.solver.Graph, slices.Clone(pricing.prices)

	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(s.workers)
	if len(b.closing) > 0 {
		group.Go(func() error {
			err := pricing.run(ctx, b.closing, b.closingWork, s.meter)
			s.best.lower(pricing.best)
			return err
		})
	}
	if s.planner != nil {
		group.Go(func() error { return s.planner.followGraph(ctx, b, graph, prices) })
	}
	return group.Wait()
}

func (s *search) bracket() (*Bracket, error) {
	bracket := Bracket{
		UpperBound: engine.Dollars(s.best.bound), TimeStep: engine.Hours(s.best.timeStep), ClockStep: engine.Hours(s.best.clockStep),
		PlanProfit: engine.Dollars(math.Inf(-1)),
	}
	for _, price := range s.best.prices {
		bracket.Prices = append(bracket.Prices, engine.Dollars(price))
	}
	if s.planner != nil {
		bracket.PlanProfit, bracket.Plan = s.planner.profit, s.planner.plan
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
