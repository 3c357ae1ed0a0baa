package engine

import (
	"freightbid/internal/numeric/rng"
)

// drawReference makes a tender with the reference's draws, in its order.
func (m *Model) drawReference(random *rng.MT, hour Hours, p *phase, t *Tender) {
	index := p.pick(random.Float64())
	l := &m.lanes[index]
	m.describe(t, index, p)

	t.Price = l.price(priceNoise().at(random.Gauss(0, 1)), t.PriceFactor)
	lead := Hours(leadTime().at(random.Gauss(0, 1)))
	t.PickupWindow = Hours(pickupWindow().at(random.Gauss(0, 1)))
	t.DeliveryWindow = Hours(deliveryWindow().at(random.Gauss(0, 1)))
	t.DeadheadMiles, t.PickupDelay, t.DropoffDelay = 0, 0, 0
	if !m.options.NoPickupReach {
		miles := Miles(random.LogNormal(m.variates.logMedianDeadhead, deadheadSigma))
		t.DeadheadMiles = min(max(miles, leastDeadhead), l.mostDeadhead)
	}
	if !m.options.NoYardDelays {
		t.PickupDelay = drawYardDelay(random)
		t.DropoffDelay = drawYardDelay(random)
	}

	t.Hour = hour
	t.Linehaul, t.Deadhead = Hours(t.Distance/linehaulMPH), Hours(t.DeadheadMiles/deadheadMPH)
	t.PickupEarliest = hour + lead
	t.PickupLatest = t.PickupEarliest + t.PickupWindow
	t.DeliveryEarliest = t.PickupEarliest + plannedLoading + Hours(earlyShare*t.Linehaul)
	t.DeliveryLatest = t.PickupEarliest + plannedLoading + t.Linehaul + t.DeliveryWindow
	m.settle(t)
}

func drawYardDelay(random *rng.MT) Hours {
	switch u := random.Float64(); {
	case u < briefShare:
		return Hours(briefDelay().at(random.Gauss(0, 1)))
	case u < briefOrMediumShare:
		return Hours(random.Uniform(mediumDelay, longDelay))
	}
	return Hours(random.Uniform(longDelay, mostDelay))
}
