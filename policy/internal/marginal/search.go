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

	tender         *engine.Tender
	found          int // of the trucks tried, those that can serve it
	best, runnerUp candidate
}

func newSearch(f *fleetFeatures, trucks int) *search {
	return &search{features: f, rules: f.model.Rules(), index: newTruckIndex(len(f.markets), trucks)}
}

// run leaves the best two trucks that it finds. It reports whether it tried all
// that might serve the tender.
func (s *search) run(t *engine.Tender) (exhaustive bool) {
	s.tender, s.found = t, 0
	s.best.surplus, s.runnerUp.surplus = engine.Dollars(math.Inf(-1)), engine.Dollars(math.Inf(-1))
	rows := s.rowsInReach()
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
			s.tryNext(g, min(each, int(g.size)))
		}
	}
	if g := s.best.group; s.found > 0 {
		s.tryNext(g, min(narrowTries, int(g.size)-each))
	}
	return exhaustive
}

// rowsInReach leaves out the rows whose trucks are free too late for the pickup.
func (s *search) rowsInReach() []indexRow {
	t, hour := s.tender, s.features.hour
	rows := s.index.market(t.Origin, hour).rows[:]
	if s.rules.NoWindows {
		return rows
	}
	last := int(math.Floor(float64(t.PickupLatest-t.Deadhead))) + 1 - hour
	return rows[:1+min(max(last, 0), laterRow)]
}

// tryNext tries the n trucks of a group whose turn it is.
func (s *search) tryNext(g *group, n int) {
	for range n {
		truck := &s.index.trucks[g.head]
		g.head = truck.next
		trip := s.rules.Schedule(truck.Truck, &s.tender.Job)
		if trip.Outcome != soa.Served || trip.Truck.Free > soa.MaxHour {
			continue
		}
		s.found++
		c := candidate{Assignment: soa.Assignment{Before: truck.Truck, After: trip.Truck}, group: g}
		switch c.surplus = s.features.surplus(s.tender.Profit, &c.Assignment); {
		case c.surplus > s.best.surplus:
			s.best, s.runnerUp = c, s.best
		case c.surplus > s.runnerUp.surplus:
			s.runnerUp = c
		}
	}
}
