package engine

import (
	"math"

	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

// A native tender is made from two random numbers, whatever the ablations, so
// that runs with and without one see the same tenders. The first gives its lane,
// price and deadhead, the second its times.

const ticksPerEmptyMile = soa.TicksPerHour / Miles(deadheadMPH)

func (v *variates) priceOn(l *lane, p *phase, first uint64) Dollars {
	return l.price(float64(v.price[first&stratumMask]), p.priceFactor(l.origin, l.destination))
}

func (v *variates) deadheadOn(l *lane, first uint64) (Miles, soa.Ticks) {
	// Positive floats order as their bits do, and an integer minimum has no branch.
	drawn := math.Float64bits(float64(v.deadheadMiles[first>>variateBits&stratumMask]))
	miles := Miles(math.Float64frombits(min(drawn, math.Float64bits(float64(l.mostDeadhead)))))
	return miles, soa.Ticks(Miles(miles*ticksPerEmptyMile) + 0.5)
}

func (v *variates) windows(second uint64) (lead, pickup, delivery soa.Ticks) {
	return soa.Ticks(v.lead[second&stratumMask]),
		soa.Ticks(v.pickupWindow[second>>variateBits&stratumMask]),
		soa.Ticks(v.deliveryWindow[second>>(2*variateBits)&stratumMask])
}

func (v *variates) delays(second uint64) (pickup, dropoff soa.Ticks) {
	return soa.Ticks(v.yardDelay[second>>(3*variateBits)&stratumMask]), soa.Ticks(v.yardDelay[second>>(4*variateBits)&stratumMask])
}

func (m *Model) drawNative(random *rng.PCG, hour Hours, p *phase, t *Tender) {
	v, first, second := m.variates, random.Uint64(), random.Uint64()
	index := p.alias.Pick(first)
	l := &m.lanes[index]
	m.describe(t, index, p)

	miles, deadhead := v.deadheadOn(l, first)
	lead, pickupWindow, deliveryWindow := v.windows(second)
	pickupDelay, dropoffDelay := v.delays(second)
	t.Price, t.DeadheadMiles = v.priceOn(l, p, first), miles
	t.Hour, t.Deadhead, t.Linehaul = hour, deadhead.Hours(), l.linehaul.Hours()
	t.PickupWindow, t.DeliveryWindow = pickupWindow.Hours(), deliveryWindow.Hours()
	t.PickupDelay, t.DropoffDelay = pickupDelay.Hours(), dropoffDelay.Hours()
	t.PickupEarliest = hour + lead.Hours()
	t.PickupLatest = t.PickupEarliest + t.PickupWindow
	t.DeliveryEarliest = t.PickupEarliest + l.transit.Hours()
	t.DeliveryLatest = t.DeliveryEarliest + (l.grace + deliveryWindow).Hours()
	m.settle(t)
}
