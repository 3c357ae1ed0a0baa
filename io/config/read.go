package config

import (
	"strings"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/soa"
)

const (
	maxScenarios = 1_000
	maxCount     = 1_000_000_000 // of seeds, labels and tenders
	maxFactor    = 1e6
)

func readConfig(n *node) *Config {
	n.allow("benchmark_version", "scenario_config_version", "policy_set_version", "default_first_seed", "seed_rule",
		"source_inputs", "scenarios", "presets", "policies", "cascade_bands_dollars", "representative_cascade_band_dollars")
	c := &Config{
		BenchmarkVersion:   n.required("benchmark_version").name(),
		ScenarioVersion:    n.required("scenario_config_version").name(),
		PolicySetVersion:   n.required("policy_set_version").name(),
		FirstSeed:          uint64(n.required("default_first_seed").whole(0, engine.MaxSeed-1)),
		Scenarios:          readScenarios(n.required("scenarios")),
		CascadeBands:       distinct(n.required("cascade_bands_dollars"), dollars),
		RepresentativeBand: dollars(n.required("representative_cascade_band_dollars")),
	}
	for _, preset := range named(n.required("presets")) {
		c.Presets = append(c.Presets, c.readPreset(preset))
	}
	policies := n.required("policies")
	policies.allow("default", "cascade")
	c.Policies = distinct(policies.required("default"), (*node).name)
	c.Cascade = policies.required("cascade").name()

	// These two describe the benchmark and decide nothing.
	n.optionalText("seed_rule")
	if inputs := n.optional("source_inputs"); inputs != nil {
		inputs.allow("lane_table", "state_imbalance_table")
		inputs.optionalText("lane_table")
		inputs.optionalText("state_imbalance_table")
	}
	return c
}

func dollars(n *node) engine.Dollars { return engine.Dollars(n.number(0, engine.MaxDollars)) }

// named returns the members of an object whose keys are used on the command line.
func named(n *node) []*node {
	entries := n.entries()
	if len(entries) == 0 || len(entries) > maxScenarios {
		n.fail("found %d entries, expected 1 to %d", len(entries), maxScenarios)
		return nil
	}
	for _, entry := range entries {
		if !isName(entry.key) || strings.Contains(entry.key, ",") {
			n.failAt(entry.keyOffset, "found the key %s, expected a name without commas", excerpt(entry.key))
		}
	}
	return entries
}

func readScenarios(n *node) []Scenario {
	var scenarios []Scenario
	keyOf := map[string]string{}
	for _, entry := range named(n) {
		s := readScenario(entry)
		if other, taken := keyOf[s.Name]; taken {
			entry.required("name").fail("scenario %q has the same name, so their results could not be told apart", other)
		}
		scenarios, keyOf[s.Name] = append(scenarios, s), s.Key
	}
	return scenarios
}

func readScenario(n *node) Scenario {
	n.allow(append(roadKeys(), "model", "name", "horizon_hours", "loads_per_hour", "fleet_size", "base_cost_per_mile", "fixed_load_cost",
		"value_scale_dollars", "service_failure_penalty_dollars", "terminal_value_weight", "demand_wave_schedule", "purpose",
		"truck_day_cost", "arrivals", "distributions", "start", "warm_up_hours", "cool_down_hours")...)
	s := Scenario{Purpose: n.optionalText("purpose"), Scenario: engine.Scenario{
		Key:           n.key,
		Name:          n.required("name").name(),
		HorizonHours:  n.required("horizon_hours").whole(1, engine.MaxHorizonHours),
		LoadsPerHour:  n.required("loads_per_hour").number(0, engine.MaxLoadsPerHour),
		FleetSize:     n.required("fleet_size").whole(0, soa.MaxTrucks),
		CostPerMile:   dollars(n.required("base_cost_per_mile")),
		FixedLoadCost: dollars(n.required("fixed_load_cost")),
		ValueScale:    dollars(n.required("value_scale_dollars")),
	}}
	if penalty := n.optional("service_failure_penalty_dollars"); penalty != nil {
		s.Penalty, s.HasPenalty = dollars(penalty), true
	}
	if weight := n.optional("terminal_value_weight"); weight != nil {
		s.TerminalWeight, s.HasTerminalWeight = weight.number(0, maxFactor), true
	}
	if waves := n.optional("demand_wave_schedule"); waves != nil {
		s.Waves, s.WaveType = readWaves(waves), waves.optionalText("type")
	}
	if cost := n.optional("truck_day_cost"); cost != nil {
		s.TruckDayCost = dollars(cost)
	}
	if arrivals := n.optional("arrivals"); arrivals != nil {
		var err error
		if s.Arrivals, err = engine.ParseArrivals(arrivals.text()); err != nil {
			arrivals.fail("%w", err)
		}
	}
	if distributions := n.optional("distributions"); distributions != nil {
		s.Distributions = readDistributions(distributions)
	}
	if start := n.optional("start"); start != nil {
		var err error
		if s.Start, err = engine.ParseStart(start.text()); err != nil {
			start.fail("%w", err)
		}
	}
	if warmUp := n.optional("warm_up_hours"); warmUp != nil {
		s.WarmUp = hours(warmUp, 0)
	}
	if coolDown := n.optional("cool_down_hours"); coolDown != nil {
		s.CoolDown = hours(coolDown, 0)
	}
	s.Road = readRoad(n)
	if err := s.Validate(); err != nil {
		n.fail("%w", err)
	}
	return s
}

// readDistributions returns nil if none is given, which keeps the benchmark's draws.
func readDistributions(n *node) *engine.Distributions {
	var keys []string
	d, given := new(engine.Distributions), false
	for _, member := range d.All() {
		keys = append(keys, member.Key)
		if child := n.optional(member.Key); child != nil {
			*member.Quantiles, given = readQuantiles(child, member.Low, member.High), true
		}
	}
	if n.allow(keys...); !given {
		return nil
	}
	return d
}

func readQuantiles(n *node, low, high float64) engine.Quantiles {
	if !n.isList() {
		return engine.Quantiles{n.number(low, high)}
	}
	var q engine.Quantiles
	for i, item := range n.list() {
		if q = append(q, item.number(low, high)); i > 0 && q[i] < q[i-1] {
			item.fail("found %v after %v, expected quantiles in rising order", q[i], q[i-1])
		}
	}
	if len(q) == 0 || len(q) > engine.MaxQuantiles {
		n.fail("found %d quantiles, expected 1 to %d", len(q), engine.MaxQuantiles)
	}
	return q
}

func readWaves(n *node) *engine.Waves {
	n.allow("type", "period_hours", "default_multiplier", "default_price_multiplier", "segments")
	w := &engine.Waves{Period: 24, DefaultArrival: factor(n, "default_multiplier"), DefaultPrice: factor(n, "default_price_multiplier")}
	if period := n.child("period_hours"); period != nil {
		w.Period = hours(period, 0.001)
	}
	if segments := n.optional("segments"); segments != nil {
		for _, segment := range segments.list() {
			w.Segments = append(w.Segments, readSegment(segment, w.Period))
		}
	}
	return w
}

func readSegment(n *node, period engine.Hours) engine.Segment {
	n.allow("start_hour", "end_hour", "multiplier", "price_multiplier", "origin_state_multipliers",
		"destination_state_multipliers", "origin_price_multipliers", "destination_price_multipliers")
	start, end := n.required("start_hour"), n.required("end_hour")
	s := engine.Segment{
		Start:             hours(start, 0),
		End:               hours(end, 0),
		Arrival:           factor(n, "multiplier"),
		Price:             factor(n, "price_multiplier"),
		OriginWeight:      marketFactors(n, "origin_state_multipliers"),
		DestinationWeight: marketFactors(n, "destination_state_multipliers"),
		OriginPrice:       marketFactors(n, "origin_price_multipliers"),
		DestinationPrice:  marketFactors(n, "destination_price_multipliers"),
	}
	if s.End < s.Start {
		end.fail("the segment closes at hour %v, before it opens at %v; write one that wraps around the period as two", s.End, s.Start)
	}
	if s.Start >= period {
		start.fail("the segment opens at hour %v, so it would never apply in a period of %v hours", s.Start, period)
	}
	return s
}

func hours(n *node, least float64) engine.Hours {
	return engine.Hours(n.number(least, float64(soa.MaxHour)))
}

// factor is 1 where the key is absent. It may be negative, because the
// benchmark floors the product of factors at zero and not each one.
func factor(n *node, key string) float64 {
	if child := n.child(key); child != nil {
		return child.number(-maxFactor, maxFactor)
	}
	return 1
}

func marketFactors(n *node, key string) map[string]float64 {
	if n = n.optional(key); n == nil {
		return nil
	}
	factors := map[string]float64{}
	for _, entry := range n.entries() {
		market := states.Market(entry.key)
		if _, repeated := factors[market]; repeated {
			entry.failAt(entry.keyOffset, "market %q is already listed under another spelling", market)
		}
		factors[market] = entry.number(-maxFactor, maxFactor)
	}
	return factors
}

func (c *Config) readPreset(n *node) Preset {
	n.allow("description", "scenarios", "seed_count", "label_limit", "eval_load_limit")
	p := Preset{
		Name:        n.key,
		Description: n.optionalText("description"),
		SeedCount:   n.required("seed_count").whole(1, maxCount),
		LabelLimit:  n.required("label_limit").whole(1, maxCount),
	}
	scenarios := n.required("scenarios")
	p.Scenarios = distinct(scenarios, func(item *node) string {
		if n.doc.err != nil {
			return "" // a suggestion is costly, and would not be shown
		}
		s, err := c.Scenario(item.text())
		if err != nil {
			item.fail("%w", err)
		}
		return s.Key
	})
	if len(p.Scenarios) == 0 {
		scenarios.fail("the list is empty, expected at least one scenario")
	}
	if limit := n.optional("eval_load_limit"); limit != nil {
		p.EvalLoadLimit = limit.whole(1, maxCount)
	}
	return p
}
