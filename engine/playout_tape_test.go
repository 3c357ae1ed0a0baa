package engine_test

import (
	"math/rand/v2"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func TestALegalPlayoutEqualsServingEachTender(t *testing.T) {
	compared := 0
	for seed := range uint64(12) {
		drawn := randomModel(t, rand.New(rand.NewPCG(seed, 3)))
		scenario, options := drawn.Scenario(), drawn.Options()
		scenario.Penalty, options.HOS = 0, engine.FMCSA // so that the sums are in the same order
		model := enginetest.Model(t, drawn.Network(), scenario, options)
		enginetest.Play(t, model.Instance(seed), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			if s.Index()%(1+2*model.FleetSize()) == 3 && s.Feasible() {
				checkPlayout(t, s)
				compared++
			}
			return engine.Decision{Accept: true}, nil
		}))
	}
	if compared < 20 {
		t.Errorf("only %d decisions were compared", compared)
	}
}

func checkPlayout(t *testing.T, s *engine.State) {
	const hours, rate = 40, 10
	var fleet soa.Fleet
	var p engine.Playout
	a, _ := s.BranchSample(&fleet, soa.MaxTrucks)
	future := make([]engine.Sampler, 1)
	s.Future(&future[0], 0, hours, rate)
	p.Load(s, &fleet, &a, hours*rate)
	p.Branch(future)
	for _, more := p.Draw(); more; _, more = p.Draw() {
		p.Play()
	}
	got, _ := p.Values(0)

	var want engine.Dollars
	s.Future(&future[0], 0, hours, rate)
	for tender := new(engine.Tender); future[0].Next(tender); {
		if s.Model().BidScore(tender) >= 0 && fleet.Best(&tender.Job, &a) {
			fleet.Apply(&a)
			want += tender.Profit
		}
	}
	if want += s.Model().FleetValue(&fleet); got != want {
		t.Fatalf("decision %d: the playout earns %v, want %v", s.Index(), got, want)
	}
}
