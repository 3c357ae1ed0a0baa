package road

import "freightbid/soa"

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

// Append promises a job as the last of one truck, unless it would be late or out of reach.
func (p *Plan) Append(truck int32, job *soa.Job, load int32) bool {
	s, r := stop{job: *job, offered: job.Hour, load: load}, p.edit(truck)
	miles := p.Atlas.EmptyMiles(r.end().Market, job.Origin)
	if miles > p.Reach || !p.schedule(&s, r.end(), miles) {
		return false
	}
	r.stops = append(r.stops, s)
	p.refresh(truck, len(r.stops)-2)
	p.file(truck, len(r.stops)-2)
	return true
}
