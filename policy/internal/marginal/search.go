package marginal

import (
	"math"
	"math/bits"

	"freightbid/engine"
	"freightbid/soa"
)

const (
	// broadTries is about how many trucks are tried for a tender before the search
	// narrows, and narrowTries how many more are then tried from the best group.
	broadTries, narrowTries = 48, 8
	// There may be more groups than broad tries, and each gets one.
	mostTries = max(broadTries, (laterRow+1)*columns) + narrowTries
)

// candidate is a truck that can serve a tender.
type candidate struct {
	soa.Assignment
	surplus engine.Dollars
	group   *group
}

// search finds the truck with the largest surplus for a tender, in a time that does
// not grow with the fleet.
//
// If few trucks are free early enough, it tries them all. Otherwise it tries a few
// from each group of the index, and then more from the group of the best. A group's
// trucks take turns, so all are tried in time. Each try is exact: the schedule
// rule, and then the net before and after.
type search struct {
	features *fleetFeatures
	rules    soa.Rules
	index    truckIndex

	// found holds those of the trucks tried that can serve the tender, and best and
	// runnerUp are nil or point into it.
	found          []candidate
	best, runnerUp *candidate
}

func newSearch(f *fleetFeatures, trucks int) *search {
	return &search{features: f, rules: f.model.Rules(), index: newTruckIndex(len(f.markets), trucks, f.model.Rules()), found: make([]candidate, 0, mostTries)}
}

// run leaves the best two trucks that it finds. It reports whether it tried all
// that might serve the tender.
func (s *search) run(t *engine.Tender) (exhaustive bool) {
	s.found, s.best, s.runnerUp = s.found[:0], nil, nil
	rows := s.rowsInReach(t)
	trucks, groups := 0, 0
	for r := range rows {
		trucks, groups = trucks+int(rows[r].size), groups+bits.OnesCount32(rows[r].filled)
	}
	each := trucks
	if exhaustive = trucks <= broadTries+narrowTries; !exhaustive {
		each = max(broadTries/groups, 1)
	}
	for r := range rows {
		for filled := rows[r].filled; filled != 0; filled &= filled - 1 {
			g := &rows[r].groups[bits.TrailingZeros32(filled)]
			s.scheduleNext(t, g, min(each, int(g.size)))
		}
	}
	s.rank(t, s.found)
	if broad := len(s.found); broad > 0 && !exhaustive {
		g := s.best.group
		s.scheduleNext(t, g, min(narrowTries, int(g.size)-each))
		s.rank(t, s.found[broad:])
	}
	return exhaustive
}

// rowsInReach leaves out the rows whose trucks are free too late for the pickup.
func (s *search) rowsInReach(t *engine.Tender) []indexRow {
	market := s.index.market(t.Origin, s.features.hour)
	rows := market.rows[:]
	if s.rules.NoWindows {
		return rows
	}
	last := int(math.Floor(float64(t.PickupLatest-t.Deadhead))) + 1 - market.hour
	return rows[:1+min(max(last, 0), laterRow)]
}

// scheduleNext tries the n trucks of a group whose turn it is.
func (s *search) scheduleNext(t *engine.Tender, g *group, n int) {
	for range n {
		truck := &s.index.trucks[g.head]
		if g.head = truck.next; s.surelyLate(&truck.Truck, t) {
			continue
		}
		if trip := s.rules.Schedule(truck.Truck, &t.Job); trip.Outcome == soa.Served && trip.Truck.Free <= soa.MaxHour {
			s.found = s.found[:len(s.found)+1]
			c := &s.found[len(s.found)-1]
			c.Before, c.After, c.group = truck.Truck, trip.Truck, g
		}
	}
}

// surelyLate spares the schedule rule most of the trucks that miss a pickup: those that
// are free too late, or must rest before they get there. That takes a fifth off a decision.
func (s *search) surelyLate(truck *engine.Truck, t *engine.Tender) bool {
	const slack = 1e-6
	if s.rules.NoWindows || s.rules.NoHOS {
		return false
	}
	start := max(t.Hour, truck.Free)
	room, rested := min(soa.DriveLimit-truck.Drive, soa.DutyLimit-truck.Duty), start+soa.Rest
	if s.rules.FMCSA && truck.Duty > 0 {
		room, rested = min(room, soa.DutyLimit-truck.Duty-(start-truck.Free)), truck.Free+soa.Rest
	}
	if t.Deadhead > max(room, 0)+slack {
		start = max(start, rested)
	}
	return start+t.Deadhead > t.PickupLatest+slack
}

// rank values candidates, and gives them their places. Valuing all before comparing
// any lets the processor overlap their work.
func (s *search) rank(t *engine.Tender, candidates []candidate) {
	for i := range candidates {
		c := &candidates[i]
		c.surplus = s.features.surplus(t.Profit, &c.Assignment)
	}
	for i := range candidates {
		switch c := &candidates[i]; {
		case s.best == nil || c.surplus > s.best.surplus:
			s.best, s.runnerUp = c, s.best
		case s.runnerUp == nil || c.surplus > s.runnerUp.surplus:
			s.runnerUp = c
		}
	}
}
