package certified

import (
	"context"
	"fmt"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/crmath"
	"freightbid/internal/road"
	"freightbid/internal/store/checkpoint"
	"freightbid/lagrangian/certified/internal/onroad"
	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

// roadBudget is the work that an effort does in the road model.
type roadBudget struct {
	grid           onroad.Grid
	rounds, passes int
	fineRounds     int // the last ones, which count the week in steps of weekStep
	weekStep       soa.Hours
	sweeps         int // of the plan's polish
}

func newRoadBudget(effort Effort) roadBudget {
	if effort == High {
		return roadBudget{onroad.Grid{Loading: 1, Free: 0.125}, 40, 20, 10, 0.5, 20}
	}
	return roadBudget{onroad.Grid{Loading: 2, Free: 0.125}, 20, 15, 5, 0.5, 4}
}

// The softened max narrows over the rounds, between these shares of the typical profit.
const firstWidth, lastWidth = 0.3, 0.01

// roadPrices is what a round hands on to the next.
type roadPrices struct {
	Rounds int
	Prices []float64
}

func solveOnRoad(ctx context.Context, instance engine.Instance, base *relax.Problem, options Options) (*Bracket, error) {
	const planSteps = 8                     // of progress
	const hourlyShare, coarseWeek = 0.05, 4 // the first prices leave a truck this share of the typical profit an hour
	b, typical := newRoadBudget(options.Effort), base.TypicalProfit()
	problem, err := onroad.NewProblem(base, instance.Model())
	if err != nil {
		return nil, err
	}
	graph, err := onroad.Build(problem, b.grid)
	if err != nil {
		return nil, err
	}
	solver, saved := onroad.NewSolver(graph, hourlyShare*typical), checkpoint.In(options.Checkpoints, "certified-road")
	reached := roadPrices{Prices: solver.Prices}
	if _, err := saved.Load(&reached); err != nil {
		return nil, err
	}
	copy(solver.Prices, reached.Prices)
	m := &meter{report: options.Progress, total: 1}
	task := m.task(1, b.rounds+b.fineRounds+planSteps)
	for round := range b.rounds {
		week, steps := onroad.Week{Step: coarseWeek, Nearest: true}, 1
		if round >= b.rounds-b.fineRounds {
			week, steps = onroad.Week{Step: b.weekStep}, 2
		}
		if round >= reached.Rounds {
			width := typical * firstWidth * crmath.Exp(crmath.Log(lastWidth/firstWidth)*float64(round)/float64(b.rounds-1))
			if err := solver.Improve(ctx, week, width, b.passes); err != nil {
				return nil, err
			}
			if err := saved.Save(roadPrices{round + 1, solver.Prices}); err != nil {
				return nil, err
			}
		}
		task.advance(steps)
	}
	bracket := &Bracket{UpperBound: engine.Dollars(solver.Bound(b.weekStep)), TimeStep: b.grid.Free, ClockStep: b.weekStep, PlanProfit: engine.Dollars(math.Inf(-1))}
	for _, price := range solver.Prices {
		bracket.Prices = append(bracket.Prices, engine.Dollars(price))
	}
	if !options.BoundOnly {
		err = bracket.planOnRoad(ctx, instance, solver, options.Policies, b.sweeps)
	}
	m.finish()
	return bracket, err
}

// planOnRoad keeps the best of the solver's schedule and of what the policies drive.
func (b *Bracket) planOnRoad(ctx context.Context, instance engine.Instance, solver *onroad.Solver, policies []engine.Policy, sweeps int) error {
	best, err := solver.Plan(ctx, onroad.Rounds{Window: 24, Step: 2, Week: onroad.Week{Step: 1, Nearest: true}, Width: 0.06 * solver.TypicalProfit()})
	if err == nil {
		best, err = solver.Polish(ctx, best, sweeps)
	}
	for i := 0; i < len(policies) && err == nil; i++ {
		var legs []onroad.Leg
		episode, _ := instance.NewEpisode() // read has made one
		episode.WatchLoads(func(l engine.Load) {
			legs = append(legs, onroad.Leg{Tender: l.Tender.ID, Truck: l.Truck, Job: *l.Job, EmptyMiles: l.EmptyMiles})
		})
		if _, err = episode.Play(ctx, policies[i], nil); solver.Profit(legs) > solver.Profit(best) {
			best = legs
		}
	}
	if err != nil {
		return err
	}
	if b.PlanProfit = engine.Dollars(solver.Profit(best)); b.PlanProfit > b.UpperBound {
		return fmt.Errorf("a plan earns %v, above the bound of %v: this is a bug", b.PlanProfit, b.UpperBound)
	}
	return b.drive(instance.Model(), solver.Problem.Problem, best)
}

// drive fills in the plan, taking nothing on trust but each load's truck and the hour from which it may set off.
func (b *Bracket) drive(model *engine.Model, p *relax.Problem, legs []onroad.Leg) error {
	b.Plan = make([]engine.Event, len(p.Tenders))
	for j := range b.Plan {
		b.Plan[j] = engine.Event{TenderID: p.Tenders[j].ID, Outcome: soa.Rejected}
	}
	trucks := map[int32]engine.Truck{}
	for _, truck := range p.Trucks {
		trucks[truck.ID] = truck
	}
	b.Loads = slices.Grow(b.Loads, len(legs))
	for _, leg := range legs {
		t, before := &p.Tenders[leg.Tender], trucks[leg.Truck.ID]
		miles, job := model.Network().EmptyMiles(before.Market, t.Origin), t.Job
		job.Hour, job.Deadhead = max(t.Hour, leg.Job.Hour), engine.Hours(miles/road.MPH).Ticks().Hours()
		trip := p.Rules.Schedule(before, &job)
		if trip.Outcome != soa.Served || miles != leg.EmptyMiles || miles > model.Scenario().Road.Reach || b.Plan[leg.Tender].Decision.Accept {
			return fmt.Errorf("the plan cannot be driven at tender %d: this is a bug", t.ID)
		}
		profit := t.Profit - engine.Dollars(engine.Dollars(miles)*model.Scenario().CostPerMile)
		trucks[before.ID], b.Loads = trip.Truck, append(b.Loads, engine.Load{Tender: t, Truck: before, Job: &job, EmptyMiles: miles, Profit: profit})
		b.Plan[leg.Tender] = engine.Event{
			TenderID: t.ID, Decision: engine.Decision{Accept: true}, Outcome: soa.Served, Before: before, Truck: trip.Truck, Reward: profit, AddedEmptyMiles: miles,
		}
	}
	return nil
}
