package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// Player scores the tenders of one episode at a time.
type Player struct {
	follower
	last soa.Assignment // of the last decision seen
}

// NewPlayer returns a player for episodes of the scenario and network that a net
// was trained on, in any mode and at any scale.
func NewPlayer(net *Net) *Player { return &Player{follower: follower{net: net}} }

// Score is what serving the tender adds to the episode's profit, if a truck can.
// It takes constant time if it is called for every tender, whoever decides on them.
func (p *Player) Score(s *engine.State) (score engine.Dollars, feasible bool) {
	if !p.seen(s) {
		p.follow(s)
	}
	if !s.Feasible() {
		return 0, false
	}
	p.last, _ = s.Probe()
	return p.features.surplus(s.Tender.Profit, &p.last), true
}

// follower keeps a fleet's features in step with an episode.
type follower struct {
	net      *Net
	features *fleetFeatures
	next     int // the index of the decision that follows the last one seen
}

// seen reports whether the features are at this decision already. The first
// decision never is, as it may be that of another episode.
func (f *follower) seen(s *engine.State) bool { return s.Index() > 0 && s.Index() == f.next-1 }

// follow brings the features up to a decision. Unless that is the next one, it
// restarts from the whole fleet, which it returns.
func (f *follower) follow(s *engine.State) (trucks []engine.Truck, restarted bool) {
	if restarted = s.Index() == 0 || s.Index() != f.next; restarted {
		f.features = newFeatures(f.net, s.Model())
		for m := range f.features.markets {
			trucks = s.Trucks(engine.Market(m), trucks)
		}
		f.features.reset(trucks)
	} else if event, _ := s.Previous(); event.Outcome == soa.Served {
		f.features.move(&event.Before, &event.Truck)
	}
	f.next = s.Index() + 1
	f.features.see(s.Tender.Hour)
	return trucks, restarted
}
