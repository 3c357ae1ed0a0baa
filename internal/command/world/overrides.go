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
	Start                   *engine.Start
	WarmUp, CoolDown        *engine.Hours
	ReplanEffort            *int
	MeanLead                *engine.Hours
	// KeepHorizon leaves a scenario its own horizon, whatever the span of a replayed log.
	KeepHorizon bool
}

func (o Overrides) apply(s config.Scenario) config.Scenario {
	s.FleetSize, s.HorizonHours = cmp.Or(o.FleetSize, s.FleetSize), cmp.Or(o.HorizonHours, s.HorizonHours)
	s.LoadsPerHour = cmp.Or(o.LoadsPerHour, s.LoadsPerHour)
	s.TruckDayCost = *cmp.Or(o.TruckDayCost, &s.TruckDayCost)
	s.Start = *cmp.Or(o.Start, &s.Start)
	// A scenario's own warm-up gives way to a horizon that it would leave too little of.
	const leastCounted = 72
	if o.HorizonHours != 0 && s.WarmUp+s.CoolDown+leastCounted > engine.Hours(s.HorizonHours) {
		s.WarmUp, s.CoolDown = 0, 0
	}
	s.WarmUp, s.CoolDown = *cmp.Or(o.WarmUp, &s.WarmUp), *cmp.Or(o.CoolDown, &s.CoolDown)
	if s.Road != nil {
		road := *s.Road
		road.Effort, road.MeanLead = *cmp.Or(o.ReplanEffort, &road.Effort), *cmp.Or(o.MeanLead, &road.MeanLead)
		s.Road = &road
	}
	return s
}
