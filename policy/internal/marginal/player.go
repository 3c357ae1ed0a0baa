package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// Player scores the tenders of one episode at a time.
type Player struct {
	net      *Net
	features *fleetFeatures
	next     int            // the index of the decision that follows the last one seen
	last     soa.Assignment // of that one
}

// NewPlayer returns a player for episodes of the scenario and network that a net
// was trained on, in any mode and at any scale.
func NewPlayer(net *Net) *Player { return &Player{net: net} }

// Score is what serving the tender adds to the episode's profit, if a truck can.
// It takes constant time if it is called for every tender, whoever decides on them.
func (p *Player) Score(s *engine.State) (score engine.Dollars, feasible bool) {
	p.follow(s)
	if p.last, feasible = s.Probe(); !feasible {
		return 0, false
	}
	return p.features.surplus(s.Tender.Profit, &p.last), true
}

// follow brings the features up to a decision.
func (p *Player) follow(s *engine.State) {
	switch index := s.Index(); {
	case index > 0 && index == p.next-1:
		return // asked twice
	case index > 0 && index == p.next:
		if event, _ := s.Previous(); event.Outcome == soa.Served {
			p.features.move(&event.Before, &event.Truck)
		}
	default:
		p.features = newFeatures(p.net, s.Model())
		var trucks []engine.Truck
		for m := range p.features.markets {
			trucks = s.Trucks(engine.Market(m), trucks)
		}
		p.features.reset(trucks)
	}
	p.next = s.Index() + 1
	p.features.see(s.Tender.Hour)
}
