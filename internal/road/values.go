package road

import "freightbid/soa"

// Values say what a truck is worth as it stands empty, in the miles that it would be worth
// driving. With them the planner takes the truck that is least missed, and not the nearest.
type Values struct {
	Place []float64
	Hour  float64 // of being free earlier
	Duty  float64 // of each hour left in the week
}

func (p *Plan) worthAt(place soa.Market, free soa.Hours) float64 {
	if p.Values == nil {
		return 0
	}
	return p.Values.Place[place] - float64(p.Values.Hour*min(float64(max(free-p.now, 0)), *kCap))
}

func (p *Plan) worth(t *soa.Truck) float64 {
	if p.Values == nil {
		return 0
	}
	return p.worthAt(t.Market, t.Free) - float64(p.Values.Duty*float64(t.Week))
}
