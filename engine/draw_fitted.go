package engine

import (
	"freightbid/internal/numeric/crmath"
	"freightbid/internal/numeric/rng"
)

// drawFitted makes a tender of a scenario that has its own [Distributions], in
// either mode. Each variate takes one number, whatever the ablations.
func (s *Sampler) drawFitted(t *Tender) {
	m, d := s.model, s.model.scenario.Distributions
	var index int
	if m.options.Mode == Reference {
		index = s.phase.pick(s.mt.Float64())
	} else {
		index = s.phase.alias.Pick(s.pcg.Uint64())
	}
	l := &m.lanes[index]
	m.describe(t, index, s.phase)
	t.Price = l.price(s.variate(d.PriceNoise, priceNoise().quantile), t.PriceFactor)
	t.Hour, t.Linehaul = s.hour, Hours(t.Distance/linehaulMPH)
	s.drawWindows(t, d)

	t.DeadheadMiles = Miles(s.variate(d.DeadheadMiles, func(u float64) float64 {
		miles := medianDeadhead * crmath.Exp(deadheadSigma*rng.NormalQuantile(u))
		return min(max(miles, leastDeadhead), float64(l.mostDeadhead))
	}))
	t.Deadhead = Hours(t.DeadheadMiles / deadheadMPH)
	t.PickupDelay = Hours(s.variate(d.PickupDelay, yardDelayQuantile))
	t.DropoffDelay = Hours(s.variate(d.DropoffDelay, yardDelayQuantile))
	m.conform(t)
}

func (s *Sampler) drawWindows(t *Tender, d *Distributions) {
	t.PickupEarliest = t.Hour + Hours(s.variate(d.Lead, leadTime().quantile))
	t.PickupWindow = Hours(s.variate(d.PickupWindow, pickupWindow().quantile))
	t.PickupLatest = t.PickupEarliest + t.PickupWindow

	planned := t.PickupEarliest + plannedLoading + t.Linehaul
	arrival := planned
	if len(d.DeliverySlack) > 0 {
		arrival = SoloArrival(t.PickupEarliest, t.Linehaul)
	}
	t.DeliveryLatest = max(t.PickupEarliest, arrival+Hours(s.variate(d.DeliverySlack, deliveryWindow().quantile)))
	t.DeliveryWindow = max(0, t.DeliveryLatest-planned)

	opens := t.PickupEarliest + plannedLoading + Hours(earlyShare*t.Linehaul)
	if len(d.DeliveryOpen) > 0 {
		opens = t.DeliveryLatest - Hours(d.DeliveryOpen.at(s.uniform()))
	}
	t.DeliveryEarliest = min(max(opens, t.PickupEarliest), t.DeliveryLatest)
}

// variate draws from the scenario's quantiles, or else by the benchmark's quantile function.
func (s *Sampler) variate(own Quantiles, benchmark func(u float64) float64) float64 {
	u := s.uniform()
	if len(own) > 0 {
		return own.at(u)
	}
	return benchmark(max(u, 0x1p-54)) // a normal distribution has no value at 0
}

func (c clamped) quantile(u float64) float64 { return c.at(rng.NormalQuantile(u)) }
