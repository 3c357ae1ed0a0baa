package config

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/sharedtest"
)

const sample = `{
  "benchmark_version": "b", "scenario_config_version": "s", "policy_set_version": "p", "default_first_seed": 7,
  "scenarios": {
    "night": {
      "name": "Nachtfahrt für zwei", "horizon_hours": 48.0, "loads_per_hour": 2.5, "fleet_size": 2,
      "base_cost_per_mile": 3, "fixed_load_cost": 1e2, "value_scale_dollars": 900, "_note": "a comment",
      "demand_wave_schedule": {"segments": [
        {"start_hour": 1, "end_hour": 5, "origin_state_multipliers": {"CA": 2, "Laredo": 3}}
      ]}
    }
  },
  "presets": {"standard": {"scenarios": ["night"], "seed_count": 1, "label_limit": 9}},
  "policies": {"default": ["bid_price"], "cascade": "cascade_surrogate_rollout"},
  "cascade_bands_dollars": [0, 50], "representative_cascade_band_dollars": 50
}`

func load(t *testing.T, name string) *Config {
	t.Helper()
	c, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestBuiltInsEqualThePublishedFiles(t *testing.T) {
	withoutProse := func(c *Config) *Config {
		c.Path, c.SHA256 = "", ""
		for i := range c.Scenarios {
			c.Scenarios[i].Purpose = ""
		}
		for i := range c.Presets {
			c.Presets[i].Description = ""
		}
		return c
	}
	for name, file := range map[string]string{"v0.2": "freightbidbench_v02_scenarios.json", "v0.3": "freightbidbench_v03_scenarios.json"} {
		got, want := withoutProse(load(t, name)), withoutProse(load(t, sharedtest.Path(t, "configs", file)))
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want)
		}
	}
	if c := load(t, sharedtest.Path(t, "configs", "freightbidbench_v04_scenarios.json")); len(c.Policies) != 8 {
		t.Errorf("v0.4 has the policies %v", c.Policies)
	}
}

func TestEveryWaveField(t *testing.T) {
	type factors = map[string]float64
	want := &engine.Waves{Period: 12, DefaultArrival: 0.8, DefaultPrice: 0.95, Segments: []engine.Segment{
		{Start: 2, End: 5, Arrival: 1.6, Price: 1.2, OriginWeight: factors{"13": 3, "06": 2}, DestinationPrice: factors{"13": 1.1}},
		{Start: 7, End: 10.5, Arrival: 0.5, Price: 1, DestinationWeight: factors{"48": 0.4}, OriginPrice: factors{"48": 0.9, "06": 1.4}},
	}}
	if got := load(t, sharedtest.Path(t, "configs", "waves.json")).Scenarios[0].Waves; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestSavedForms(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	want := engine.Scenario{
		Key: "night", Name: "Nachtfahrt für zwei", HorizonHours: 48, LoadsPerHour: 2.5, FleetSize: 2,
		CostPerMile: 3, FixedLoadCost: 100, ValueScale: 900,
		Waves: &engine.Waves{Period: 24, DefaultArrival: 1, DefaultPrice: 1, Segments: []engine.Segment{
			{Start: 1, End: 5, Arrival: 1, Price: 1, OriginWeight: map[string]float64{"06": 2, "Laredo": 3}},
		}},
	}
	for _, text := range []string{sample, "\ufeff" + sample, utf16, strings.ReplaceAll(sample, "\n", "\r\n"), strings.ReplaceAll(sample, "ü", "\xfc")} {
		if c, err := parse("c", []byte(text)); err != nil || !reflect.DeepEqual(c.Scenarios[0].Scenario, want) {
			t.Errorf("%.20q: %+v, %v", text, c, err)
		}
	}
}

var mistakes = []struct{ from, to, want string }{
	{`"fleet_size"`, `"fleet_sise"`, `c: line 5, column 84: scenarios.night: unknown key "fleet_sise"; did you mean "fleet_size"?`},
	{`"fleet_size": 2`, `"fleet_size": -2`, "line 5, column 98: scenarios.night.fleet_size: found -2, expected a whole number from 0 to"},
	{`"fleet_size": 2`, `"fleet_size": 2.5`, "found 2.5, expected a whole number"},
	{`"fleet_size": 2`, `"fleet_size": 1e12`, "expected a whole number from 0 to 10000000"},
	{`"fleet_size": 2`, `"fleet_size": "2"`, `found the text "2"`},
	{`"fleet_size": 2`, `"fleet_size": null`, "found null"},
	{`"fleet_size": 2,`, ``, `scenarios.night: the key "fleet_size" is missing`},
	{`"fleet_size": 2,`, `"fleet_size": 2`, `line 6, column 7: scenarios.night: found`},
	{`"_note"`, `"name"`, "line 6, column 84: scenarios.night.name: the key is repeated; it first appears on line 5"},
	{`1e2`, `NaN`, `line 6, column 51: scenarios.night.fixed_load_cost: found "NaN", expected a finite number`},
	{`1e2`, `1e999`, "found 1e999"},
	{`"end_hour": 5`, `"end_hour": 0.5`, "segments[0].end_hour: the segment closes at hour 0.5, before it opens at 1"},
	{`1, "end_hour": 5`, `30, "end_hour": 31`, "would never apply"},
	{`"Laredo"`, `"6"`, `market "06" is already listed`},
	{`["night"]`, `["nihgt"]`, `presets.standard.scenarios[0]: unknown scenario "nihgt"; did you mean "night"?`},
	{`[0, 50]`, `[50, 50]`, "50 is listed twice"},
	{`[0, 50]`, `[0, 50,]`, "found a comma before ']'"},
	{`[0, 50]`, strings.Repeat("[", 5000), "nested deeper than the limit"},
	{`"presets"`, "// sizes\n\"presets\"", "line 12, column 3: found a comment"},
	{"50\n}", "50", "the file ends"},
	{"50\n}", "50}}", "after the closing brace"},
	{sample, "", "line 1, column 1: the file ends"},
	{sample, "[]", "found a list, expected an object"},
}

func TestMistakesAreLocated(t *testing.T) {
	for _, m := range mistakes {
		if _, err := parse("c", []byte(strings.Replace(sample, m.from, m.to, 1))); !fault.IsInput(err) || !strings.Contains(err.Error(), m.want) {
			t.Errorf("%.30s:\n got %v\nwant %s", m.to, err, m.want)
		}
	}
	if _, err := parse("c", make([]byte, maxFileBytes+1)); !fault.IsInput(err) || !strings.Contains(err.Error(), "4 MiB") {
		t.Errorf("oversized file: %v", err)
	}
	if _, err := Load("v0.9"); !fault.IsInput(err) || !strings.Contains(err.Error(), "built-in v0.3") {
		t.Errorf("unknown name: %v", err)
	}
}

// FuzzParse holds that any bytes give an input error or scenarios fit to run.
func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	for _, m := range mistakes {
		f.Add([]byte(strings.Replace(sample, m.from, m.to, 1)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := parse("c", data)
		if err != nil {
			if !fault.IsInput(err) {
				t.Errorf("unmarked error: %v", err)
			}
			return
		}
		if _, err := json.Marshal(c.Scenarios); err != nil || c.Scenarios[0].Validate() != nil {
			t.Errorf("accepted %+v, %v", c, err)
		}
	})
}
