package config

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"freightbid/engine"
)

// File returns a scenario file that [Load] reads back with the same values.
func (c *Config) File() []byte {
	var scenarios, presets object
	for _, s := range c.Scenarios {
		scenarios.add(s.Key, scenarioObject(s))
	}
	for _, p := range c.Presets {
		presets.add(p.Name, presetObject(p))
	}
	var out bytes.Buffer
	writeValue(&out, object{
		{"benchmark_version", c.BenchmarkVersion},
		{"scenario_config_version", c.ScenarioVersion},
		{"policy_set_version", c.PolicySetVersion},
		{"default_first_seed", c.FirstSeed},
		{"scenarios", scenarios},
		{"presets", presets},
		{"policies", object{{"default", listOf(c.Policies)}, {"cascade", c.Cascade}}},
		{"cascade_bands_dollars", listOf(c.CascadeBands)},
		{"representative_cascade_band_dollars", c.RepresentativeBand},
	}, "\n")
	return append(out.Bytes(), '\n')
}

// Only returns the configuration with one scenario, which every preset then plays.
func (c *Config) Only(s Scenario) *Config {
	only := *c
	only.Scenarios, only.Presets = []Scenario{s}, slices.Clone(c.Presets)
	for i := range only.Presets {
		only.Presets[i].Scenarios = []string{s.Key}
		if !slices.Equal(c.Presets[i].Scenarios, only.Presets[i].Scenarios) {
			only.Presets[i].Description = "" // it spoke of other scenarios
		}
	}
	return &only
}

func scenarioObject(s Scenario) object {
	o := object{{"name", s.Name}}
	o.addIf(s.Purpose != "", "purpose", s.Purpose)
	for _, setting := range RoadSettings(s.Road) {
		o.add(setting.Key, setting.Value)
	}
	o = append(o, object{
		{"horizon_hours", s.HorizonHours}, {"loads_per_hour", s.LoadsPerHour}, {"fleet_size", s.FleetSize},
		{"base_cost_per_mile", s.CostPerMile}, {"fixed_load_cost", s.FixedLoadCost}, {"value_scale_dollars", s.ValueScale},
	}...)
	o.addIf(s.HasPenalty || s.Penalty != 0, "service_failure_penalty_dollars", s.Penalty)
	o.addIf(s.HasTerminalWeight || s.TerminalWeight != 0, "terminal_value_weight", s.TerminalWeight)
	o.addIf(s.TruckDayCost != 0, "truck_day_cost", s.TruckDayCost)
	o.addIf(s.Arrivals != engine.GaussianArrivals, "arrivals", s.Arrivals.String())
	o.addIf(s.Start != engine.RestedStart, "start", s.Start.String())
	o.addIf(s.WarmUp != 0, "warm_up_hours", s.WarmUp)
	o.addIf(s.CoolDown != 0, "cool_down_hours", s.CoolDown)
	if s.Distributions != nil {
		var distributions object
		for _, member := range s.Distributions.All() {
			distributions.addIf(len(*member.Quantiles) > 0, member.Key, listOf(*member.Quantiles))
		}
		o.add("distributions", distributions)
	}
	if s.Waves != nil {
		o.add("demand_wave_schedule", wavesObject(s.Waves, s.WaveType))
	}
	return o
}

func wavesObject(w *engine.Waves, label string) (o object) {
	var segments list
	for _, s := range w.Segments {
		segment := object{{"start_hour", s.Start}, {"end_hour", s.End}, {"multiplier", s.Arrival}, {"price_multiplier", s.Price}}
		segment.addFactors("origin_state_multipliers", s.OriginWeight)
		segment.addFactors("destination_state_multipliers", s.DestinationWeight)
		segment.addFactors("origin_price_multipliers", s.OriginPrice)
		segment.addFactors("destination_price_multipliers", s.DestinationPrice)
		segments = append(segments, segment)
	}
	o.addIf(label != "", "type", label)
	return append(o, object{
		{"period_hours", w.Period}, {"default_multiplier", w.DefaultArrival}, {"default_price_multiplier", w.DefaultPrice}, {"segments", segments},
	}...)
}

func presetObject(p Preset) (o object) {
	o.addIf(p.Description != "", "description", p.Description)
	o = append(o, object{{"scenarios", listOf(p.Scenarios)}, {"seed_count", p.SeedCount}, {"label_limit", p.LabelLimit}}...)
	o.addIf(p.EvalLoadLimit > 0, "eval_load_limit", p.EvalLoadLimit)
	return o
}

// A file is meant to be edited, so its keys keep their order, and a list of
// quantiles or a segment takes one line. Package json can do neither.
type (
	member struct {
		key   string
		value any
	}
	object []member
	list   []any
)

func (o *object) add(key string, value any) { *o = append(*o, member{key, value}) }

func (o *object) addIf(wanted bool, key string, value any) {
	if wanted {
		o.add(key, value)
	}
}

func (o *object) addFactors(key string, factors map[string]float64) {
	var byMarket object
	for _, market := range slices.Sorted(maps.Keys(factors)) {
		byMarket.add(market, factors[market])
	}
	o.addIf(factors != nil, key, byMarket)
}

func listOf[T any](items []T) (l list) {
	for _, item := range items {
		l = append(l, item)
	}
	return l
}

// writeValue starts each further line with newline, or stays on one if that is empty.
func writeValue(out *bytes.Buffer, value any, newline string) {
	switch v := value.(type) {
	case object:
		writeItems(out, "{}", len(v), newline, func(i int, newline string) {
			writeValue(out, v[i].key, "")
			out.WriteString(": ")
			writeValue(out, v[i].value, newline)
		})
	case list:
		if !slices.ContainsFunc(v, func(item any) bool { _, ok := item.(object); return ok }) {
			newline = ""
		}
		writeItems(out, "[]", len(v), newline, func(i int, _ string) { writeValue(out, v[i], "") })
	default:
		encoder := json.NewEncoder(out)
		encoder.SetEscapeHTML(false)
		if encoder.Encode(v) != nil {
			out.WriteString("null\n") // for NaN, which Load then refuses by its key
		}
		out.Truncate(out.Len() - len("\n"))
	}
}

func writeItems(out *bytes.Buffer, brackets string, n int, newline string, writeItem func(i int, newline string)) {
	inner := ""
	if newline != "" {
		inner = newline + "  "
	}
	out.WriteByte(brackets[0])
	for i := range n {
		if i == 0 {
			out.WriteString(inner)
		} else {
			out.WriteString("," + cmp.Or(inner, " "))
		}
		writeItem(i, inner)
	}
	if n > 0 {
		out.WriteString(newline)
	}
	out.WriteByte(brackets[1])
}
