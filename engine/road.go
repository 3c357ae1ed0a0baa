package engine

import (
	"freightbid/internal/fault"
	"freightbid/internal/road"
)

// Road makes a scenario one of the road model, which is beyond the paper. Trucks stand
// at places on a map, drive empty to their pickups, and hold sequences of booked loads.
type Road struct {
	Reach  Miles // the longest empty move
	Effort int   // of the planner; at zero a load stays with the truck that it was booked on

	// A drawn tender that has no lane of its own pays so much a load and a mile.
	PricePerLoad, PricePerMile Dollars
	// These hold unless the scenario's [Distributions] replace them.
	PriceSigma float64 // of the lognormal factor on a price
	MeanLead   Hours   // from a tender until its pickup window opens
}

// DefaultRoad returns the settings of the scenario otr.
func DefaultRoad() *Road {
	return &Road{Reach: 400, Effort: road.DefaultEffort, PricePerLoad: 300, PricePerMile: 1.90, PriceSigma: 0.2, MeanLead: 84}
}

func (r *Road) clone() *Road {
	if r == nil {
		return nil
	}
	c := *r
	return &c
}

func (s *Scenario) validateRoad() error {
	const longestLead = 1_000
	if s.TerminalWeight != 0 {
		return fault.Inputf("terminal_value_weight is %v, but the road model has no terminal value", s.TerminalWeight)
	}
	if d := s.Distributions; d != nil && len(d.DeadheadMiles) > 0 {
		return fault.Inputf("distributions has pickup_deadhead_miles, but the road model takes empty miles from the map")
	}
	return firstError(
		within("max_deadhead_miles", s.Road.Reach, 0, road.MaxReach),
		within("replan_effort", s.Road.Effort, 0, road.MaxEffort),
		within("price_per_load", s.Road.PricePerLoad, 0, maxFactor),
		within("price_per_mile", s.Road.PricePerMile, 0, maxFactor),
		within("price_sigma", s.Road.PriceSigma, 0, 2),
		within("mean_lead_hours", s.Road.MeanLead, 0, longestLead),
	)
}

// enterRoad readies a model whose scenario has a [Road].
func (m *Model) enterRoad() (err error) {
	refuse := func(flag, reason string) error {
		return fault.Inputf("%s does not apply to the road model, %s", flag, reason)
	}
	switch o := m.options; {
	case o.Mode == Reference:
		return refuse("--mode reference", "which the Python reference lacks")
	case o.Dispatch == FreeDispatch:
		return refuse("--dispatch free", "whose planner chooses the truck and may change it")
	case o.NoPickupReach:
		return refuse("--disable-pickup-reach", "which takes empty miles from the map")
	case o.NoTimeWindows:
		return refuse("--disable-time-windows", "whose bookings are promises to meet them")
	}
	m.options.HOS = FMCSA
	if m.network.atlas == nil {
		m.network, err = m.network.WithPlaces(nil)
	}
	return err
}

// OnRoad reports whether the scenario is one of the road model.
func (m *Model) OnRoad() bool { return m.scenario.Road != nil }

// NeedMarkets returns an error in the road model. what names something that holds only
// for the benchmark's markets.
func (m *Model) NeedMarkets(what string) error {
	if m.scenario.Road != nil {
		return fault.Inputf("%s holds only for the benchmark's markets, where a truck takes loads where it stands; %q is a scenario of the road model", what, m.scenario.Key)
	}
	return nil
}

func (m *Model) emptyCost(miles Miles) Dollars {
	return Dollars(Dollars(miles) * m.scenario.CostPerMile)
}
