package marginal

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// plainFuture plays a whole future on a snapshot, with new features at each tender.
func plainFuture(net *Net, s *engine.State, serve bool) (profit engine.Dollars) {
	var fleet soa.Fleet
	s.Branch(&fleet)
	a, _ := s.Probe()
	if serve {
		fleet.Apply(&a)
		profit += s.Tender.Profit
	}
	var sampler engine.Sampler
	var t engine.Tender
	for s.Forecast(&sampler, 0, lookHours); sampler.Next(&t); {
		if (t.Origin != s.Tender.Origin && t.Origin != s.Tender.Destination) || !fleet.Best(&t.Job, &a) {
			continue
		}
		var trucks []engine.Truck
		b := newFeatures(net, s.Model())
		for m := range b.markets {
			trucks = fleet.Trucks(engine.Market(m), trucks)
		}
		b.reset(trucks)
		if b.see(t.Hour); b.surplus(t.Profit, &a) >= 0 {
			fleet.Apply(&a)
			profit += t.Profit
		}
	}
	return profit + s.Model().FleetValue(&fleet)
}

func TestAFutureThatReachesTheHorizonIsExact(t *testing.T) {
	const horizon = 30
	model, net := train(t, horizon, 200)
	net.Rows[progressRow] = vector{} // which plainFuture does not keep
	l, compared := NewLookahead(net, 1, 0), 0
	for seed := range uint64(5) {
		enginetest.Play(t, model.Instance(seed), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			score, feasible := l.player.Score(s)
			if feasible && s.Tender.Hour+lookHours+1 >= horizon {
				compared++
				got, _ := l.play(s, 0)
				if want := plainFuture(net, s, true) - plainFuture(net, s, false); math.Abs(float64(got-want)) > 1e-6 {
					t.Fatalf("seed %d, decision %d: serving gains %v, want %v", seed, s.Index(), got, want)
				}
			}
			return engine.Decision{Accept: feasible && score >= 0}, nil
		}))
	}
	if compared < 20 {
		t.Errorf("only %d futures compared", compared)
	}
}

func TestBeliefMovesFromThePriorToTheFutures(t *testing.T) {
	b := belief{prior: 50, priorVariance: 100 * 100, futureVariance: 500 * 500}
	if mean, variance := b.posterior(); mean != 50 || math.Abs(variance-b.priorVariance) > 1e-6 || !b.unsure() {
		t.Errorf("before any future: %v with variance %v", mean, variance)
	}
	for range 1000 {
		b.observe(-600)
		b.observe(400)
	}
	if mean, _ := b.posterior(); math.Abs(mean+100) > 3 || b.unsure() {
		t.Errorf("after futures that average −100: %v", mean)
	}
}
