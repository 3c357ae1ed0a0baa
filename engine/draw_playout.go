package engine

import (
	"math"

	"freightbid/engine/internal/playout"
	"freightbid/soa"
)

// drawOffers puts on a pair's tape the tenders that the bid-price policy accepts. It draws to
// the end of the chunk, or of the pair's epoch. Those of drawNative are made in several short
// loops, each of which Go can keep in registers.
func (s *Sampler) drawOffers(pair *playout.Pair, random *[2 * chunk]uint64) {
	m, epoch := s.model, pair.Cover(soa.Ticks(s.hour*soa.TicksPerHour))
	for room := chunk - s.drawn%chunk; room > 0 && s.advance(); {
		hour := soa.Ticks(s.hour*soa.TicksPerHour) - epoch
		if hour > playout.LastHour {
			break
		}
		n, first := min(s.left, room), pair.Offers
		if room -= n; m.routes == nil {
			s.drawFittedOffers(pair, n)
			continue
		}
		s.left, s.drawn = s.left-n, s.drawn+n
		if m.drawsInAssembly(s.phase) {
			s.drawInAssembly(pair, n, uint16(hour))
			continue
		}
		s.pcg.Fill(random[2*first : 2*(first+n)])
		pair.Offers = m.keepOffers(&pair.Tape, s.phase, random, first, first+n, uint16(hour))
		m.timeOffers(&pair.Tape, random, first, pair.Offers)
	}
}

func (s *Sampler) drawFittedOffers(pair *playout.Pair, n int) {
	var t Tender
	for range n {
		if s.Next(&t); s.model.BidScore(&t) >= 0 {
			pair.Offer(&t.Job, float64(t.Profit))
		}
	}
}

// keepOffers prices the tenders from and to some rows of random, and moves up those
// that the bid-price policy accepts. It replaces the first number of each with its
// lane, and returns the row after the last.
func (m *Model) keepOffers(t *playout.Tape, p *phase, random *[2 * chunk]uint64, from, to int, hour uint16) int {
	v, kept := m.variates, from
	for row := from; row < to; row++ {
		first, second := random[2*int(uint8(row))], random[2*int(uint8(row))+1]
		index, i := p.alias.Pick(first), uint8(kept)
		l := &m.lanes[index]
		random[2*int(i)], random[2*int(i)+1], t.Hour[i] = uint64(index), second, hour

		pickupDelay, dropoffDelay := v.delays(second)
		t.Loading[i], t.Unloading[i] = uint16(dockTicks+pickupDelay), uint16(dockTicks+dropoffDelay)
		delays := (pickupDelay + dropoffDelay).Hours()
		miles, deadhead := v.deadheadOn(l, first)
		t.Deadhead[i] = uint16(deadhead)
		margin := v.priceOn(l, p, first) - l.directCost
		t.Profit[i] = float64(m.profit(margin, miles, delays))
		// Whether it is kept is too random to predict. Adding zero makes −0 positive.
		kept += 1 - int(math.Float64bits(float64(margin+l.valueChange+0))>>63)
	}
	return kept
}

const dockTicks = dockHours * soa.TicksPerHour

// timeOffers gives the offers from and to some rows their routes and windows.
func (m *Model) timeOffers(t *playout.Tape, random *[2 * chunk]uint64, from, to int) {
	v, routes := m.variates, m.routes
	for row := from; row < to; row++ {
		i := uint8(row)
		route := &routes[random[2*int(i)]]
		t.SetRoute(i, route)
		lead, pickupWindow, deliveryWindow := v.windows(random[2*int(i)+1])
		t.SetWindows(i, route, lead, pickupWindow, deliveryWindow)
	}
}

func (l *lane) route(rules soa.Rules) playout.Route {
	return playout.NewRoute(l.origin, l.destination, l.linehaul, l.transit, l.transit+l.grace, rules)
}
