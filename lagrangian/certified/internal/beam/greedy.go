package beam

import (
	"context"

	"freightbid/engine"
	"freightbid/lagrangian/certified/internal/relax"
)

// Greedy is [Search] with a width of one, for large fleets: it plays an episode,
// whose index finds a truck without looking at them all.
func Greedy(ctx context.Context, instance engine.Instance, p *relax.Problem, guide *relax.Guide, settings Settings) ([]bool, error) {
	accept := make([]bool, len(p.Tenders))
	_, err := instance.Play(ctx, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		j := s.Index()
		fleet := func(yield func(relax.Place, float64) bool) {
			for m := range p.Terminal {
				for _, truck := range s.Trucks(engine.Market(m), nil) {
					if !yield(guide.Locate(&truck), 1) {
						return
					}
				}
			}
		}
		if err := settings.turn(ctx, guide, j, len(accept), fleet); err != nil {
			return engine.Decision{}, err
		}
		if a, ok := s.Probe(); ok {
			accept[j] = float64(s.Tender.Profit)+guide.Value(guide.Locate(&a.After)) > guide.Value(guide.Locate(&a.Before))
		}
		return engine.Decision{Accept: accept[j]}, nil
	}), nil)
	return accept, err
}
