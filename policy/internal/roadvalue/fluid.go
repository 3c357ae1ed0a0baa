package roadvalue

import (
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/soa"
)

// fluid is a linear program in which trucks flow between zones, loaded or empty, and as many
// leave each zone as come to it. The dual of a zone's balance is a truck's value there.
// Softening each choice to a logistic curve makes the dual smooth.
type fluid struct {
	zones  []Zone
	loads  []arc
	moves  []arc   // empty
	margin float64 // the mean size of a load's
	duty   float64 // its mean hours
}

type arc struct {
	from, to    int
	gain, hours float64
	trucks      float64 // of an empty move that just pays
}

func newFluid(model *engine.Model, tenders []engine.Tender) *fluid {
	const degreesNorth, degreesEast = 1.5, 2
	f, network, zoneOf := new(fluid), model.Network(), map[[2]float64]int{}
	enter := func(m engine.Market) int {
		p, _ := network.Place(m)
		square := [2]float64{math.Floor(p.Latitude / degreesNorth), math.Floor(p.Longitude / degreesEast)}
		if _, known := zoneOf[square]; !known {
			zoneOf[square], f.zones = len(f.zones), append(f.zones, Zone{})
		}
		z := &f.zones[zoneOf[square]]
		z.Weight++
		z.Latitude += (p.Latitude - z.Latitude) / z.Weight
		z.Longitude += (p.Longitude - z.Longitude) / z.Weight
		return zoneOf[square]
	}
	for i := range tenders {
		t := &tenders[i]
		f.loads = append(f.loads, arc{from: enter(t.Origin), to: enter(t.Destination), gain: float64(t.Profit), hours: dutyHours(t)})
		f.margin += math.Abs(float64(t.Profit)) / float64(len(tenders))
		f.duty += dutyHours(t) / float64(len(tenders))
	}
	s, atlas := model.Scenario(), atlasOf(f.zones)
	for a, from := range f.zones {
		for b, to := range f.zones {
			if miles := atlas.Miles(soa.Market(a), soa.Market(b)); a != b && miles <= float64(s.Road.Reach) {
				f.moves = append(f.moves, arc{a, b, -miles * float64(s.CostPerMile), miles / road.MPH, math.Sqrt(from.Weight*to.Weight) / 2})
			}
		}
	}
	return f
}

// solve returns the zones with their values at a price for the hour, by Newton's method on the diagonal.
// trust multiplies them.
func (f *fluid) solve(hour, trust float64) []Zone {
	const rounds, damping, leastCurvature = 200, 0.8, 0.02
	width := max(f.margin/5, 1)
	value, surplus, slope := make([]float64, len(f.zones)), make([]float64, len(f.zones)), make([]float64, len(f.zones))
	lead := func(a *arc) float64 { return (a.gain - float64(hour*a.hours) + value[a.to] - value[a.from]) / width }
	send := func(a *arc, trucks, curvature float64) {
		surplus[a.to] += trucks
		surplus[a.from] -= trucks
		slope[a.to] += curvature
		slope[a.from] += curvature
	}
	for range rounds {
		clear(surplus)
		clear(slope)
		for i := range f.loads {
			odds := roughExp(min(lead(&f.loads[i]), 16))
			taken := odds / (1 + odds)
			send(&f.loads[i], taken, float64(taken*(1-taken))+leastCurvature)
		}
		for i := range f.moves {
			trucks := float64(f.moves[i].trucks * roughExp(min(lead(&f.moves[i]), 3)))
			send(&f.moves[i], trucks, trucks)
		}
		for z := range value {
			value[z] -= float64(width * min(max(damping*surplus[z]/slope[z], -1), 1))
		}
	}
	zones, mean := slices.Clone(f.zones), 0.0
	for z := range value {
		mean += f.zones[z].Weight * value[z] / float64(2*len(f.loads))
	}
	for z := range value {
		zones[z].Value = trust * (value[z] - mean)
	}
	return zones
}

// roughExp is (1 + x/16)^16, which is quick and has the same bits on every processor.
func roughExp(x float64) float64 {
	y := max(1+float64(x/16), 0)
	for range 4 {
		y *= y
	}
	return float64(y)
}
