package world

import (
	"cmp"

	"freightbid/engine"
	"freightbid/io/config"
)

// Overrides replace values of every scenario, before scaling. A zero leaves the
// scenario's own value; so does nil, where zero is a value that one may want.
type Overrides struct {
	FleetSize, HorizonHours int
	LoadsPerHour            float64
	TruckDayCost            *engine.Dollars
}

func (o Overrides) apply(s config.Scenario) config.Scenario {
	s.FleetSize, s.HorizonHours = cmp.Or(o.FleetSize, s.FleetSize), cmp.Or(o.HorizonHours, s.HorizonHours)
	s.LoadsPerHour = cmp.Or(o.LoadsPerHour, s.LoadsPerHour)
	s.TruckDayCost = *cmp.Or(o.TruckDayCost, &s.TruckDayCost)
	return s
}
