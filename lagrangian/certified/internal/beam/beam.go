// Package beam searches for a good plan with hindsight, under the engine's own
// assignment rule or with a free choice of truck.
//
// It keeps the most promising fleets after each tender, scored by profit so far
// plus the relaxation's value of each truck. Markets only meet when a truck moves
// between them, so each has a beam of its own, and the search holds every
// combination of their entries. A move between markets is settled at once.
package beam

import (
	"context"
	"math"
	"slices"

	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

// Settings shape a search.
type Settings struct {
	Width int // fleets kept for each market
	// Choices is how many trucks to try on a tender, those that gain most by it.
	// Zero tries only the truck of the assignment rule.
	Choices int
	// Repricings is how often the guide's prices are adapted to the fleet as it
	// has turned out, with Passes passes each time.
	Repricings, Passes int
	// Progress hears of each tender's turn.
	Progress func(tender int)
}

// search is the state of one run.
type search struct {
	*relax.Problem
	Settings
	guide   *relax.Guide
	markets []market

	// By state of the origin, for the tender in hand.
	views    []view
	outcomes []outcome
	slots    []int
	children []child
	selector selector
}

// view is what the tender in hand means for a truck in some state.
type view struct {
	value float64 // if it stays
	// cost ranks the trucks, least first: the finish under the rule, and the value
	// lost with a free choice. It is +Inf if the truck cannot serve.
	cost    float64
	outcome int32 // plus one; zero until it is needed
}

// child is an entry after a decision.
type child struct {
	score  float64
	hash   uint64
	parent int32
	slot   int32 // of the truck that serves, or -1 to reject
	after  int32 // its outcome
}

// Search returns the best plan that it finds: for each tender, the state of the truck
// that serves it, without its id, or nil. It uses up the guide.
func Search(ctx context.Context, p *relax.Problem, guide *relax.Guide, settings Settings) ([]*soa.Truck, error) {
	s := &search{Problem: p, Settings: settings, guide: guide}
	s.start()
	for j := range p.Tenders {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.Progress(j)
		if j > 0 && j%(len(p.Tenders)/(s.Repricings+1)+1) == 0 {
			if err := guide.Reprice(ctx, s.meanFleet, s.Passes); err != nil {
				return nil, err
			}
		}
		guide.Pass()
		s.decide(j)
	}
	plan := make([]*soa.Truck, len(p.Tenders))
	for m := range s.markets {
		for step := s.markets[m].best(p.Terminal[m]).path; step != nil; step = step.previous {
			plan[step.tender] = step.truck
		}
	}
	return plan, nil
}

// meanFleet yields the trucks of each market, averaged over its entries.
func (s *search) meanFleet(yield func(relax.Place, float64) bool) {
	for i := range s.markets {
		m := &s.markets[i]
		counts := make([]int, len(m.states))
		for k := range m.entries {
			for _, id := range m.entries[k].trucks {
				counts[id]++
			}
		}
		for id, n := range counts {
			if n > 0 && !yield(m.states[id].place, float64(n)/float64(len(m.entries))) {
				return
			}
		}
	}
}

func (s *search) start() {
	s.markets = make([]market, len(s.Terminal))
	for m := range s.markets {
		s.markets[m] = market{entries: make([]entry, 1), closing: soa.Hours(math.Inf(-1))}
	}
	for j := range s.Tenders {
		t := &s.Tenders[j]
		m := &s.markets[t.Origin]
		m.lastTender, m.closing = j, max(m.closing, t.PickupLatest)
		if s.Rules.NoWindows {
			m.closing = soa.Hours(math.Inf(1))
		}
	}
	for _, truck := range s.Trucks {
		s.markets[truck.Market].admit(s.stateOf(truck))
	}
}

// stateOf hashes whole hours only. Fleets that are nearly alike then count as
// one, and leave room in the beam for others.
func (s *search) stateOf(truck soa.Truck) state {
	truck.ID = 0
	hash := uint64(truck.Market)
	for _, h := range [...]soa.Hours{truck.Free, truck.Duty} {
		hash = (hash + uint64(int64(h)) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return state{truck: truck, place: s.guide.Locate(&truck), hash: hash * 0xbf58476d1ce4e5b9}
}

// outcome is a state that serving the tender in hand leads to.
type outcome struct {
	state
	before *soa.Truck
	value  float64
	// matters says that the truck may serve again in another market.
	matters bool
	id      int32 // among the origin's states, once it is one; else -1
}

func (s *search) decide(j int) {
	t := &s.Tenders[j]
	origin := &s.markets[t.Origin]
	s.branch(j)
	outcomes := s.outcomes
	if t.Origin != t.Destination {
		s.settle(outcomes)
	}
	s.children = s.selector.best(s.children, s.Width)
	origin.advance(s.children, func(e *entry, c *child) {
		o := &outcomes[c.after]
		e.profit += float64(t.Profit)
		e.path = &step{int32(j), o.before, e.path}
		if t.Origin != t.Destination {
			e.profit += o.value
			return
		}
		if o.id < 0 {
			o.id, origin.states = int32(len(origin.states)), append(origin.states, o.state)
		}
		e.trucks = append(e.trucks, o.id)
	})
	if c := &s.children[0]; c.slot >= 0 && outcomes[c.after].matters {
		s.markets[t.Destination].admit(outcomes[c.after].state)
	}
	origin.sweep()
}

// branch gives each entry of the origin a child that rejects tender j, and one for
// each truck that it tries on it.
func (s *search) branch(j int) {
	t := &s.Tenders[j]
	origin := &s.markets[t.Origin]
	s.look(j)
	s.children = s.children[:0]
	for i := range origin.entries {
		e := &origin.entries[i]
		score := e.profit
		for _, id := range e.trucks {
			score += s.views[id].value
		}
		s.children = append(s.children, child{score: score, hash: e.hash, parent: int32(i), slot: -1})
		for _, slot := range s.choose(e.trucks) {
			id := e.trucks[slot]
			after := s.outcomeOf(j, id)
			o, hash := &s.outcomes[after], e.hash-origin.states[id].hash
			if t.Origin == t.Destination {
				hash += o.hash
			}
			s.children = append(s.children, child{
				score: score + float64(t.Profit) + o.value - s.views[id].value, hash: hash,
				parent: int32(i), slot: int32(slot), after: after,
			})
		}
	}
}

// look fills in the views for tender j. Entries share most of their trucks' states,
// so the schedule rule runs once a state and not once a truck.
func (s *search) look(j int) {
	t := &s.Tenders[j]
	s.views, s.outcomes = s.views[:0], s.outcomes[:0]
	for i := range s.markets[t.Origin].states {
		st := &s.markets[t.Origin].states[i]
		v := view{value: s.guide.Value(st.place), cost: math.Inf(1)}
		if st.truck.Free <= t.PickupLatest || s.Rules.NoWindows {
			switch trip := s.Rules.Schedule(st.truck, &t.Job); {
			case trip.Outcome != soa.Served:
			case s.Choices == 0:
				v.cost = float64(trip.Truck.Free)
			default:
				v.cost = v.value - s.guide.Value(s.guide.Locate(&trip.Truck))
			}
		}
		s.views = append(s.views, v)
	}
}

// choose returns the slots of the trucks to try, by rising cost. Of trucks that cost
// the same it takes the one that joined first, as the rule does.
func (s *search) choose(trucks []int32) []int {
	slots, most, worst := s.slots[:0], max(s.Choices, 1), math.Inf(1)
	for slot, id := range trucks {
		cost := s.views[id].cost
		if cost >= worst {
			continue
		}
		at := 0
		for at < len(slots) && s.views[trucks[slots[at]]].cost < cost {
			at++
		}
		if at < len(slots) && s.views[trucks[slots[at]]].cost == cost {
			continue
		}
		if slots = slices.Insert(slots, at, slot); len(slots) >= most {
			slots = slots[:most]
			worst = s.views[trucks[slots[most-1]]].cost
		}
	}
	s.slots = slots
	return slots
}

// outcomeOf returns the outcome of serving tender j from one of its origin's states.
func (s *search) outcomeOf(j int, id int32) int32 {
	if v := &s.views[id]; v.outcome == 0 {
		t := &s.Tenders[j]
		before, destination := s.markets[t.Origin].states[id].truck, &s.markets[t.Destination]
		o := outcome{state: s.stateOf(s.Rules.Schedule(before, &t.Job).Truck), before: &before, id: -1}
		o.value = s.guide.Value(o.place)
		o.matters = t.Origin != t.Destination && destination.lastTender > j && o.truck.Free <= destination.closing
		s.outcomes = append(s.outcomes, o)
		v.outcome = int32(len(s.outcomes))
	}
	return s.views[id].outcome - 1
}

// settle keeps the children that send the destination the same truck as the best
// child does, or like it none that matters there.
func (s *search) settle(outcomes []outcome) {
	sent := func(c *child) (truck soa.Truck) {
		if c.slot >= 0 && outcomes[c.after].matters {
			truck = outcomes[c.after].truck
		}
		return truck
	}
	best := &s.children[0]
	for i := range s.children {
		if s.children[i].score > best.score {
			best = &s.children[i]
		}
	}
	truck, kept := sent(best), s.children[:0]
	for _, c := range s.children {
		if sent(&c) == truck {
			kept = append(kept, c)
		}
	}
	s.children = kept
}
