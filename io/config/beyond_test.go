package config

import (
	"reflect"
	"strings"
	"testing"

	"freightbid/engine"
)

// withKeys returns a scenario file whose one scenario has some more keys.
func withKeys(keys string) []byte {
	return []byte(`{"benchmark_version": "b", "scenario_config_version": "1", "policy_set_version": "1", "default_first_seed": 1,
"scenarios": {"a": {"name": "a", "horizon_hours": 24, "loads_per_hour": 1, "fleet_size": 2,
  "base_cost_per_mile": 2, "fixed_load_cost": 0, "value_scale_dollars": 100,
` + keys + `}},
"presets": {"standard": {"scenarios": ["a"], "seed_count": 1, "label_limit": 1}},
"policies": {"default": ["bid_price"], "cascade": "c"}, "cascade_bands_dollars": [0], "representative_cascade_band_dollars": 0}`)
}

// Stored folders have these in their identity, so a field that joins a scenario must not move them.
func TestBuiltInChecksumsAreTheReleasedOnes(t *testing.T) {
	for name, want := range map[string]string{
		"v0.3": "cad3f6e5fa645923db069639166931df28204eecb1ddf30838ed7e83b02e767c",
		"v0.2": "eaa0b840e25c79c0be2db3708cac25f225999e69a5d88b8b8f20cca5584e4d57",
	} {
		if got := builtIn(name).SHA256; got != want {
			t.Errorf("%s has the checksum %s, want %s", name, got, want)
		}
	}
}

func TestKeysBeyondTheBenchmark(t *testing.T) {
	c, err := parse("my.json", withKeys(`"truck_day_cost": 210.5, "arrivals": "poisson",
		"start": "staggered", "warm_up_hours": 6, "cool_down_hours": 1.5,
		"distributions": {"lead_hours": [0, 30, 200], "pickup_deadhead_miles": 40}`))
	if err != nil {
		t.Fatal(err)
	}
	s, want := c.Scenarios[0], &engine.Distributions{Lead: engine.Quantiles{0, 30, 200}, DeadheadMiles: engine.Quantiles{40}}
	if s.TruckDayCost != 210.5 || s.Arrivals != engine.PoissonArrivals || !reflect.DeepEqual(s.Distributions, want) {
		t.Errorf("got %+v with %+v", s, s.Distributions)
	}
	if s.Start != engine.StaggeredStart || s.WarmUp != 6 || s.CoolDown != 1.5 {
		t.Errorf("got a %v start, a warm-up of %v and a cool-down of %v", s.Start, s.WarmUp, s.CoolDown)
	}
	if c, err = parse("my.json", withKeys(`"distributions": {}`)); err != nil || c.Scenarios[0].Distributions != nil {
		t.Errorf("no distributions should keep the benchmark's draws: %v", err)
	}
	for keys, want := range map[string]string{
		`"arrivals": "poison"`:                      `did you mean "poisson"`,
		`"start": "stagered"`:                       `did you mean "staggered"`,
		`"warm_up_hours": 20, "cool_down_hours": 4`: "leave nothing of the horizon of 24",
		`"arrivals": 1`:                             "expected text",
		`"truck_day_cost": -1`:                      "line 4, column 19: scenarios.a.truck_day_cost",
		`"distributions": {"lead_hour": [1]}`:       `did you mean "lead_hours"`,
		`"distributions": {"lead_hours": [3, 2]}`:   "found 2 after 3, expected quantiles in rising order",
		`"distributions": {"lead_hours": []}`:       "found 0 quantiles",
		`"distributions": {"lead_hours": [-1]}`:     "expected a number from 0 to 10000",
		`"distributions": [1]`:                      "expected an object",
	} {
		if _, err := parse("my.json", withKeys(keys)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}
