package engine

import (
	"math"

	"freightbid/internal/fault"
	"freightbid/soa"
)

// The physics and costs of a load.
const (
	linehaulMPH = 50
	deadheadMPH = 38
	// dockHours is the time to load or to unload, before any yard delay.
	dockHours = 1
	// plannedLoading is the dock time and the yard delay that a shipper plans for.
	plannedLoading = dockHours + 0.35
	// deadheadShare is the cost of an empty mile against a loaded one.
	deadheadShare  = 0.90
	yardDollarsPer = 65 // hour
)

// Tender is a load on offer.
type Tender struct {
	soa.Job
	ID int // its place in the stream, from 0

	Distance, DeadheadMiles Miles
	Price, DirectCost       Dollars
	// Profit is what serving it earns: the margin less deadhead and yard costs. In the road
	// model it is the margin, as the empty miles depend on the plan; see [State.Profit].
	Profit Dollars

	PickupDelay, DropoffDelay    Hours // in the yards
	PickupWindow, DeliveryWindow Hours

	Scarcity, Tons float64 // of its lane
	PriceFactor    float64 // of the wave
}

// Margin is the price less the direct cost.
func (t *Tender) Margin() Dollars { return t.Price - t.DirectCost }

// Tenders is a stream of tenders in order of their hours.
type Tenders interface {
	// Next fills in the next tender, or reports that there are no more.
	Next(*Tender) bool
}

func (m *Model) directCost(distance Miles) Dollars {
	return Dollars(Dollars(distance)*m.scenario.CostPerMile) + m.scenario.FixedLoadCost
}

func (m *Model) profit(margin Dollars, deadhead Miles, yardDelays Hours) Dollars {
	return margin - (Dollars(Dollars(deadhead)*m.scenario.CostPerMile*deadheadShare) + Dollars(Dollars(yardDelays)*yardDollarsPer))
}

// settle derives the fields that never come from a draw or a file.
func (m *Model) settle(t *Tender) {
	t.Loading, t.Unloading = dockHours+t.PickupDelay, dockHours+t.DropoffDelay
	if t.Profit = t.Margin(); m.scenario.Road == nil {
		t.Profit = m.profit(t.Profit, t.DeadheadMiles, t.PickupDelay+t.DropoffDelay)
	}
}

// Complete readies a tender that was read and not drawn. It needs the hour, the
// markets, the distance, the price and the four window times. Any other field may
// be NaN, and is then derived, taken from the first lane between its markets, or
// zero; Loading, Unloading and Profit are always derived. Complete applies the
// ablations, rounds times to ticks in native mode, and reports a value out of
// range by its column's name. No rounding makes a truck miss an appointment that it
// meets to the second. Complete leaves a drawn tender as it is.
func (m *Model) Complete(t *Tender) error {
	if markets := m.network.Markets(); int(t.Origin) >= markets || int(t.Destination) >= markets {
		return fault.Inputf("markets %d and %d, expected both below %d", t.Origin, t.Destination, markets)
	}
	if err := within("hour", t.Hour, 0, soa.MaxHour); err != nil {
		return err
	}
	mayBeDrawn := !math.IsNaN(float64(t.DeliveryWindow)) // a trace gives every field
	m.fillIn(t)
	if err := t.validate(); err != nil {
		return err
	}
	if m.options.Mode == Native {
		t.roundTimetable()
	} else if !mayBeDrawn {
		t.allowForFloats()
	}
	m.conform(t)
	return nil
}

// conform applies the ablations, rounds times to ticks in native mode, and settles.
func (m *Model) conform(t *Tender) {
	if m.options.NoPickupReach || m.scenario.Road != nil {
		t.DeadheadMiles, t.Deadhead = 0, 0
	}
	if m.options.NoYardDelays {
		t.PickupDelay, t.DropoffDelay = 0, 0
	}
	if m.options.Mode == Native {
		for _, h := range [...]*Hours{
			&t.Hour, &t.PickupEarliest, &t.PickupLatest, &t.DeliveryEarliest, &t.DeliveryLatest,
			&t.Deadhead, &t.Linehaul, &t.PickupDelay, &t.DropoffDelay, &t.PickupWindow, &t.DeliveryWindow,
		} {
			*h = h.Ticks().Hours()
		}
	}
	m.settle(t)
}

func orElse[T ~float64](field *T, fallback T) {
	if math.IsNaN(float64(*field)) {
		*field = fallback
	}
}

func (m *Model) fillIn(t *Tender) {
	if math.IsNaN(t.Scarcity) || math.IsNaN(t.Tons) {
		var row Lane
		if i, ok := m.network.firstOf[[2]Market{t.Origin, t.Destination}]; ok {
			row = m.network.lanes[i]
		}
		orElse(&t.Scarcity, row.Scarcity)
		orElse(&t.Tons, row.Tons)
	}
	orElse(&t.PriceFactor, m.priceFactor(t.Hour, t.Origin, t.Destination))
	orElse(&t.DirectCost, m.directCost(t.Distance))
	orElse(&t.Linehaul, Hours(t.Distance/linehaulMPH))
	orElse(&t.DeadheadMiles, Miles(t.Deadhead*deadheadMPH))
	orElse(&t.DeadheadMiles, 0)
	orElse(&t.Deadhead, Hours(t.DeadheadMiles/deadheadMPH))
	orElse(&t.PickupDelay, 0)
	orElse(&t.DropoffDelay, 0)
	orElse(&t.PickupWindow, t.PickupLatest-t.PickupEarliest)
	orElse(&t.DeliveryWindow, max(0, t.DeliveryLatest-(t.PickupEarliest+plannedLoading+t.Linehaul)))
}

func (t *Tender) validate() error {
	window := func(stop string, opens, closes Hours) error {
		if closes < opens {
			return fault.Inputf("the %[1]s window closes before it opens: %[1]s_latest is %v and %[1]s_earliest %[3]v", stop, closes, opens)
		}
		return nil
	}
	// A window may have opened before the episode began.
	const longAgo = -soa.MaxDuration
	return firstError(
		within("distance_miles", t.Distance, 0, maxMiles),
		within("price", t.Price, 0, MaxDollars),
		within("direct_cost", t.DirectCost, 0, MaxDollars),
		within("pickup_earliest", t.PickupEarliest, longAgo, soa.MaxHour),
		within("pickup_latest", t.PickupLatest, longAgo, soa.MaxHour),
		within("delivery_earliest", t.DeliveryEarliest, longAgo, soa.MaxHour),
		within("delivery_latest", t.DeliveryLatest, longAgo, soa.MaxHour),
		window("pickup", t.PickupEarliest, t.PickupLatest),
		window("delivery", t.DeliveryEarliest, t.DeliveryLatest),
		within("linehaul_drive_hours", t.Linehaul, 0, soa.MaxDuration),
		within("pickup_deadhead_miles", t.DeadheadMiles, 0, maxMiles),
		within("pickup_deadhead_hours", t.Deadhead, 0, soa.MaxDuration),
		within("pickup_yard_delay_hours", t.PickupDelay, 0, soa.MaxDuration),
		within("dropoff_yard_delay_hours", t.DropoffDelay, 0, soa.MaxDuration),
		within("pickup_window_hours", t.PickupWindow, 0, soa.MaxHour),
		within("delivery_window_hours", t.DeliveryWindow, 0, soa.MaxHour),
		within("scarcity_multiplier", t.Scarcity, 0, maxFactor),
		within("faf_tons", t.Tons, 0, 1e18),
		within("price_factor", t.PriceFactor, 0, maxFactor),
	)
}
