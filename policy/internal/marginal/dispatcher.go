package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// Dispatcher picks the truck for each tender of one episode at a time.
type Dispatcher struct {
	follower
	search *search
	// The search numbers the trucks from 0.
	ids      []int32
	numberOf map[int32]int32

	choice Choice // for the last decision seen
}

// Choice is the best truck that was found for a tender.
type Choice struct {
	Feasible bool // some truck can serve it; if not, the rest is zero
	TruckID  int32
	Surplus  engine.Dollars // what serving it with that truck adds to the episode's profit
}

// NewDispatcher returns a dispatcher for episodes of the scenario and network that
// a net was trained on, in any mode and at any scale.
func NewDispatcher(net *Net) *Dispatcher { return &Dispatcher{follower: follower{net: net}} }

// Choose takes a bounded time if it is called for every tender, whoever decides on them.
func (d *Dispatcher) Choose(s *engine.State) Choice {
	if d.seen(s) {
		return d.choice
	}
	if trucks, restarted := d.follow(s); restarted {
		d.restart(trucks)
	} else if event, _ := s.Previous(); event.Outcome == soa.Served {
		event.Truck.ID = d.numberOf[event.Truck.ID]
		d.search.index.move(&event.Truck)
	}

	d.choice = Choice{}
	exhaustive := d.search.run(&s.Tender)
	if best := d.search.best; best != nil {
		d.choice = Choice{true, d.ids[best.Before.ID], best.surplus}
	} else if !exhaustive {
		// The sample may have missed the few that can serve; the engine's search cannot.
		if a, feasible := s.Probe(); feasible {
			d.choice = Choice{true, a.Before.ID, d.features.surplus(s.Tender.Profit, &a)}
		}
	}
	return d.choice
}

func (d *Dispatcher) restart(trucks []engine.Truck) {
	d.ids, d.numberOf = make([]int32, len(trucks)), make(map[int32]int32, len(trucks))
	for i := range trucks {
		t := &trucks[i]
		d.ids[i], d.numberOf[t.ID] = t.ID, int32(i)
		t.ID = int32(i)
	}
	d.search = newSearch(d.features, len(trucks))
	d.search.index.reset(trucks)
}
