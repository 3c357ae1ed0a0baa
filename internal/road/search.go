package road

import (
	"math"

	"freightbid/soa"
)

var Stats [8]int
var K = map[string]*float64{}

func knob(n string, v float64) *float64 { K[n] = &v; return &v }

var (
	kFit     = knob("fit", 4)
	kRev     = knob("rev", 2)
	kTurns   = knob("turns", 1)
	kWide    = knob("wide", 2)
	kTries   = knob("tries", 3)
	kScans   = knob("scans", 6)
	kLimE  = knob("limE", 100)
	kLimB  = knob("limB", 100)
	kDue     = knob("due", 0)
	kDueR    = knob("dueR", 6)
	kMin     = knob("min", 30)
	kRestart = knob("restart", 100)
	kAlone   = knob("alone", 0)
	kLater   = knob("later", 1)
	kLaterR  = knob("laterR", 0)
	kStep    = knob("step", 20)
	kSoon    = knob("soon", 1000)
	kCap     = knob("cap", 1000)
	kSlack   = knob("slack", 0)
	kTail    = knob("tailworth", 0)
)

// A link gives a truck a new tail of loads, and displaces the tail that it had. A chain of
// links begins with a tail that has no truck, and ends with a link that displaces nothing.
type link struct {
	parent int32 // or -1
	truck  int32 // or -1, in a root that only holds a tender
	// keep is the last of the truck's stops that stays. It is -1 if the tail goes on
	// after the one that an earlier link gave that truck.
	keep            int
	tail, displaced []stop
	end             soa.Truck // after the tail
	miles           float64   // added by the chain so far
	cost            float64   // those, and the worth of the trucks that it takes
	depth           float64
}

// search holds the chains being tried.
type search struct {
	finder finder
	links  []link
	queue  heap // of links, by the least cost that their chains may come to
	best   link // the last of the best chain; its cost is the one to beat
	found  bool
	offer  [1]stop
	path   []*link
	built  [][]stop
	review bool
}

// Fit is the room that a plan has for a job.
type Fit struct {
	AddedMiles    float64   // to the empty miles of the whole plan
	Before, After soa.Truck // the truck that would serve it
}

// Fit looks for room for a job. It changes nothing, and [Plan.Book] may follow it.
func (p *Plan) Fit(job *soa.Job) (Fit, bool) {
	s := &p.search
	s.offer[0], s.best.cost, s.review = stop{job: *job}, math.Inf(1), false
	if !p.explore(link{parent: -1, truck: -1, displaced: s.offer[:]}, int(*kFit)) {
		return Fit{}, false
	}
	first := &s.best
	for first.parent > 0 {
		first = &s.links[first.parent]
	}
	return Fit{s.best.miles, p.routes.at(first.truck).stops[first.keep].after, first.end}, true
}

// Book promises the job that has just been fitted, under a number of the caller's.
func (p *Plan) Book(load int32) {
	p.search.offer[0].load = load
	p.commit()
}

// explore follows the most promising chains from a root, for a number of links.
func (p *Plan) explore(root link, budget int) bool {
	s := &p.search
	s.links, s.queue, s.found = append(s.links[:0], root), append(s.queue[:0], 0), false
	for len(s.queue) > 0 && budget > 0 {
		at := int32(uint32(s.queue.pop()))
		if l := &s.links[at]; at > 0 {
			if p.outlook(l)+10 >= s.best.cost {
				continue
			}
			before := &p.routes.at(l.truck).stops[l.keep].after
			var ok bool
			if l.end, ok = p.drive(*before, l.tail, p.Atlas.EmptyMiles(before.Market, l.tail[0].job.Origin), nil); !ok {
				continue
			}
			if *kTail > 0 {
				l.cost += p.worth(&l.tail[len(l.tail)-1].after) - p.worth(&l.end)
			}
		}
		p.settle(at)
		if budget--; budget > 0 {
			p.branch(at)
		}
	}
	return s.found
}

// outlook is a chain's cost if a truck stood ready for its displaced tail.
func (p *Plan) outlook(l *link) float64 {
	head := &l.displaced[0].job
	if p.Values == nil {
		return l.cost
	}
	return l.cost + p.worthAt(head.Origin, head.PickupEarliest) - *kSlack
}

func (s *search) touches(at, truck int32) bool {
	for ; at >= 0; at = s.links[at].parent {
		if s.links[at].truck == truck {
			return true
		}
	}
	return false
}

// settle looks for a truck whose sequence ends in time for a link's displaced tail.
func (p *Plan) settle(at int32) {
	s := &p.search
	l := &s.links[at]
	head := &l.displaced[0].job
	try := func(truck int32, keep int, before *soa.Truck) bool {
		miles := p.Atlas.EmptyMiles(before.Market, head.Origin)
		cost := l.cost + miles + p.worth(before)
		if miles > p.Reach || cost >= s.best.cost {
			return false
		}
		end, ok := p.drive(*before, l.displaced, miles, nil)
		if ok {
			s.best, s.found = link{parent: at, truck: truck, keep: keep, tail: l.displaced, end: end, miles: l.miles + miles, cost: cost}, true
		}
		return ok
	}
	for k := at; k >= 0; k = s.links[k].parent {
		if loose := &s.links[k]; loose.truck >= 0 && loose.end.Free < head.PickupLatest && (at > 0 || len(l.tail) > 0) {
			try(loose.truck, -1, &loose.end)
		}
	}
	q := p.queryFor(head, 0)
	s.finder.start(&p.ends, q, p.Kernel)
	for range int(*kTries) {
		a := s.finder.next(int(min(16*(2*(s.best.cost-p.outlook(l))+*kLimE), worstRank)), int(*kScans))
		if a == 0 {
			return
		}
		truck := p.ends.truck(a)
		if s.touches(at, truck) {
			continue
		}
		r := p.routes.at(truck)
		if try(truck, len(r.stops)-1, r.end()) && p.Values == nil {
			return
		}
	}
}

// branch queues the links that give a displaced tail a gap before another.
func (p *Plan) branch(at int32) {
	s := &p.search
	l := s.links[at]
	head := &l.displaced[0].job
	due, later := *kDue, *kLater
	if s.review {
		due, later = *kDueR, *kLaterR
	}
	q := p.queryFor(head, max(head.PickupEarliest-soa.Hours(due), p.now))
	s.finder.start(&p.between, q, p.Kernel)
	for range int(*kWide) {
		a := s.finder.next(int(min(16*(2*(s.best.cost-p.outlook(&l))+*kLimB), worstRank)), int(*kScans))
		if a == 0 {
			return
		}
		truck := p.between.truck(a)
		if s.touches(at, truck) {
			continue
		}
		r := p.routes.at(truck)
		keep := r.find(a, false)
		next := &r.stops[keep+1]
		miles := p.Atlas.EmptyMiles(r.stops[keep].after.Market, head.Origin)
		if next.start < p.now || miles > p.Reach {
			continue
		}
		added := miles - next.emptyMiles
		child := link{parent: at, truck: truck, keep: keep, tail: l.displaced, displaced: r.stops[keep+1:], miles: l.miles + added, cost: l.cost + added, depth: l.depth + *kStep}
		key := p.outlook(&child) + child.depth - later*float64(next.job.PickupLatest-p.now)
		s.queue.push(uint64(1e6+key)<<32 | uint64(len(s.links)))
		s.links = append(s.links, child)
	}
}

// commit makes the best chain part of the plan.
func (p *Plan) commit() {
	s := &p.search
	s.path = s.path[:0]
	for l := &s.best; ; l = &s.links[l.parent] {
		if l.truck >= 0 && l.keep >= 0 {
			s.path = append(s.path, l)
		}
		if l.parent < 0 {
			break
		}
	}
	// The tails lie in the routes, so all are copied before any route changes.
	for i, l := range s.path {
		if i == len(s.built) {
			s.built = append(s.built, nil)
		}
		s.built[i] = s.built[i][:0]
		end, tails := p.routes.at(l.truck).stops[l.keep].after, [2][]stop{l.tail}
		if s.best.keep < 0 && s.best.truck == l.truck {
			tails[1] = s.best.tail
		}
		for _, tail := range tails {
			if len(tail) > 0 {
				end, _ = p.drive(end, tail, p.Atlas.EmptyMiles(end.Market, tail[0].job.Origin), &s.built[i])
			}
		}
	}
	for i, l := range s.path {
		r := p.edit(l.truck)
		r.stops = append(r.stops[:l.keep+1], s.built[i]...)
		p.refresh(l.truck, l.keep)
	}
	for _, l := range s.path {
		p.file(l.truck, l.keep)
	}
}

// Advance moves on to the hour of a tender, and gives the next trucks in turn a review.
// It reports their loads that have been set off for.
func (p *Plan) Advance(now soa.Hours, driven func(Leg)) {
	p.now = now
	for range min(int32(*kTurns), p.routes.size) {
		truck := p.turn
		p.turn = (p.turn + 1) % p.routes.size
		p.retire(truck, driven)
		p.review(truck, soa.Hours(*kSoon))
	}
}

func (p *Plan) review(truck int32, soon soa.Hours) {
	s := &p.search
	s.review = true
	for i := 1; i < len(p.routes.at(truck).stops); i++ {
		stops := p.routes.at(truck).stops
		if stops[i].start < p.now || stops[i].emptyMiles < *kMin || stops[i].start > p.now+soon {
			continue
		}
		before := stops[i-1].after
		s.best.cost = -1
		if p.explore(link{parent: -1, truck: truck, keep: i - 1, displaced: stops[i:], end: before, miles: -stops[i].emptyMiles, cost: -stops[i].emptyMiles - p.worth(&before)}, int(*kRev)) {
			p.commit()
		} else if *kAlone > 0 && i+1 < len(stops) {
			miles := p.Atlas.EmptyMiles(before.Market, stops[i+1].job.Origin)
			saved := stops[i].emptyMiles + stops[i+1].emptyMiles - miles
			if miles > p.Reach || saved < *kMin {
				continue
			}
			end, ok := p.drive(before, stops[i+1:], miles, nil)
			if ok && p.explore(link{parent: -1, truck: truck, keep: i - 1, tail: stops[i+1:], displaced: stops[i : i+1], end: end, miles: -saved, cost: -saved - p.worth(&stops[i].after)}, int(*kAlone)) {
				p.commit()
			}
		}
	}
}
