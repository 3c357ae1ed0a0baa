package certified

import (
	"context"

	"freightbid/engine"
	"freightbid/lagrangian/certified/internal/beam"
	"freightbid/lagrangian/certified/internal/relax"
)

// planner is the search for a plan.
type planner struct {
	budget
	instance engine.Instance
	graph    *relax.Graph
	prices   []float64
	typical  float64 // a tender's profit
	progress func(done, total int)

	profit engine.Dollars // of the best plan so far
	plan   []engine.Event
}

// narrowest is the least width at which the beam is worth its cost.
const narrowest = 16

// run tries a few simple rules, which suit a fleet of any size, and then the
// widest beam that the budget allows.
func (p *planner) run(ctx context.Context) error {
	width := p.opening[len(p.opening)-1].width * p.typical
	for _, leniency := range []float64{-0.2, -0.1, -0.05, -0.025, 0, 0.025, 0.05, 0.1} {
		if err := p.try(ctx, p.rule(relax.NewGuide(p.graph, p.prices, width), leniency*p.typical)); err != nil {
			return err
		}
	}

	tenders := len(p.graph.Tenders)
	settings := beam.Settings{
		Width: min(p.beamWidth, p.beamWork/(tenders*len(p.graph.Trucks)+1)), Repricings: p.repricings, Passes: p.passes,
		Progress: func(j int) { p.progress(j, tenders) },
	}
	if settings.Width >= narrowest {
		accept, err := beam.Search(ctx, p.graph.Problem, relax.NewGuide(p.graph, p.prices, width), settings)
		if err != nil {
			return err
		}
		if err := p.try(ctx, func(s *engine.State) bool { return accept[s.Index()] }); err != nil {
			return err
		}
	}
	p.progress(1, 1)
	return nil
}

// rule accepts by the mean of two measures of a tender's value: its price, and
// what it adds to the value of the truck that would get it. The second alone is
// too choosy, for it credits each truck with its pick of the later tenders.
func (p *planner) rule(guide *relax.Guide, leniency float64) func(*engine.State) bool {
	return func(s *engine.State) bool {
		guide.Pass()
		a, ok := s.Probe()
		if !ok {
			return false
		}
		gain := float64(s.Tender.Profit) + guide.Value(guide.Locate(&a.After)) - guide.Value(guide.Locate(&a.Before))
		return gain+p.prices[s.Index()] > -2*leniency
	}
}

// try plays an episode, and keeps it if it is the best so far. So the plan's
// profit is the engine's own figure, and rests on nothing in this package.
func (p *planner) try(ctx context.Context, accept func(*engine.State) bool) error {
	policy := engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) { return engine.Decision{Accept: accept(s)}, nil })
	events := make([]engine.Event, 0, len(p.graph.Tenders))
	result, err := p.instance.Play(ctx, policy, func(e *engine.Event) error {
		events = append(events, *e)
		events[len(events)-1].Latency = 0
		return nil
	})
	if err == nil && (p.plan == nil || result.Profit > p.profit) {
		p.profit, p.plan = result.Profit, events
	}
	return err
}
