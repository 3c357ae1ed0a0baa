package policy

import (
	"freightbid/engine"
	"freightbid/internal/road"
)

// RoadPrices returns, for a net of the road model, what its planner follows, and what it takes
// a tender to cost in the hours and the place of its truck when no horizon is in sight.
func (v *ValueNet) RoadPrices(model *engine.Model) (*road.Values, func(*engine.Tender) engine.Dollars) {
	player := v.road.Player(model)
	return player.PlanValues(), player.Lasting
}
