package certified

import (
	"context"

	"freightbid/engine"
	"freightbid/lagrangian/certified/internal/beam"
	"freightbid/lagrangian/certified/internal/relax"
)

// narrowest is the least width at which the beam is worth more than it costs.
const narrowest = 4

// findPlan searches as widely as the recipe's work allows.
func findPlan(ctx context.Context, instance engine.Instance, graph *relax.Graph, guide *relax.Guide, r *recipe, progress func(int)) ([]bool, error) {
	settings := beam.Settings{
		Width: min(r.beamWidth, r.beamWork/(len(graph.Tenders)*len(graph.Trucks)+1)),
		// On average a repricing passes over half of the graph.
		Repricings: min(r.repricings, 2*r.guideWork/(r.passes*graph.Work()+1)),
		Passes:     r.passes, Progress: progress,
	}
	if settings.Width < narrowest {
		return beam.Greedy(ctx, instance, graph.Problem, guide, settings)
	}
	return beam.Search(ctx, graph.Problem, guide, settings)
}

// replay plays a plan through the engine, so that its profit rests on nothing
// in this package.
func replay(ctx context.Context, instance engine.Instance, accept []bool) (engine.Dollars, []engine.Event, error) {
	follow := engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: accept[s.Index()]}, nil
	})
	events := make([]engine.Event, 0, len(accept))
	result, err := instance.Play(ctx, follow, func(e *engine.Event) error {
		events = append(events, *e)
		events[len(events)-1].Latency = 0
		return nil
	})
	return result.Profit, events, err
}
