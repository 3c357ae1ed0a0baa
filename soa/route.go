package soa

// Route is what the jobs of one lane have in common.
//
// Deprecated: fill in a [Job] and use [Tape.Add], which is as quick.
type Route struct {
	origin, destination Market
	linehaul, transit   Ticks
}

// Route returns a route whose delivery window opens transit after its pickup window.
//
// Deprecated: see [Route].
func (Rules) Route(origin, destination Market, linehaul, transit Ticks) Route {
	return Route{origin, destination, linehaul, transit}
}

// AddOnRoute appends a job whose pickup window opens lead after hour. Each window
// stays open for the time given.
//
// Deprecated: see [Route].
func (t *Tape) AddOnRoute(r *Route, hour, deadhead, lead, pickupWindow, loading, deliveryWindow, unloading Ticks, profit float64) {
	pickup := hour + lead
	delivery := pickup + r.transit
	t.Add(&Job{
		Origin: r.origin, Destination: r.destination, Hour: hour.Hours(),
		PickupEarliest: pickup.Hours(), PickupLatest: (pickup + pickupWindow).Hours(),
		DeliveryEarliest: delivery.Hours(), DeliveryLatest: (delivery + deliveryWindow).Hours(),
		Deadhead: deadhead.Hours(), Loading: loading.Hours(), Linehaul: r.linehaul.Hours(), Unloading: unloading.Hours(),
	}, profit)
}
