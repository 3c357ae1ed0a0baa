package roadvalue

import (
	"math"

	"freightbid/engine"
)

// balance counts the trucks that the bookings bring to each part of the map, less those that
// they take away. The fluid program expects none to pile up, so where they do, one more is worth less.
type balance struct {
	*layout
	tendersADay float64
	net         [][]float64 // by period, and then by zone; nil for a period with no booking
}

const (
	periodHours = 6
	// A booking counts from so many periods before it, and for so many after.
	periodsBefore, periodsAfter = 12, 24
)

// fading weighs a booking by how many periods ago it lies, from −periodsBefore on.
var fading = func() (weights [periodsBefore + periodsAfter]float64) {
	const hoursBefore, hoursAfter = 45, 70
	for i := range weights {
		ago := float64((i - periodsBefore) * periodHours)
		weights[i] = roughExp(min(ago/hoursBefore, -ago/hoursAfter))
	}
	return weights
}()

func periodOf(hour float64) int { return int(max(hour, 0) / periodHours) }

func (b *balance) add(m engine.Market, hour, trucks float64) {
	if len(b.near) == 0 {
		return
	}
	period := periodOf(hour)
	b.net = append(b.net, make([][]float64, max(period+1-len(b.net), 0))...)
	if b.net[period] == nil {
		b.net[period] = make([]float64, len(b.near))
	}
	for _, n := range b.near[b.zoneOf[m]] {
		b.net[period][n.zone] += float64(trucks * n.weight)
	}
}

// at is the surplus of trucks around a place and an hour, over the root of its tenders a day,
// which is the scale on which chance moves it.
func (b *balance) at(m engine.Market, hour float64) (surplus float64) {
	const leastTenders = 2
	if len(b.net) == 0 {
		return 0
	}
	zone, latest := b.zoneOf[m], periodOf(hour)+periodsBefore
	for i, weight := range &fading {
		if period := latest - i; period >= 0 && period < len(b.net) && b.net[period] != nil {
			surplus += float64(weight * b.net[period][zone])
		}
	}
	return surplus / math.Sqrt(float64(b.tendersADay*b.freight[zone])+leastTenders)
}
