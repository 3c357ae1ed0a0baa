package engine

import (
	"math"

	"freightbid/internal/numeric/crmath"
	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

// What a tender on the road is drawn from, unless the scenario has its own.
const (
	leadSigma                       = 0.5 // of the lognormal lead time
	firstPickup, lastPickup         = 6, 16
	shortestPickup, longestPickup   = 2, 8
	shortestDropoff, longestDropoff = 12, 24
	roadYardDelay                   = 0.5
)

// drawRoad makes a tender of the road model, and reports whether its pickup lies within
// the horizon. Each variate takes one number, whatever the settings.
func (s *Sampler) drawRoad(t *Tender) bool {
	m, d := s.model, s.model.scenario.Distributions
	if d == nil {
		d = new(Distributions)
	}
	*t = Tender{}
	t.Hour = s.nextMinute()
	price := s.drawRoadLane(t)
	t.Price = Dollars(price * s.variate(d.PriceNoise, func(u float64) float64 { return lognormal(m.scenario.Road.PriceSigma, u) }))
	t.Linehaul = Hours(t.Distance / linehaulMPH)
	t.PickupDelay, t.DropoffDelay = Hours(d.PickupDelay.meanOr(roadYardDelay)), Hours(d.DropoffDelay.meanOr(roadYardDelay))

	t.PickupEarliest = s.drawPickup(t.Hour, d.Lead)
	t.PickupWindow = Hours(s.variate(d.PickupWindow, quarterHours(shortestPickup, longestPickup)))
	t.PickupLatest = t.PickupEarliest + t.PickupWindow

	open := Hours(s.variate(d.DeliveryOpen, quarterHours(shortestDropoff, longestDropoff)))
	if u := s.uniform(); len(d.DeliverySlack) > 0 {
		t.DeliveryLatest = max(t.PickupEarliest, SoloArrival(t.PickupEarliest, t.Linehaul)+Hours(d.DeliverySlack.at(u)))
	} else {
		haul := soa.Job{Loading: dockHours + t.PickupDelay, Linehaul: t.Linehaul}
		solo := soa.Rules{FMCSA: true, NoWindows: true}.Schedule(Truck{}, &haul).Truck.Free
		t.DeliveryLatest = Hours(math.Ceil(float64(4*(t.PickupEarliest+solo)))/4) + open
	}
	t.DeliveryEarliest = max(t.PickupEarliest, t.DeliveryLatest-open)
	t.DeliveryWindow = t.DeliveryLatest - t.DeliveryEarliest
	m.conform(t)
	return t.PickupEarliest < Hours(m.scenario.HorizonHours)
}

// nextMinute is the earliest of the hour's remaining tenders, which are uniform over
// what is left of it.
func (s *Sampler) nextMinute() Hours {
	s.hourLeft = float64(s.hourLeft * crmath.Exp(crmath.Log(1-s.uniform())/float64(s.left)))
	return s.hour + Hours(min(math.Floor(60*(1-s.hourLeft)), 59)/60)
}

// drawRoadLane fills in where a tender goes, and returns the lane's price at that hour.
func (s *Sampler) drawRoadLane(t *Tender) float64 {
	m, n := s.model, s.model.network
	var source int
	switch {
	case s.local != nil:
		source = s.local.pick(s.uniform())
	case n.destinations == nil:
		source = s.phase.alias.Pick(s.pcg.Uint64())
	default:
		source = m.homes.alias.Pick(s.pcg.Uint64())
	}
	if n.destinations == nil {
		m.describe(t, source, s.phase)
		return float64(m.lanes[source].price(1, t.PriceFactor))
	}
	t.Origin = n.origins[source]
	t.Destination = Market(n.destinations[t.Origin].Pick(s.pcg.Uint64()))
	t.Distance = Miles(math.Round(n.atlas.Miles(t.Origin, t.Destination)))
	t.DirectCost, t.PriceFactor = m.directCost(t.Distance), s.phase.priceFactor(t.Origin, t.Destination)
	r := m.scenario.Road
	return float64(r.PricePerLoad+Dollars(r.PricePerMile*Dollars(t.Distance))) * t.PriceFactor
}

// drawPickup returns when a pickup window opens. Unless the scenario has lead times of
// its own, that is in the working hours of the day on which the lead time ends, or of
// the next day if the tender comes after them.
func (s *Sampler) drawPickup(offered Hours, own Quantiles) Hours {
	lead := s.variate(own, func(u float64) float64 { return float64(s.model.scenario.Road.MeanLead) * lognormal(leadSigma, u) })
	timeOfDay := Hours(quarterHours(firstPickup, lastPickup)(s.uniform()))
	if len(own) > 0 {
		return offered + Hours(lead)
	}
	opens := Hours(dayOf(offered+Hours(lead))*hoursPerDay) + timeOfDay
	if opens < offered {
		opens += hoursPerDay
	}
	return opens
}

// lognormal is the quantile function of a lognormal distribution with mean 1.
func lognormal(sigma, u float64) float64 {
	return crmath.Exp(float64(sigma*rng.NormalQuantile(u)) - float64(sigma*sigma/2))
}

// quarterHours is the quantile function of a uniform choice among the quarter hours
// from one hour to another.
func quarterHours(from, to float64) func(u float64) float64 {
	return func(u float64) float64 { return from + float64(math.Floor(u*(float64(4*(to-from))+1))/4) }
}
