package engine

import (
	"cmp"
	"slices"
	"sort"

	"freightbid/internal/road"
)

// RoadPlayout plays the teacher's futures on copy-on-write branches of the plan. A future
// holds only the freight nearest to the two ends of the tender, so that its cost does not
// grow with the fleet. One goroutine may reuse it for any number of decisions.
type RoadPlayout struct {
	branch  road.Plan
	sampler Sampler
	local   neighbourhood
	future  []Tender
}

// neighbourhood is the sources of freight that are nearest to a tender: lanes, or in a
// network of areas, origins.
type neighbourhood struct {
	sources []source
	share   float64 // of all freight
}

type source struct {
	index       int
	miles, upTo float64 // upTo is its share of the freight, with that of the nearer ones
}

// Values returns what one future earns under bid_price after rejecting the tender, and
// after serving it, which must be feasible. The future is that of [State.Future], cut
// down to about a number of tenders. Call it with replications in order from the first.
func (p *RoadPlayout) Values(s *State, replication, hours int, rate float64, tenders int) (rejecting, serving Dollars) {
	m := s.Model()
	s.Future(&p.sampler, replication, hours, rate)
	share := min(float64(tenders)/(p.sampler.mean(m.scenario.LoadsPerHour, 1, m.options.Scale)*float64(hours)), 1)
	if replication == 0 {
		p.local.gather(m, &s.episode.tender, share)
	}
	p.sampler.local = &p.local
	p.sampler.Thin(min(share, p.local.share))
	p.future = p.future[:0]
	for t := (Tender{}); p.sampler.Next(&t); {
		p.future = append(p.future, t)
	}

	plan := s.episode.bookings.current()
	p.branch.Borrow(plan)
	rejecting = p.play(m)
	p.branch.Borrow(plan)
	p.branch.Fit(&s.episode.tender.Job)
	p.branch.Book(0)
	return rejecting, p.play(m)
}

func (p *RoadPlayout) play(m *Model) (profit Dollars) {
	for i := range p.future {
		t := &p.future[i]
		p.branch.Skip(t.Hour)
		if fit, ok := p.branch.Fit(&t.Job); ok && m.BidScore(t) >= m.emptyCost(Miles(fit.AddedMiles)) {
			p.branch.Book(0)
			profit += t.Profit - m.emptyCost(Miles(fit.AddedMiles))
		}
	}
	return profit
}

// gather keeps the nearest sources that have a share of all freight between them.
func (h *neighbourhood) gather(m *Model, t *Tender, share float64) {
	n, total := m.network, 0.0
	h.sources = h.sources[:0]
	add := func(index int, origin Market, tons float64) {
		h.sources, total = append(h.sources, source{index, min(n.atlas.Miles(t.Origin, origin), n.atlas.Miles(t.Destination, origin)), tons}), total+tons
	}
	for i, lane := range n.lanes {
		add(i, n.index[lane.Origin], lane.Tons)
	}
	if n.destinations != nil {
		for i, origin := range n.origins {
			add(i, origin, n.outbound[origin])
		}
	}
	slices.SortFunc(h.sources, func(a, b source) int { return cmp.Or(cmp.Compare(a.miles, b.miles), a.index-b.index) })
	h.share = 0
	for i := range h.sources {
		h.share += h.sources[i].upTo / cmp.Or(total, 1)
		// Both ends are kept, even if one alone has more than the share.
		if h.sources[i].upTo = h.share; h.share >= share && h.sources[i].miles > 0 {
			h.sources = h.sources[:i+1]
			return
		}
	}
}

func (h *neighbourhood) pick(u float64) int {
	return h.sources[sort.Search(len(h.sources)-1, func(i int) bool { return h.sources[i].upTo > u*h.share })].index
}
