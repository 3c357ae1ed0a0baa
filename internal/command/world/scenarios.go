package world

import (
	"fmt"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/io/config"
)

// describeScenarios returns scenarios as a run's manifest shows them: one JSON object
// with their keys in the order given.
func describeScenarios(scenarios []config.Scenario) folder.Object {
	object := folder.Object{}
	for _, s := range scenarios {
		object = append(object, folder.Field{Key: s.Key, Value: describeScenario(s)})
	}
	return object
}

// The reference prints three of the amounts as text, and so must we.
type scenarioManifest struct {
	Name           string          `json:"scenario"`
	HorizonHours   int             `json:"horizon_hours"`
	LoadsPerHour   float64         `json:"loads_per_hour"`
	FleetSize      int             `json:"fleet_size"`
	CostPerMile    string          `json:"base_cost_per_mile"`
	FixedLoadCost  string          `json:"fixed_load_cost"`
	ValueScale     string          `json:"value_scale_dollars"`
	Penalty        *engine.Dollars `json:"service_failure_penalty_dollars,omitempty"`
	TerminalWeight *float64        `json:"terminal_value_weight,omitempty"`
	Waves          *wavesManifest  `json:"demand_wave_schedule,omitempty"`
	// What goes beyond the benchmark is left out where it is not used.
	TruckDayCost  engine.Dollars `json:"truck_day_cost,omitempty"`
	Arrivals      string         `json:"arrivals,omitempty"`
	Distributions folder.Object  `json:"distributions,omitempty"`
	Start         string         `json:"start,omitempty"`
	WarmUp        engine.Hours   `json:"warm_up_hours,omitempty"`
	CoolDown      engine.Hours   `json:"cool_down_hours,omitempty"`
	Road          folder.Object  `json:"road,omitempty"`
}

type wavesManifest struct {
	Type           string            `json:"type,omitempty"`
	Period         engine.Hours      `json:"period_hours"`
	DefaultArrival float64           `json:"default_multiplier"`
	DefaultPrice   float64           `json:"default_price_multiplier"`
	Segments       []segmentManifest `json:"segments"`
}

type segmentManifest struct {
	Start             engine.Hours       `json:"start_hour"`
	End               engine.Hours       `json:"end_hour"`
	Arrival           float64            `json:"multiplier"`
	Price             float64            `json:"price_multiplier"`
	OriginWeight      map[string]float64 `json:"origin_state_multipliers,omitempty"`
	DestinationWeight map[string]float64 `json:"destination_state_multipliers,omitempty"`
	OriginPrice       map[string]float64 `json:"origin_price_multipliers,omitempty"`
	DestinationPrice  map[string]float64 `json:"destination_price_multipliers,omitempty"`
}

func describeScenario(s config.Scenario) scenarioManifest {
	cents := func(x engine.Dollars) string { return fmt.Sprintf("%.2f", x) }
	m := scenarioManifest{
		Name: s.Name, HorizonHours: s.HorizonHours, LoadsPerHour: s.LoadsPerHour, FleetSize: s.FleetSize,
		CostPerMile: cents(s.CostPerMile), FixedLoadCost: cents(s.FixedLoadCost), ValueScale: cents(s.ValueScale),
		TruckDayCost: s.TruckDayCost, WarmUp: s.WarmUp, CoolDown: s.CoolDown,
	}
	for _, setting := range config.RoadSettings(s.Road) {
		m.Road = append(m.Road, folder.Field(setting))
	}
	if s.Start != engine.RestedStart {
		m.Start = s.Start.String()
	}
	if s.Arrivals != engine.GaussianArrivals {
		m.Arrivals = s.Arrivals.String()
	}
	if s.Distributions != nil {
		for _, member := range s.Distributions.All() {
			if len(*member.Quantiles) > 0 {
				m.Distributions = append(m.Distributions, folder.Field{Key: member.Key, Value: *member.Quantiles})
			}
		}
	}
	if s.HasPenalty || s.Penalty != 0 {
		m.Penalty = &s.Penalty
	}
	if s.HasTerminalWeight || s.TerminalWeight != 0 {
		m.TerminalWeight = &s.TerminalWeight
	}
	if w := s.Waves; w != nil {
		m.Waves = &wavesManifest{s.WaveType, w.Period, w.DefaultArrival, w.DefaultPrice, make([]segmentManifest, len(w.Segments))}
		for i, segment := range w.Segments {
			m.Waves.Segments[i] = segmentManifest(segment)
		}
	}
	return m
}
