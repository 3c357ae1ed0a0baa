package engine

import (
	"slices"

	"freightbid/soa"
)

// Result is the account of an episode. The totals cover served loads only.
type Result struct {
	// Seen is the sum of the next five. An accept that fails is neither
	// Accepted nor Rejected.
	Seen                         int
	Accepted, Rejected, NoTruck  int
	PickupMisses, DeliveryMisses int

	Profit                     Dollars // after penalties and the trucks' cost, with the terminal value
	Revenue, DirectCost        Dollars
	PenaltyCost, TerminalValue Dollars
	TruckCost                  Dollars // see [Model.FleetCost]

	LoadedMiles, DeadheadMiles Miles
	YardDelay, RestHours       Hours
	BusyHours                  Hours
	Utilization                float64 // BusyHours over trucks × horizon

	SurrogateDecisions, RolloutDecisions int

	// Counted has the rates, which leave out the scenario's warm-up and cool-down.
	Counted Totals
	// Days is nil unless [Instance.WithDays] asks for it. It covers the horizon, and any
	// later day with work.
	Days []Day

	// TopMarkets holds the six markets with the most trucks at the end.
	TopMarkets []MarketCount
	Latency    Latency
}

// MarketCount is the number of trucks in a named market.
type MarketCount struct {
	Market string
	Trucks int
}

// Latency is the time inside a policy per decision, in nanoseconds. The
// percentiles are accurate to 1%, or to about a step of the clock if that is more.
type Latency struct{ Mean, P50, P95 float64 }

// Infeasible counts the accepts that failed on a window.
func (r *Result) Infeasible() int { return r.PickupMisses + r.DeliveryMisses }

func (r *Result) count(event *Event) {
	r.Seen++
	switch event.Outcome {
	case soa.Served:
		r.Accepted++
	case soa.Rejected:
		r.Rejected++
	case soa.NoTruck:
		r.NoTruck++
	case soa.PickupMiss:
		r.PickupMisses++
	case soa.DeliveryMiss:
		r.DeliveryMisses++
	}
	switch event.Decision.Stage {
	case Surrogate:
		r.SurrogateDecisions++
	case Rollout:
		r.RolloutDecisions++
	}
}

// Result returns the account as it would be if the episode ended now, with any booked loads driven.
func (e *Episode) Result() Result {
	const topMarkets = 6
	l, m := e.ledger, e.model
	if l.result.Days = slices.Clone(l.result.Days); e.bookings != nil {
		e.bookings.addBooked(&l)
	} else if value := m.FleetValue(e.fleet); value != 0 { // −0 would print as -0.00
		l.result.TerminalValue = value
	}
	r := l.result
	r.PenaltyCost = Dollars(r.NoTruck+r.Infeasible()) * m.scenario.Penalty
	r.TruckCost = m.FleetCost(e.trucks)
	r.Profit = r.Profit + r.TerminalValue - r.TruckCost
	r.Counted.TruckHours = Hours(e.trucks) * m.scenario.countedHours()
	if m.scenario.countsAll() {
		r.Counted.Profit = r.Profit
	} else {
		r.Counted.Profit -= m.scenario.TruckDayCost * Dollars(r.Counted.TruckHours) / hoursPerDay
	}
	if e.trucks > 0 {
		r.Utilization = float64(r.BusyHours) / (float64(e.trucks) * float64(m.scenario.HorizonHours))
	}
	for _, market := range e.reached.order {
		r.TopMarkets = append(r.TopMarkets, MarketCount{m.network.MarketName(market), e.state.Count(market)})
	}
	slices.SortStableFunc(r.TopMarkets, func(a, b MarketCount) int { return b.Trucks - a.Trucks })
	r.TopMarkets = r.TopMarkets[:min(len(r.TopMarkets), topMarkets)]
	return r
}

// reached lists the origins, then other markets in the order that a truck first
// came to them. It breaks ties among the top markets.
type reached struct {
	order []Market
	seen  []bool
}

func (r *reached) start(n *Network, trucks []Truck) {
	r.seen = make([]bool, n.Markets())
	for _, market := range n.origins {
		r.add(market)
	}
	for _, truck := range trucks {
		r.add(truck.Market)
	}
}

func (r *reached) add(market Market) {
	if !r.seen[market] {
		r.seen[market] = true
		r.order = append(r.order, market)
	}
}
