package road

import (
	"math"

	"freightbid/soa"
)

// How far the search looks. All were set on drawn instances of otr.
const (
	// A query scans so many blocks, and tries so many trucks at the ends of their sequences.
	// A tender that has no room yet gets more of both.
	scans, tries, lastResort = 3, 2, 16
	// A chain is followed if it may save this many miles, and each link counts against it by linkMiles.
	leastHope, linkMiles = 40, 40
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
	approach        float64   // the empty miles to the tail
	miles           float64   // added by the chain so far
	cost            float64   // those, and what it takes of the trucks' worth
	depth           float64   // in miles; see linkMiles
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
	Others        int       // the other trucks whose bookings would change
}

// Fit looks for room for a job. It changes nothing, and [Plan.Book] may follow it.
func (p *Plan) Fit(job *soa.Job) (Fit, bool) {
	s := &p.search
	s.offer[0], s.best.cost, s.review = stop{job: *job, offered: job.Hour}, math.Inf(1), false
	// Any truck would spend these hours on it, so they do not count against a chain.
	s.offer[0].after.Free = job.DeliveryEarliest
	onDuty := p.weekCost(&soa.Truck{}, &soa.Truck{Free: job.DeliveryEarliest, Week: job.Loading + job.Linehaul + job.Unloading})
	if !p.explore(link{parent: -1, truck: -1, displaced: s.offer[:], cost: -onDuty}, workFor(p.Effort).fitLinks) {
		return Fit{}, false
	}
	first, others := &s.best, 0
	for first.parent > 0 {
		if first.keep >= 0 {
			others++
		}
		first = &s.links[first.parent]
	}
	return Fit{s.best.miles, p.routes.at(first.truck).stops[first.keep].after, first.end, others}, true
}

// Book promises the job that has just been fitted, under a number of the caller's.
func (p *Plan) Book(load int32) {
	offer := &p.search.offer[0]
	offer.load = load
	p.workload.onDuty += float64(offer.job.Loading+offer.job.Linehaul+offer.job.Unloading) + p.search.best.miles/MPH
	p.commit()
}

// explore follows the most promising chains from a root, for a number of links.
func (p *Plan) explore(root link, budget int) bool {
	s := &p.search
	s.links, s.queue, s.found = append(s.links[:0], root), append(s.queue[:0], 0), false
	for len(s.queue) > 0 && budget > 0 {
		at := int32(uint32(s.queue.pop()))
		if l := &s.links[at]; at > 0 {
			if p.outlook(l)+leastHope >= s.best.cost {
				continue
			}
			before := &p.routes.at(l.truck).stops[l.keep].after
			var ok bool
			if l.end, ok = p.drive(*before, l.tail, l.approach, nil); !ok {
				continue
			}
			l.cost += p.weekCost(p.routes.at(l.truck).end(), &l.end) + p.delayCost(l.tail, &l.end)
		}
		if p.settle(at); s.found && !s.review {
			budget = min(budget, workFor(p.Effort).spareLinks)
		}
		if budget--; budget > 0 && (at == 0 || p.Effort > 0) {
			p.branch(at)
		}
	}
	return s.found
}

// outlook is a chain's cost if a truck stood ready for its displaced tail.
func (p *Plan) outlook(l *link) float64 {
	head := &l.displaced[0].job
	return l.cost + p.worthAt(head.Origin, head.PickupEarliest)
}

// rankLimit is the worst rank of a gap that may give a link's chain a better cost than the best.
func (p *Plan) rankLimit(l *link) int {
	return int(min(2*rankPerMile*(p.search.best.cost-p.outlook(l)), worstRank))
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
	try := func(truck int32, keep int, before *soa.Truck) {
		miles := p.Atlas.EmptyMiles(before.Market, head.Origin)
		cost := l.cost + miles + p.worth(before)
		if miles > p.Reach || cost+p.weekCost(before, &soa.Truck{}) >= s.best.cost { // even with a restart
			return
		}
		end, ok := p.drive(*before, l.displaced, miles, nil)
		if cost += p.weekCost(before, &end) + p.delayCost(l.displaced, &end); ok && cost < s.best.cost {
			s.best, s.found = link{parent: at, truck: truck, keep: keep, tail: l.displaced, end: end, miles: l.miles + miles, cost: cost}, true
		}
	}
	for k := at; k >= 0; k = s.links[k].parent {
		if loose := &s.links[k]; loose.truck >= 0 && loose.end.Free < head.PickupLatest && at > 0 {
			try(loose.truck, -1, &loose.end)
		}
	}
	if at > 0 && p.Effort == 0 { // the tail must stay with its truck
		return
	}
	s.finder.start(&p.ends, p.queryFor(head, 0), p.Kernel)
	for tried := 0; ; tried++ {
		most, blocks := tries, scans
		if at == 0 && !s.found && !s.review {
			most, blocks = lastResort, lastResort
		}
		if tried >= most {
			return
		}
		a := s.finder.next(p.rankLimit(l), blocks)
		if a == 0 {
			return
		}
		truck := p.ends.truck(a)
		if s.touches(at, truck) {
			continue
		}
		r := p.routes.at(truck)
		try(truck, len(r.stops)-1, r.end())
	}
}

// branch queues the links that give a displaced tail a gap before another.
func (p *Plan) branch(at int32) {
	s := &p.search
	l := s.links[at]
	head := &l.displaced[0].job
	s.finder.start(&p.between, p.queryFor(head, max(head.PickupEarliest, p.now)), p.Kernel)
	for range workFor(p.Effort).width {
		a := s.finder.next(p.rankLimit(&l), scans)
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
		child := link{parent: at, truck: truck, keep: keep, tail: l.displaced, displaced: r.stops[keep+1:], approach: miles, miles: l.miles + added, cost: l.cost + added, depth: l.depth + linkMiles}
		key := p.outlook(&child)
		if key+leastHope >= s.best.cost {
			continue
		}
		if key += child.depth; !s.review { // a tail that is due later finds a truck more easily
			key -= float64(next.job.PickupLatest - p.now)
		}
		const keyZero = 1 << 30
		s.queue.push(uint64(keyZero+min(max(key, -keyZero), keyZero))<<32 | uint64(len(s.links)))
		s.links = append(s.links, child)
	}
}
