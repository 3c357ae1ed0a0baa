package road

import (
	"math"
	"slices"

	"freightbid/soa"
)

// Leg is a load as a truck serves it.
type Leg struct {
	Load       int32
	Before     soa.Truck
	Job        *soa.Job // from Before, the plan's rules give the leg's schedule
	EmptyMiles float64
}

func legAfter(before, s *stop) Leg { return Leg{s.load, before.after, &s.job, s.emptyMiles} }

// retire takes the loads for which a truck has set off out of its route.
func (p *Plan) retire(truck int32, driven func(Leg)) {
	stops, n := p.routes.at(truck).stops, 0
	for n+1 < len(stops) && stops[n+1].start < p.now {
		n++
	}
	if n == 0 {
		return
	}
	r := p.edit(truck)
	for i := range n {
		driven(legAfter(&r.stops[i], &r.stops[i+1]))
		p.unfile(&r.stops[i])
	}
	r.stops = slices.Delete(r.stops, 0, n)
}

// Finish drives the plan to its end.
func (p *Plan) Finish(driven func(Leg)) {
	p.now = soa.Hours(math.Inf(1))
	for truck := range p.routes.size {
		p.retire(truck, driven)
	}
}

// Booked visits the loads that have yet to be reported as driven, in the order of Finish.
func (p *Plan) Booked(visit func(Leg)) {
	for truck := range p.routes.size {
		stops := p.routes.at(truck).stops
		for i := 1; i < len(stops); i++ {
			visit(legAfter(&stops[i-1], &stops[i]))
		}
	}
}

// EndingAt visits the trucks whose sequences end at a place, as they are then.
func (p *Plan) EndingAt(place soa.Market, visit func(*soa.Truck)) {
	at := p.points[place]
	for i := p.ends.leafAt(at); i != 0; i = p.ends.blocks.at(i).next {
		b := p.ends.blocks.at(i)
		for slot, free := range b.free[:b.n] {
			if free == vacant || b.point(slot) != at {
				continue
			}
			if end := p.routes.at(b.truck[slot]).end(); end.Market == place {
				visit(end)
			}
		}
	}
}

// Miss says why a job found no room: no truck comes within reach of it, not even a rested
// driver at its pickup could deliver it in time, or the trucks are busy.
func (p *Plan) Miss(job *soa.Job) soa.Outcome {
	anyTime := p.queryFor(job, 0)
	anyTime.pickupBy, anyTime.dueFrom = laneNever-1, 0
	near := false
	for _, x := range [...]*index{&p.ends, &p.between} {
		f := &p.search.finder
		f.start(x, anyTime, p.Kernel)
		for a := f.next(missed-1, math.MaxInt); a != 0 && !near; a = f.next(missed-1, math.MaxInt) {
			r := p.routes.at(x.truck(a))
			near = p.Atlas.EmptyMiles(r.stops[r.find(a, x == &p.ends)].after.Market, job.Origin) <= p.Reach
		}
	}
	alone := *job
	alone.Hour, alone.Deadhead = p.now, 0
	switch {
	case p.Rules.Schedule(soa.Truck{}, &alone).Outcome == soa.DeliveryMiss:
		return soa.DeliveryMiss
	case !near:
		return soa.NoTruck
	}
	return soa.PickupMiss
}
