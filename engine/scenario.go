package engine

import (
	"fmt"
	"maps"
	"slices"

	"freightbid/internal/fault"
	"freightbid/soa"
)

// Scenario is one regime of demand, capacity and rewards.
type Scenario struct {
	Key  string // as the command line names it, such as "tight"
	Name string // as result tables name it

	HorizonHours  int
	LoadsPerHour  float64
	FleetSize     int // K
	CostPerMile   Dollars
	FixedLoadCost Dollars
	ValueScale    Dollars // σ

	Penalty        Dollars // ρ, for accepting a tender that no truck can serve
	TerminalWeight float64 // ω
	Waves          *Waves  // nil for none

	// The benchmark has none of these. The checksum of a built-in configuration is that
	// of its JSON, and stored folders hold it, so they stay out of JSON when zero.
	TruckDayCost  Dollars        `json:",omitempty"` // of each truck for every 24 hours of the horizon
	Arrivals      Arrivals       `json:",omitempty"`
	Distributions *Distributions `json:",omitempty"`
	Start         Start          `json:",omitempty"` // of a drawn fleet
	// The hours at the start and at the end of the horizon that rates leave out; see [Totals].
	WarmUp, CoolDown Hours `json:",omitempty"`
	Road             *Road `json:",omitempty"` // nil for the benchmark's markets
}

func (s *Scenario) countsAll() bool { return s.WarmUp == 0 && s.CoolDown == 0 }

// countedHours is the time between warm-up and cool-down.
func (s *Scenario) countedHours() Hours { return Hours(s.HorizonHours) - s.WarmUp - s.CoolDown }

// Waves is a schedule of demand and prices that repeats.
type Waves struct {
	Period Hours
	// The factors at hours that no segment covers. Set them to 1 for no change.
	DefaultArrival, DefaultPrice float64
	Segments                     []Segment // the first that covers an hour applies
}

// Segment is the part [Start, End) of a period. Its maps are by market name, and
// a market they omit has the factor 1.
type Segment struct {
	Start, End                      Hours
	Arrival, Price                  float64 // set them to 1 for no change
	OriginWeight, DestinationWeight map[string]float64
	OriginPrice, DestinationPrice   map[string]float64
}

// clone returns a copy that shares nothing with w, or nil for nil.
func (w *Waves) clone() *Waves {
	if w == nil {
		return nil
	}
	c := *w
	c.Segments = slices.Clone(w.Segments)
	for i := range c.Segments {
		s := &c.Segments[i]
		s.OriginWeight, s.DestinationWeight = maps.Clone(s.OriginWeight), maps.Clone(s.DestinationWeight)
		s.OriginPrice, s.DestinationPrice = maps.Clone(s.OriginPrice), maps.Clone(s.DestinationPrice)
	}
	return &c
}

// Validate reports the first value out of range, by its key in a scenario file.
func (s *Scenario) Validate() error {
	err := firstError(
		within("horizon_hours", s.HorizonHours, 1, MaxHorizonHours),
		within("loads_per_hour", s.LoadsPerHour, 0, MaxLoadsPerHour),
		within("fleet_size", s.FleetSize, 0, soa.MaxTrucks),
		within("base_cost_per_mile", s.CostPerMile, 0, MaxDollars),
		within("fixed_load_cost", s.FixedLoadCost, 0, MaxDollars),
		within("truck_day_cost", s.TruckDayCost, 0, MaxDollars),
		within("value_scale_dollars", s.ValueScale, 0, MaxDollars),
		within("service_failure_penalty_dollars", s.Penalty, 0, MaxDollars),
		within("terminal_value_weight", s.TerminalWeight, 0, maxFactor),
		within("arrivals", int(s.Arrivals), 0, int(PoissonArrivals)),
		within("start", int(s.Start), 0, int(StaggeredStart)),
		within("warm_up_hours", s.WarmUp, 0, MaxHorizonHours),
		within("cool_down_hours", s.CoolDown, 0, MaxHorizonHours),
	)
	if err == nil && s.countedHours() <= 0 {
		return fault.Inputf("a warm-up of %v hours and a cool-down of %v leave nothing of the horizon of %d; shorten them, or lengthen it",
			s.WarmUp, s.CoolDown, s.HorizonHours)
	}
	if err == nil && s.Distributions != nil {
		if err := s.Distributions.validate(); err != nil {
			return fmt.Errorf("distributions: %w", err)
		}
	}
	if err == nil && s.Road != nil {
		err = s.validateRoad()
	}
	if err == nil && s.Waves != nil {
		if err := s.Waves.validate(); err != nil {
			return fmt.Errorf("demand_wave_schedule: %w", err)
		}
	}
	return err
}

func (w *Waves) validate() error {
	factor := func(name string, x float64) error { return within(name, x, -maxFactor, maxFactor) }
	err := firstError(
		within("period_hours", w.Period, 0.001, soa.MaxHour),
		factor("default_multiplier", w.DefaultArrival),
		factor("default_price_multiplier", w.DefaultPrice),
		within("the number of segments", len(w.Segments), 0, maxSegments),
	)
	if err != nil {
		return err
	}
	for i, s := range w.Segments {
		errs := []error{
			within("start_hour", s.Start, 0, soa.MaxHour),
			within("end_hour", s.End, s.Start, soa.MaxHour),
			factor("multiplier", s.Arrival),
			factor("price_multiplier", s.Price),
		}
		for _, factors := range []map[string]float64{s.OriginWeight, s.DestinationWeight, s.OriginPrice, s.DestinationPrice} {
			for _, market := range slices.Sorted(maps.Keys(factors)) {
				errs = append(errs, factor(fmt.Sprintf("a multiplier of market %q", market), factors[market]))
			}
		}
		if err := firstError(errs...); err != nil {
			return fault.Inputf("segment %d: %w", i+1, err)
		}
	}
	return nil
}
