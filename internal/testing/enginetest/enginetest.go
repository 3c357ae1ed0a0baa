// Package enginetest builds models for the tests of packages that lie below io,
// and so cannot use its readers.
package enginetest

import (
	"context"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/sharedtest"
)

// Published returns the benchmark's network, from ../shared.
func Published(t testing.TB) *engine.Network {
	t.Helper()
	var lanes []engine.Lane
	for _, r := range sharedtest.Rows(t, "data", "v1_usda_faf_mapped_lanes.csv") {
		lanes = append(lanes, engine.Lane{
			Origin: r["origin_state"], Destination: r["destination_state"],
			RateMidpoint: engine.Dollars(r.Float(t, "rate_midpoint")), Scarcity: r.Float(t, "scarcity_multiplier"),
			Tons: r.Float(t, "faf_tons_2024"), TonMiles: r.Float(t, "faf_tmiles_2024"),
		})
	}
	net := map[string]float64{}
	for _, r := range sharedtest.Rows(t, "data", "faf_state_imbalance_2024.csv") {
		net[r["state"]] = r.Float(t, "net_outbound_tons_2024")
	}
	return must(engine.NewNetwork("published", lanes, net))(t)
}

// Small returns a made-up network of three markets, with short and long lanes.
func Small(t testing.TB) *engine.Network {
	t.Helper()
	lane := func(origin, destination string, price engine.Dollars, tons, miles float64) engine.Lane {
		return engine.Lane{Origin: origin, Destination: destination, RateMidpoint: price, Scarcity: 1, Tons: tons, TonMiles: tons * miles / 1000}
	}
	lanes := []engine.Lane{
		lane("A", "A", 1800, 600, 110), lane("A", "B", 2600, 90, 420), lane("A", "C", 5200, 40, 1300),
		lane("B", "B", 1500, 150, 80), lane("B", "A", 1900, 70, 420), lane("C", "A", 4300, 30, 1300),
	}
	return must(engine.NewNetwork("small", lanes, map[string]float64{"A": 50, "B": -10, "C": -40}))(t)
}

// Scenario returns the v0.3 scenario "mild", "tight" or "scarce".
func Scenario(key string) engine.Scenario {
	s := map[string]engine.Scenario{
		"mild":   {LoadsPerHour: 12, FleetSize: 90, CostPerMile: 2.95, ValueScale: 2400},
		"tight":  {LoadsPerHour: 14, FleetSize: 70, CostPerMile: 3.10, ValueScale: 3000},
		"scarce": {LoadsPerHour: 16, FleetSize: 55, CostPerMile: 3.20, ValueScale: 3400},
	}[key]
	s.Key, s.Name = key, "freightbidbench_"+key+"_capacity"
	s.HorizonHours, s.FixedLoadCost, s.Penalty, s.TerminalWeight = 72, 250, 10, 0.25
	s.Waves = &engine.Waves{
		Period: 24, DefaultArrival: 1, DefaultPrice: 1,
		Segments: []engine.Segment{{Start: 8, End: 16, Arrival: 1, Price: 1.5}},
	}
	return s
}

// Model compiles a scenario, or fails the test.
func Model(t testing.TB, network *engine.Network, scenario engine.Scenario, options engine.Options) *engine.Model {
	t.Helper()
	return must(engine.NewModel(network, scenario, options))(t)
}

// Reference returns a v0.3 scenario on the published network in reference mode.
func Reference(t testing.TB, key string) *engine.Model {
	t.Helper()
	return Model(t, Published(t), Scenario(key), engine.Options{Mode: engine.Reference})
}

// Play plays an episode and returns its result and events, without their timings.
func Play(t testing.TB, instance engine.Instance, policy engine.Policy) (engine.Result, []engine.Event) {
	t.Helper()
	var events []engine.Event
	result := must(instance.Play(context.Background(), policy, func(e *engine.Event) error {
		events = append(events, *e)
		events[len(events)-1].Latency = 0
		return nil
	}))(t)
	result.Latency = engine.Latency{}
	return result, events
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
