package config

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"freightbid/engine"
)

// builtIn returns a fresh copy of a version of the benchmark, or nil.
func builtIn(name string) *Config {
	var c *Config
	switch name {
	case "v0.2":
		c = versionTwo()
	case "v0.3", "":
		c = versionThree()
	case Road:
		c = roadModel()
	default:
		return nil
	}
	values, _ := json.Marshal(c) // plain, finite values
	c.SHA256 = fmt.Sprintf("%x", sha256.Sum256(values))
	return c
}

func versionTwo() *Config {
	regime := func(key string, loadsPerHour float64, trucks int, costPerMile, valueScale engine.Dollars, purpose string) Scenario {
		return Scenario{Purpose: purpose, Scenario: engine.Scenario{
			Key: key, Name: "freightbidbench_" + key + "_capacity", HorizonHours: 72, LoadsPerHour: loadsPerHour,
			FleetSize: trucks, CostPerMile: costPerMile, FixedLoadCost: 250, ValueScale: valueScale,
		}}
	}
	all := func() []string { return []string{"mild", "tight", "scarce"} }
	return &Config{
		Path:             "v0.2",
		BenchmarkVersion: "freightbidbench-v0.2",
		ScenarioVersion:  "scenario-v0.2.1",
		PolicySetVersion: "policy-set-v0.2.1",
		FirstSeed:        20260506,
		Scenarios: []Scenario{
			regime("mild", 12, 90, 2.95, 2400, "Trucks to spare: taking a load rarely costs a better one."),
			regime("tight", 14, 70, 3.10, 3000, "Trucks run short at times, so it pays to choose."),
			regime("scarce", 16, 55, 3.20, 3400, "Far more loads than trucks: every choice displaces another."),
		},
		Presets: []Preset{
			{Name: "smoke", Description: "A quick check: the first 250 tenders of one tight stream.",
				Scenarios: []string{"tight"}, SeedCount: 1, LabelLimit: 200, EvalLoadLimit: 250},
			{Name: "standard", Description: "Every scenario on three pairs of seeds.",
				Scenarios: all(), SeedCount: 3, LabelLimit: 600},
			{Name: "paper", Description: "Every scenario on ten pairs of seeds.",
				Scenarios: all(), SeedCount: 10, LabelLimit: 1200},
		},
		Policies:           []string{"reject_all", "accept_all_feasible", "myopic_margin", "bid_price", "surrogate_linear", "rollout_teacher"},
		Cascade:            "cascade_surrogate_rollout",
		CascadeBands:       []engine.Dollars{0, 100, 250, 500, 700, 900, 1200},
		RepresentativeBand: 500,
	}
}

// roadModel is beyond the paper; docs/road.md has the source of its figures.
func roadModel() *Config {
	const trucks = 500
	otr := func() []string { return []string{"otr"} }
	return &Config{
		Path: Road, BenchmarkVersion: "freightbid-road-v1", ScenarioVersion: "road-v1", PolicySetVersion: "road-policies-v1",
		FirstSeed: 20260506,
		Scenarios: []Scenario{{
			Purpose: "An over-the-road carrier in the 48 states, offered one load for each truck and day.", HasPenalty: true,
			Scenario: engine.Scenario{
				Key: "otr", Name: "otr", HorizonHours: 35 * 24, LoadsPerHour: trucks / 24.0, FleetSize: trucks,
				CostPerMile: 1.55, TruckDayCost: 200, ValueScale: 150, Penalty: 10, Arrivals: engine.PoissonArrivals,
				Start: engine.StaggeredStart, WarmUp: 5 * 24, CoolDown: 2 * 24, Road: engine.DefaultRoad(),
			},
		}},
		Presets: []Preset{
			{Name: "smoke", Description: "A quick check: one pair of seeds.", Scenarios: otr(), SeedCount: 1, LabelLimit: 200},
			{Name: "standard", Description: "Five pairs of seeds.", Scenarios: otr(), SeedCount: 5, LabelLimit: 200},
			{Name: "paper", Description: "Ten pairs of seeds.", Scenarios: otr(), SeedCount: 10, LabelLimit: 200},
		},
		Policies: []string{"accept_all_feasible", "myopic_margin", "bid_price", "value_policy"},
		Cascade:  "cascade_surrogate_rollout", RepresentativeBand: 500,
	}
}

// versionThree adds the paper's three reward layers: the service-failure
// penalty, the terminal fleet value and the daytime price premium.
func versionThree() *Config {
	c := versionTwo()
	c.Path = "v0.3"
	c.BenchmarkVersion, c.ScenarioVersion, c.PolicySetVersion = "freightbidbench-v0.3", "scenario-v0.3.2", "policy-set-v0.3.0"
	for i := range c.Scenarios {
		s := &c.Scenarios[i]
		s.Penalty, s.HasPenalty = 10, true
		s.TerminalWeight, s.HasTerminalWeight = 0.25, true
		s.WaveType = "price_premium_piecewise"
		s.Waves = &engine.Waves{Period: 24, DefaultArrival: 1, DefaultPrice: 1, Segments: []engine.Segment{
			{Start: 0, End: 8, Arrival: 1, Price: 1},
			{Start: 8, End: 16, Arrival: 1, Price: 1.5},
			{Start: 16, End: 24, Arrival: 1, Price: 1},
		}}
	}
	return c
}
