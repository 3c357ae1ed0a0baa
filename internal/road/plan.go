package road

import (
	"slices"

	"freightbid/soa"
)

// Config is what a plan keeps to.
type Config struct {
	Atlas  *Atlas
	Rules  soa.Rules
	Kernel soa.Kernel
	Reach  float64 // the longest empty move, in miles
	Effort int
	Values *Values // nil if all places are alike
}

// Plan is a fleet and its promises.
type Plan struct {
	Config
	points []point // by place

	now      soa.Hours
	workload workload
	routes   table[route]
	// ends holds the gap at the end of each route, and between all the others.
	ends, between index
	turn          int32 // the truck to be reviewed next

	search search
}

// route is a truck's sequence. Its first stop says only where and when the truck is free.
type route struct{ stops []stop }

// stop is a booked load, and the gap after it.
type stop struct {
	// The job's Deadhead is the drive from the stop before, and the truck may not set off
	// before its Hour.
	job        soa.Job
	offered    soa.Hours
	load       int32
	emptyMiles float64
	start      soa.Hours
	after      soa.Truck

	gap   address
	isEnd bool // which index holds the gap
}

// NewPlan starts a plan with no bookings.
func NewPlan(config Config, trucks []soa.Truck) *Plan {
	p := &Plan{Config: config}
	compass := config.Atlas.compassAround(trucks)
	for _, place := range config.Atlas.places {
		p.points = append(p.points, compass.locate(place.vector))
	}
	p.ends.init()
	p.between.init()
	for _, truck := range trucks {
		p.file(p.routes.add(route{[]stop{{after: truck}}}), 0)
	}
	return p
}

// Borrow makes p a branch of a plan, until that next changes. It takes time only for
// what p wrote as a branch before. Several branches may borrow one plan at once.
func (p *Plan) Borrow(lender *Plan) {
	p.Config, p.points, p.now, p.turn, p.workload = lender.Config, lender.points, lender.now, lender.turn, lender.workload
	p.routes.borrow(&lender.routes)
	p.ends.borrow(&lender.ends)
	p.between.borrow(&lender.between)
}

func (p *Plan) edit(truck int32) *route {
	r, copied := p.routes.edit(truck)
	if copied {
		r.stops = slices.Clone(r.stops)
	}
	return r
}

func (r *route) end() *soa.Truck { return &r.stops[len(r.stops)-1].after }

func (p *Plan) indexOf(isEnd bool) *index {
	if isEnd {
		return &p.ends
	}
	return &p.between
}

func (p *Plan) gapAfter(truck int32, stops []stop) gap {
	t := &stops[0].after
	g := gap{truck: truck, at: p.points[t.Market], free: inMiles(t.Free), shiftLeft: laneNever, weekLeft: laneNever, span: laneNever}
	if p.Rules.FMCSA {
		g.shiftLeft = inLane(inMiles(min(soa.DriveLimit-t.Drive, soa.DutyLimit-t.Duty)) + slack)
		g.weekLeft = inLane(inMiles(soa.WeekLimit-t.Week) + slack)
	}
	if len(stops) > 1 {
		g.span, g.empty = inLane(inMiles(stops[1].job.PickupLatest-t.Free)+slack), inLane(int32(stops[1].emptyMiles))
	}
	return g
}

// refresh brings a route's gaps up to date from a stop on, and takes out those that
// belong in the other index.
func (p *Plan) refresh(truck int32, from int) {
	stops := p.edit(truck).stops
	for i := from; i < len(stops); i++ {
		switch s := &stops[i]; {
		case s.gap == 0:
		case s.isEnd == (i == len(stops)-1):
			g := p.gapAfter(truck, stops[i:])
			p.indexOf(s.isEnd).update(s.gap, &g)
		default:
			p.unfile(s)
		}
	}
}

func (p *Plan) unfile(s *stop) {
	p.indexOf(s.isEnd).remove(s.gap)
	s.gap = 0
}

// file adds the gaps that the indexes lack, from a stop on.
func (p *Plan) file(truck int32, from int) {
	stops := p.edit(truck).stops
	for i := from; i < len(stops); i++ {
		if s := &stops[i]; s.gap == 0 {
			g, isEnd := p.gapAfter(truck, stops[i:]), i == len(stops)-1
			s.gap, s.isEnd = p.indexOf(isEnd).add(&g, func(truck int32, from, to address) {
				r := p.edit(truck)
				r.stops[r.find(from, isEnd)].gap = to
			}), isEnd
		}
	}
}

// find returns the stop before a gap.
func (r *route) find(a address, isEnd bool) int {
	if isEnd {
		return len(r.stops) - 1
	}
	for i := range r.stops {
		if r.stops[i].gap == a && !r.stops[i].isEnd {
			return i
		}
	}
	panic("road: the index holds a gap that its truck lacks")
}
