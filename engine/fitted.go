package engine

import (
	"math"
	"slices"

	"freightbid/internal/fault"
	"freightbid/soa"
)

// MaxQuantiles bounds the length of [Quantiles].
const MaxQuantiles = 1_001

// Quantiles is a distribution, given by its values at evenly spaced probabilities
// from 0 to 1 and linear between them. One value is a constant, two are a uniform
// range, and five are the minimum, the quartiles and the maximum.
type Quantiles []float64

// at returns the value at a probability in [0, 1).
func (q Quantiles) at(u float64) float64 {
	place := float64(u * float64(len(q)-1))
	i := int(place)
	if i+1 >= len(q) {
		return q[i]
	}
	return q[i] + float64((place-float64(i))*(q[i+1]-q[i]))
}

// meanOr returns the mean, or a fallback if there are no quantiles.
func (q Quantiles) meanOr(fallback float64) float64 {
	switch len(q) {
	case 0:
		return fallback
	case 1:
		return q[0]
	}
	sum := -(q[0] + q[len(q)-1]) / 2
	for _, x := range q {
		sum += x
	}
	return sum / float64(len(q)-1)
}

// Distributions replaces the benchmark's distributions behind a tender, as with
// those of a carrier's log. An empty one stays the benchmark's. All are drawn
// independently.
type Distributions struct {
	PriceNoise Quantiles // a factor on the lane's rate
	// In hours: from the tender until the pickup window opens, and how long it is open.
	Lead, PickupWindow Quantiles
	// DeliverySlack is the hours from the [SoloArrival] until the delivery window
	// closes. Unlike the window's own time, it hardly grows with the distance.
	DeliverySlack Quantiles
	// DeliveryOpen is the hours for which the delivery window is open.
	DeliveryOpen  Quantiles
	DeadheadMiles Quantiles
	// In hours, in the yards.
	PickupDelay, DropoffDelay Quantiles
}

// SoloArrival is when a rested driver arrives who starts to load at a given hour:
// after the planned loading, the linehaul, and a rest whenever the drive clock runs out.
func SoloArrival(pickup, linehaul Hours) Hours {
	rests := max(0, Hours(math.Ceil(float64(linehaul/soa.DriveLimit)))-1)
	return pickup + plannedLoading + linehaul + Hours(rests*soa.Rest)
}

// Distribution is one member of [Distributions], with its key in a scenario file.
type Distribution struct {
	Key       string
	Quantiles *Quantiles
	Low, High float64 // the limits on its values
}

// All lists the members, in a fixed order.
func (d *Distributions) All() []Distribution {
	const longest = float64(soa.MaxDuration)
	return []Distribution{
		{"price_noise", &d.PriceNoise, 0, maxFactor},
		{"lead_hours", &d.Lead, 0, longest},
		{"pickup_window_hours", &d.PickupWindow, 0, longest},
		{"delivery_slack_hours", &d.DeliverySlack, -longest, longest},
		{"delivery_open_hours", &d.DeliveryOpen, 0, longest},
		{"pickup_deadhead_miles", &d.DeadheadMiles, 0, maxMiles},
		{"pickup_yard_delay_hours", &d.PickupDelay, 0, longest},
		{"dropoff_yard_delay_hours", &d.DropoffDelay, 0, longest},
	}
}

// clone returns a copy that shares nothing with d, or nil for nil.
func (d *Distributions) clone() *Distributions {
	if d == nil {
		return nil
	}
	c := *d
	for _, member := range c.All() {
		*member.Quantiles = slices.Clone(*member.Quantiles)
	}
	return &c
}

func (d *Distributions) validate() error {
	for _, member := range d.All() {
		q := *member.Quantiles
		if err := within("the number of quantiles of "+member.Key, len(q), 0, MaxQuantiles); err != nil {
			return err
		}
		for i, x := range q {
			if err := within("a quantile of "+member.Key, x, member.Low, member.High); err != nil {
				return err
			}
			if i > 0 && x < q[i-1] {
				return fault.Inputf("%s falls from %v to %v, expected quantiles in rising order", member.Key, q[i-1], x)
			}
		}
	}
	return nil
}
