// Package exchange improves a plan under free dispatch by local search.
//
// When a policy picks the trucks, a plan is a route for each truck, and routes meet only
// in that no two hold the same tender. A move gives a truck another tender at some point
// of its route. If a second truck had that one, the two exchange a load, or the rest of
// their routes. A move is kept unless it loses more than a threshold, which falls to
// zero (Dueck and Scheuer's threshold accepting).
package exchange

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"freightbid/internal/numeric/rng"
	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

// Nobody is the server of a tender that is rejected.
const Nobody = -1

// Settings shape a search.
type Settings struct {
	Moves     int
	Threshold float64 // the most dollars that the first move may lose
	// Progress hears of each batch of moves.
	Progress func(moves int)
}

// stop is a place in a route: a tender, and the truck and its earnings once that is served.
type stop struct {
	tender int32
	truck  soa.Truck
	profit float64
}

// route starts with a stop for no tender, which holds the truck's starting state.
type route []stop

type search struct {
	*relax.Problem
	random   rng.PCG
	servers  []int32   // by tender
	routes   []route   // by truck
	inMarket [][]int32 // tenders by origin, in the order that their pickup windows close
	drafts   [2]route
}

// Improve changes a plan in place. servers gives each tender the index of its truck in
// the problem, or [Nobody]. The result can be played, but may earn less.
func Improve(ctx context.Context, p *relax.Problem, servers []int32, settings Settings) error {
	if len(p.Trucks) == 0 {
		return nil
	}
	s := newSearch(p, servers)
	const batch = 1 << 14
	for move := range settings.Moves {
		if move%batch == batch-1 {
			if err := ctx.Err(); err != nil {
				return err
			}
			settings.Progress(batch)
		}
		s.move(settings.Threshold * float64(settings.Moves-1-move) / float64(settings.Moves))
	}
	return nil
}

func newSearch(p *relax.Problem, servers []int32) *search {
	s := &search{Problem: p, random: rng.NewPCG(0, rng.Search, 1), servers: servers, inMarket: make([][]int32, len(p.Terminal))}
	for _, truck := range p.Trucks {
		s.routes = append(s.routes, route{{tender: Nobody, truck: truck}})
	}
	for j, k := range servers {
		origin := p.Tenders[j].Origin
		s.inMarket[origin] = append(s.inMarket[origin], int32(j))
		if k != Nobody && !s.add(&s.routes[k], int32(j)) {
			servers[j] = Nobody
		}
	}
	for _, list := range s.inMarket {
		slices.SortStableFunc(list, func(a, b int32) int { return cmp.Compare(p.Tenders[a].PickupLatest, p.Tenders[b].PickupLatest) })
	}
	return s
}

// add appends a tender to a route, if it comes later in the stream and the truck can serve it.
func (s *search) add(r *route, tender int32) bool {
	last, t := &(*r)[len(*r)-1], &s.Tenders[tender]
	if tender <= last.tender || t.Origin != last.truck.Market || last.truck.Free > t.PickupLatest && !s.Rules.NoWindows {
		return false
	}
	trip := s.Rules.Schedule(last.truck, &t.Job)
	if trip.Outcome == soa.Served {
		*r = append(*r, stop{tender, trip.Truck, last.profit + float64(t.Profit)})
	}
	return trip.Outcome == soa.Served
}

// follow appends the tenders of some stops. For one that the truck can no longer
// serve it tries a few that nobody serves, and gives up if none will do, unless that was the last.
func (s *search) follow(r *route, stops route) bool {
	for i := range stops {
		if !s.add(r, stops[i].tender) && !s.substitute(r) {
			return i == len(stops)-1
		}
	}
	return true
}

// substitute appends a tender that nobody serves, and that the first draft has not taken.
func (s *search) substitute(r *route) bool {
	const tries = 4
	for range tries {
		if j := s.draw(&(*r)[len(*r)-1]); j != Nobody && s.servers[j] == Nobody && s.drafts[0].find(j) < 0 && s.add(r, j) {
			return true
		}
	}
	return false
}

func (r route) find(tender int32) int {
	return slices.IndexFunc(r, func(at stop) bool { return at.tender == tender })
}

// draw picks a tender whose pickup window closes soon after a truck is free. A few
// later ones count too, so that a quiet market offers some.
func (s *search) draw(at *stop) int32 {
	const soon, later = 7, 4 // hours, tenders
	list := s.inMarket[at.truck.Market]
	from := func(hour soa.Hours) int {
		return sort.Search(len(list), func(i int) bool { return s.Tenders[list[i]].PickupLatest >= hour })
	}
	first, end := from(at.truck.Free), min(from(at.truck.Free+soon)+later, len(list))
	if first >= end {
		return Nobody
	}
	return list[first+s.random.Below(end-first)]
}

func (s *search) value(r route) float64 {
	last := &r[len(r)-1]
	return last.profit + s.Terminal[last.truck.Market]
}

// move tries one change, and keeps it unless it loses more than the threshold.
func (s *search) move(threshold float64) {
	k := int32(s.random.Below(len(s.routes)))
	mine := s.routes[k]
	kept := 1 + s.random.Below(len(mine))
	tender := s.draw(&mine[kept-1])
	if tender == Nobody || s.servers[tender] == k {
		return
	}
	a, b := &s.drafts[0], &s.drafts[1]
	if *a = append((*a)[:0], mine[:kept]...); !s.add(a, tender) {
		return
	}
	other, wholeRest := s.servers[tender], s.random.Below(2) == 0
	rest := mine[kept:]
	displaced := rest[:min(1, len(rest))]
	if other == Nobody {
		if len(rest) > 0 && (rest[0].tender < tender || (*a)[kept].truck.Free > s.Tenders[rest[0].tender].PickupLatest) {
			rest = rest[1:]
		}
		if s.follow(a, rest) && s.value(*a)-s.value(mine) >= -threshold {
			s.release(k)
			s.commit(k, *a)
		}
		return
	}
	theirs := s.routes[other]
	at := theirs.find(tender)
	*b = append((*b)[:0], theirs[:at]...)
	var ok bool
	if wholeRest {
		ok = s.follow(a, theirs[at+1:]) && s.follow(b, rest)
	} else {
		ok = s.follow(a, rest[len(displaced):]) && s.follow(b, displaced) && s.follow(b, theirs[at+1:])
	}
	if ok && s.value(*a)+s.value(*b)-s.value(mine)-s.value(theirs) >= -threshold {
		s.release(k)
		s.release(other)
		s.commit(k, *a)
		s.commit(other, *b)
	}
}

func (s *search) release(k int32) {
	for _, at := range s.routes[k][1:] {
		s.servers[at.tender] = Nobody
	}
}

func (s *search) commit(k int32, r route) {
	s.routes[k] = append(s.routes[k][:0], r...)
	for _, at := range r[1:] {
		s.servers[at.tender] = k
	}
}
