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
const milesPerHourFree = 1

func (p *Plan) worthAt(place soa.Market, free soa.Hours) float64 {
	worth := -milesPerHourFree * float64(max(free-p.now, 0))
	if p.Values != nil {
		worth += float64(p.Values.Weight * p.Values.Place[place])
	}
	return worth
}

func (p *Plan) worth(t *soa.Truck) float64 { return p.worthAt(t.Market, t.Free) }
