package certified

import (
	"context"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/lagrangian/certified/internal/beam"
	"freightbid/lagrangian/certified/internal/exchange"
	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

// planner plays episodes and keeps the best. So the plan's profit is the engine's
// own figure, and rests on nothing in this package.
type planner struct {
	*relax.Problem
	instance engine.Instance
	free     bool // whether it may pick the truck
	meter    *meter

	profit      engine.Dollars // of the best plan so far
	plan, spare []engine.Event
	candidates  []soa.Assignment
}

func newPlanner(instance engine.Instance, problem *relax.Problem, m *meter) *planner {
	return &planner{
		Problem: problem, instance: instance, free: instance.Model().Options().Dispatch == engine.FreeDispatch,
		meter: m, profit: engine.Dollars(math.Inf(-1)),
	}
}

// try plays an episode, in which it rejects what the policy would accept in vain.
func (p *planner) try(ctx context.Context, policy engine.Policy) error {
	careful := engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		d, err := policy.Decide(s)
		switch {
		case err != nil || !d.Accept:
			return engine.Decision{}, err
		case !d.Truck.Named || !p.free:
			return engine.Decision{Accept: s.Feasible(), Truck: d.Truck}, nil // the engine refuses a name
		}
		if _, outcome := s.Try(d.Truck.ID); outcome != soa.Served {
			return engine.Decision{}, nil
		}
		return engine.Decision{Accept: true}.WithTruck(d.Truck.ID), nil
	})
	events := slices.Grow(p.spare[:0], len(p.Tenders))
	result, err := p.instance.Play(ctx, careful, func(e *engine.Event) error {
		events = append(events, *e)
		events[len(events)-1].Latency = 0
		return nil
	})
	if p.spare = events; err == nil && result.Profit > p.profit {
		p.profit, p.plan, p.spare = result.Profit, events, p.plan
	}
	return err
}

func (p *planner) tryPolicies(ctx context.Context, policies []engine.Policy) error {
	for _, policy := range policies {
		if err := p.try(ctx, policy); err != nil {
			return err
		}
		p.meter.task(episodeCost(p.Problem), 1).finish()
	}
	return nil
}

// mostCandidates bounds the trucks that a threshold rule compares.
const mostCandidates = 32

// thresholdRule accepts a tender if a truck's surplus on it is above a threshold. Under
// free dispatch it names the truck with the largest.
func (p *planner) thresholdRule(threshold float64, surplus func(*engine.State, *soa.Assignment) float64) engine.PolicyFunc {
	return func(s *engine.State) (d engine.Decision, _ error) {
		if !p.free {
			a, ok := s.Probe()
			p.candidates = append(p.candidates[:0], a)
			return engine.Decision{Accept: ok && surplus(s, &p.candidates[0]) > threshold}, nil
		}
		best := threshold
		p.candidates = s.Candidates(mostCandidates, p.candidates[:0])
		for i := range p.candidates {
			if gain := surplus(s, &p.candidates[i]); gain > best {
				best, d = gain, engine.Decision{Accept: true}.WithTruck(p.candidates[i].Before.ID)
			}
		}
		return d, nil
	}
}

// followTable tries threshold rules on a table's values. At the best values no truck
// gains by the cheapest loads worth serving, so the thresholds lie below zero.
func (p *planner) followTable(ctx context.Context, table *relax.Table) error {
	shares, typical := []float64{-0.1, -0.05}, p.TypicalProfit()
	task := p.meter.task(tableRulesCost(p.Problem), len(shares))
	for _, share := range shares {
		err := p.try(ctx, p.thresholdRule(share*typical, func(s *engine.State, a *soa.Assignment) float64 {
			return float64(s.Tender.Profit) + table.Value(a.After, s.Tender.Hour) - table.Value(a.Before, s.Tender.Hour)
		}))
		if err != nil {
			return err
		}
		task.advance(1)
	}
	return nil
}

// thresholds are those of the rules on a graph's values, as shares of the typical profit.
func thresholds() []float64 { return []float64{0.2, 0.1, 0.05, 0.025, 0, -0.025, -0.05, -0.1} }

// followGraph tries threshold rules on a graph's values, and then a beam search.
func (p *planner) followGraph(ctx context.Context, b *budget, graph *relax.Graph, prices []float64) error {
	task, typical := p.meter.task(b.searchCost(p.Problem), len(p.Tenders)), p.TypicalProfit()
	defer task.finish()
	width := b.opening[len(b.opening)-1].width * typical
	for _, share := range thresholds() {
		if err := p.try(ctx, p.graphRule(relax.NewGuide(graph, prices, width), prices, share*typical)); err != nil {
			return err
		}
	}
	if b.beam.Width == 0 {
		return nil
	}
	settings := b.beam
	settings.Progress = func(int) { task.advance(1) }
	servers, err := beam.Search(ctx, p.Problem, relax.NewGuide(graph, prices, width), settings)
	if err != nil {
		return err
	}
	return p.try(ctx, p.replay(servers))
}

// graphRule goes by the mean of two measures of a tender's value: its price, and
// what it adds to the value of the truck that would get it. The second alone is
// too choosy, for it credits each truck with its pick of the later tenders.
func (p *planner) graphRule(guide *relax.Guide, prices []float64, threshold float64) engine.PolicyFunc {
	rule := p.thresholdRule(threshold, func(s *engine.State, a *soa.Assignment) float64 {
		gain := float64(s.Tender.Profit) + guide.Value(guide.Locate(&a.After)) - guide.Value(guide.Locate(&a.Before))
		return (gain + prices[s.Index()]) / 2
	})
	return func(s *engine.State) (engine.Decision, error) {
		guide.Pass()
		return rule(s)
	}
}

// replay gives each tender to a truck in the state that a beam search chose.
func (p *planner) replay(servers []*soa.Truck) engine.PolicyFunc {
	return func(s *engine.State) (engine.Decision, error) {
		server := servers[s.Index()]
		if server == nil || !p.free {
			return engine.Decision{Accept: server != nil}, nil
		}
		p.candidates = s.Candidates(0, p.candidates[:0])
		for _, a := range p.candidates {
			if a.Before.ID = 0; a.Before == *server {
				return engine.Decision{Accept: true}.WithTruck(a.After.ID), nil
			}
		}
		return engine.Decision{}, nil
	}
}

// exchangeLoads tries to improve the best plan so far by local search.
func (p *planner) exchangeLoads(ctx context.Context, b *budget) error {
	places := make(map[int32]int32, len(p.Trucks))
	for k := range p.Trucks {
		places[p.Trucks[k].ID] = int32(k)
	}
	servers := slices.Repeat([]int32{exchange.Nobody}, len(p.Tenders))
	for j := range p.plan {
		if p.plan[j].Outcome == soa.Served {
			servers[j] = places[p.plan[j].Truck.ID]
		}
	}
	task := p.meter.task(b.exchangeCost(p.Problem), b.moves)
	defer task.finish()
	settings := exchange.Settings{Moves: b.moves, Threshold: firstLoss * p.TypicalProfit(), Progress: task.advance}
	if err := exchange.Improve(ctx, p.Problem, servers, settings); err != nil {
		return err
	}
	return p.try(ctx, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		if k := servers[s.Index()]; k != exchange.Nobody {
			return engine.Decision{Accept: true}.WithTruck(p.Trucks[k].ID), nil
		}
		return engine.Decision{}, nil
	}))
}
