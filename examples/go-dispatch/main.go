// Command go-dispatch is fbb with one more policy, which picks the truck. It gives a
// load to the truck that it ties up for the least time, if the load pays enough for that:
//
//	go run ./examples/go-dispatch run --dispatch free --policies best_fit,bid_price
package main

import (
	"context"

	"freightbid/cmd/cli"
	"freightbid/engine"
	"freightbid/policy"
	"freightbid/soa"
)

const (
	dollarsPerHour = 30 // what a truck's time is worth
	maxCandidates  = 64 // keeps a decision quick in a fleet of any size
)

// bestFit plays one episode, and reuses its list so that deciding does not allocate.
type bestFit struct{ candidates []soa.Assignment }

func (p *bestFit) Decide(s *engine.State) (engine.Decision, error) {
	t, model := &s.Tender, s.Model()
	if p.candidates = s.Candidates(maxCandidates, p.candidates[:0]); len(p.candidates) == 0 {
		return engine.Decision{}, nil
	}
	tiedUp := func(a *soa.Assignment) engine.Hours { return a.After.Free - max(a.Before.Free, t.Hour) }
	best := &p.candidates[0]
	for i := range p.candidates {
		if a := &p.candidates[i]; tiedUp(a) < tiedUp(best) {
			best = a
		}
	}
	moved := model.Value(t.Destination) - model.Value(t.Origin)
	score := t.Profit + moved - engine.Dollars(dollarsPerHour*tiedUp(best))
	return engine.Decision{Accept: score >= 0, Score: score}.WithTruck(best.Before.ID), nil
}

func main() {
	cli.Main(policy.Spec{Name: "best_fit", New: func(context.Context, *policy.Setup, policy.Variant) (engine.Policy, error) {
		return new(bestFit), nil
	}})
}
