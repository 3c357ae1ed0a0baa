package road

import "freightbid/soa"

// schedule has a truck drive some empty miles and serve a stop, and reports whether it is on time.
func (p *Plan) schedule(s *stop, before *soa.Truck, miles float64) bool {
	s.emptyMiles, s.job.Hour, s.job.Deadhead = miles, max(p.now, s.offered), soa.Hours(miles/MPH).Ticks().Hours()
	if p.Rules.NoHOS { // the legal rule leaves just in time of its own accord
		s.job.Hour = max(s.job.Hour, s.job.PickupEarliest-s.job.Deadhead)
	}
	if max(before.Free, p.now)+s.job.Deadhead > s.job.PickupLatest {
		return false
	}
	trip := p.Rules.Schedule(*before, &s.job)
	s.start, s.after = trip.Start, trip.Truck
	return trip.Outcome == soa.Served && trip.Truck.Free <= soa.MaxHour
}

// drive schedules a tail of stops after a truck's state, with some empty miles to the
// first. It appends them to out, unless that is nil, and returns the truck after the last.
func (p *Plan) drive(truck soa.Truck, tail []stop, miles float64, out *[]stop) (soa.Truck, bool) {
	for i := range tail {
		s := tail[i]
		if i > 0 {
			miles = s.emptyMiles
		}
		if i > 0 && sameButForID(tail[i-1].after, truck) { // a rest has made up for the change
			s.after.ID = truck.ID
		} else if !p.schedule(&s, &truck, miles) {
			return truck, false
		}
		if truck = s.after; out != nil {
			*out = append(*out, s)
		}
	}
	return truck, true
}

func sameButForID(a, b soa.Truck) bool {
	a.ID = b.ID
	return a == b
}
