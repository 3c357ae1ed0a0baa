package soa

// Route is what the jobs of one lane have in common.
type Route struct {
	origin, destination Market
	linehaul, transit   Ticks
}

// Route returns a route whose delivery window opens transit after its pickup window.
func (Rules) Route(origin, destination Market, linehaul, transit Ticks) Route {
	return Route{origin, destination, linehaul, transit}
}

// AddOnRoute is [Tape.Add] for a job on ticks. Its pickup window opens lead after hour,
// and each window stays open for the time given.
func (t *Tape) AddOnRoute(r *Route, hour, deadhead, lead, pickupWindow, loading, deliveryWindow, unloading Ticks, profit float64) {
	j := t.newTickJob()
	j.origin, j.destination, j.hour = r.origin, r.destination, hour
	j.pickupEarliest, j.pickupLatest = hour+lead, hour+lead+pickupWindow
	j.deliveryEarliest, j.deliveryLatest = hour+lead+r.transit, hour+lead+r.transit+deliveryWindow
	j.deadhead, j.loading, j.linehaul, j.unloading = deadhead, loading, r.linehaul, unloading
	if t.profits = append(t.profits, profit); !t.onTicks {
		t.jobs, t.tickJobs = append(t.jobs, j.inHours()), t.tickJobs[:0]
	}
}
