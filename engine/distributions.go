package engine

import "freightbid/soa"

// clamped is a normal distribution with its tails moved onto two limits.
type clamped struct{ mean, deviation, low, high float64 }

// at returns the value z standard deviations from the mean.
func (c clamped) at(z float64) float64 {
	return min(max(c.mean+float64(z*c.deviation), c.low), c.high)
}

// The distributions behind a tender. Reference mode draws from them directly,
// and native mode from tables of their quantiles.
func priceNoise() clamped     { return clamped{1, 0.09, 0.65, 1.35} }
func leadTime() clamped       { return clamped{3, 1.15, 0.75, 7} }
func pickupWindow() clamped   { return clamped{4, 1, 2, 7} }
func deliveryWindow() clamped { return clamped{12, 2.75, 6, 18} }
func briefDelay() clamped     { return clamped{0.25, 0.20, 0, 0.75} }

const (
	// Deadhead miles are lognormal.
	medianDeadhead = 38
	deadheadSigma  = 0.55
	leastDeadhead  = 5

	// A yard delay is brief, or else uniform over a medium or a long range.
	briefShare, briefOrMediumShare    = 0.70, 0.94
	mediumDelay, longDelay, mostDelay = 0.75, 2.25, 5.5

	streamDeviation = 3 // of an hour's count of tenders
	futureDeviation = 2 // the same in the teacher's futures
)

// lane is what drawing needs of a Lane, worked out once.
type lane struct {
	origin, destination Market
	// In native mode: the delivery window opens transit after the pickup window,
	// and grace before the planned arrival.
	linehaul, transit, grace soa.Ticks

	midpoint, scarcityFactor float64
	directCost, valueChange  Dollars
	distance, mostDeadhead   Miles
}

// earlyShare is the part of the linehaul after which the delivery window opens.
const earlyShare = 0.90

func (m *Model) compileLane(row Lane) lane {
	origin, destination := m.network.index[row.Origin], m.network.index[row.Destination]
	distance := row.Distance()
	linehaul := Hours(distance / linehaulMPH)
	transit := (plannedLoading + Hours(earlyShare*linehaul)).Ticks()
	return lane{
		origin: origin, destination: destination,
		linehaul: linehaul.Ticks(), transit: transit, grace: (plannedLoading + linehaul).Ticks() - transit,
		midpoint:       float64(row.RateMidpoint),
		scarcityFactor: 0.9 + float64(0.1*row.Scarcity),
		directCost:     m.directCost(distance),
		valueChange:    m.valueChange(origin, destination),
		distance:       distance,
		mostDeadhead:   min(max(Miles(0.18*distance)+30, 45), 220),
	}
}

func (l *lane) price(noise, waveFactor float64) Dollars {
	return Dollars(l.midpoint * noise * l.scarcityFactor * waveFactor)
}

// describe fills in what a drawn tender takes from its lane and wave.
func (m *Model) describe(t *Tender, index int, p *phase) {
	l, row := &m.lanes[index], &m.network.lanes[index]
	t.Origin, t.Destination, t.Distance, t.DirectCost = l.origin, l.destination, l.distance, l.directCost
	t.Scarcity, t.Tons, t.PriceFactor = row.Scarcity, row.Tons, p.priceFactor(l.origin, l.destination)
}
