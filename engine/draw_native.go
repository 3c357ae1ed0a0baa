package engine

import (
	"math"

	"freightbid/internal/rng"
	"freightbid/soa"
)

// draft is a native tender in the least form that a rollout needs.
type draft struct {
	job           soa.TickJob
	lane          int
	price         Dollars
	deadheadMiles Miles
}

const (
	dockTicks         = dockHours * soa.TicksPerHour
	ticksPerEmptyMile = soa.TicksPerHour / float64(deadheadMPH)
)

// drawNative makes a tender from two random numbers, whatever the ablations, so
// that runs with and without one see the same tenders.
func (m *Model) drawNative(random *rng.PCG, hour soa.Ticks, p *phase, d *draft) {
	v := m.variates
	a, b := random.Uint64(), random.Uint64()
	d.lane = p.alias.Pick(a)
	l, j := &m.lanes[d.lane], &d.job
	d.price = l.price(float64(v.price[a&stratumMask]), p.priceFactor(l.origin, l.destination))

	// Positive floats order as their bits do, and an integer minimum has no branch.
	miles := math.Float64bits(float64(v.deadheadMiles[a>>variateBits&stratumMask]))
	miles = min(miles, math.Float64bits(float64(l.mostDeadhead)))
	if m.options.NoPickupReach {
		miles = 0
	}
	d.deadheadMiles = Miles(math.Float64frombits(miles))
	j.Deadhead = soa.Ticks(Miles(d.deadheadMiles*Miles(ticksPerEmptyMile)) + 0.5)

	opens := hour + soa.Ticks(v.lead[b&stratumMask])
	j.Origin, j.Destination, j.Hour, j.Linehaul = l.origin, l.destination, hour, l.linehaul
	j.PickupEarliest = opens
	j.PickupLatest = opens + soa.Ticks(v.pickupWindow[b>>variateBits&stratumMask])
	j.DeliveryEarliest = opens + l.toDeliveryWindow
	j.DeliveryLatest = opens + l.toArrival + soa.Ticks(v.deliveryWindow[b>>(2*variateBits)&stratumMask])
	j.Loading, j.Unloading = dockTicks, dockTicks
	if !m.options.NoYardDelays {
		j.Loading += soa.Ticks(v.yardDelay[b>>(3*variateBits)&stratumMask])
		j.Unloading += soa.Ticks(v.yardDelay[b>>(4*variateBits)&stratumMask])
	}
}

// expand turns a draft into a whole tender.
func (m *Model) expand(d *draft, p *phase, t *Tender) {
	t.Job = d.job.Job()
	m.describe(t, d.lane, p)
	t.Price, t.DeadheadMiles = d.price, d.deadheadMiles
	t.PickupDelay, t.DropoffDelay = t.Loading-dockHours, t.Unloading-dockHours
	t.PickupWindow = t.PickupLatest - t.PickupEarliest
	t.DeliveryWindow = t.DeliveryLatest - t.PickupEarliest - m.lanes[d.lane].toArrival.Hours()
	m.settle(t)
}
