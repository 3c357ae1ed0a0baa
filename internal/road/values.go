package road

import "freightbid/soa"

// Values say what a truck is worth for standing in each place, in the miles that it would
// be worth driving. With them the planner takes the truck that is least missed.
type Values struct {
	Place  []float64
	Weight float64 // of them all
}

// milesPerHourFree is what a truck loses in worth for each hour until it is free. So of two
// trucks the planner takes the one that would wait less, and keeps the other for a nearer date.
const milesPerHourFree = 2

// milesPerHourOfWeek is what it loses for each hour of its 70 that is used. So the planner
// favours waits that are long enough for a restart.
const milesPerHourOfWeek = 1.5

func (p *Plan) worthAt(place soa.Market, free soa.Hours) float64 {
	worth := float64(-milesPerHourFree * float64(max(free-p.now, 0)))
	if p.Values != nil {
		worth += float64(p.Values.Weight * p.Values.Place[place])
	}
	return worth
}

func (p *Plan) worth(t *soa.Truck) float64 { return p.worthAt(t.Market, t.Free) }

// weekCost is the worth that a truck loses as the week at the end of its sequence changes.
func weekCost(was, is *soa.Truck) float64 {
	return float64(milesPerHourOfWeek * float64(is.Week-was.Week))
}

// delayCost is the worth lost as a tail of loads ends later than it did.
func delayCost(tail []stop, end *soa.Truck) float64 {
	return float64(milesPerHourFree * float64(end.Free-tail[len(tail)-1].after.Free))
}
