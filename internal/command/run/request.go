// Package run is "fbb run" and "fbb merge" below their flags: it plays a
// study into an output folder, saving each cell as it ends so that the run can be
// resumed or split into shards, and writes the tables, report and manifest.
package run

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/command/world"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/printtable"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/study"
)

// Command is the command that a run's folder records, also when merged.
const Command = "run"

// Request is a run to be made.
type Request struct {
	World     *world.World
	Scenarios []config.Scenario
	Preset    config.Preset
	// Plan has no Models, Instance or Progress: the request supplies them.
	Plan study.Plan
	// PolicyFields describe the plan's Settings and the users' policies, for the
	// identity and the manifest.
	PolicyFields folder.Object
	Trace        bool
	Timeline     bool // needs Trace
	Shard        journal.Shard
}

// Run is a request that has been checked.
type Run struct {
	Request
	layout layout
}

// Check compiles the scenarios and checks the plan.
func (request Request) Check() (*Run, error) {
	r, w := &Run{Request: request}, request.World
	r.layout = layout{
		Mode: w.Options.Mode, FirstSeed: r.Plan.FirstSeed, SeedCount: r.Plan.SeedCount,
		Trace: r.Trace, Timeline: r.Timeline, OwnLoadIDs: w.Tenders != "",
	}
	l := &r.layout
	for _, s := range r.Scenarios {
		model, err := w.Model(s.Scenario)
		if err != nil {
			return nil, err
		}
		r.Plan.Models = append(r.Plan.Models, model)
		l.Scenarios = append(l.Scenarios, scenario{
			s.Key, s.Name, s.HorizonHours, s.LoadsPerHour * w.Options.Scale, s.CostPerMile, s.FixedLoadCost, s.ValueScale,
		})
		l.HasPenalty, l.HasTerminalValue = l.HasPenalty || s.HasPenalty, l.HasTerminalValue || s.HasTerminalWeight
		l.LegalHours = model.Rules().FMCSA
		l.HasTruckCost = l.HasTruckCost || s.TruckDayCost != 0
	}
	l.HasDeadline = r.Plan.Settings.Deadline > 0
	var err error
	if l.Entries, err = r.Plan.Entries(); err != nil {
		return nil, err
	}
	r.World = w.ForPlan(&r.Plan)
	l.Facts = r.facts()
	return r, nil
}

// Cells returns the number of cells in the whole run.
func (r *Run) Cells() int { return r.layout.Cells() }

// Identity returns all that decides the run's results, for [folder.Options].
func (r *Run) Identity() folder.Object {
	var keys []string // their order is that of the rows
	for _, s := range r.Scenarios {
		keys = append(keys, s.Key)
	}
	return r.Shard.Identity(slices.Concat(r.World.Identity(r.Scenarios...), folder.Object{{Key: "scenario_order", Value: keys}}, r.choices()))
}

// choices are the fields that the identity and the manifest share.
func (r *Run) choices() folder.Object {
	bands, thresholds, budgets := []engine.Dollars{}, []int{}, []int{}
	for _, e := range r.layout.Entries {
		if e.Traits.Has(policy.ByBand) {
			bands, thresholds = include(bands, e.Band), include(thresholds, e.ScarcityThreshold)
		}
		if e.Traits.Has(policy.ByBudget) {
			budgets = include(budgets, e.Budget)
		}
	}
	var loadLimit *int
	if r.Plan.LoadLimit > 0 {
		loadLimit = &r.Plan.LoadLimit
	}
	var timeline folder.Object // absent unless set, as in the folders of earlier releases
	if r.Timeline {
		timeline = folder.Object{{Key: "timeline", Value: true}}
	}
	return slices.Concat(folder.Object{
		{Key: "first_seed", Value: r.Plan.FirstSeed},
		{Key: "seed_count", Value: r.Plan.SeedCount},
		{Key: "evaluated_policies", Value: r.policyNames()},
		{Key: "cascade_bands_dollars", Value: bands},
		{Key: "scarcity_thresholds", Value: thresholds},
		{Key: "rollout_budgets", Value: budgets},
		{Key: "eval_load_limit", Value: loadLimit},
		{Key: "trace", Value: r.Trace},
	}, timeline, r.PolicyFields)
}

func include[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

func (r *Run) policyNames() []string {
	var names []string
	for _, spec := range r.Plan.Policies {
		names = append(names, spec.Name)
	}
	return names
}

func (r *Run) manifest() folder.Object {
	cascade := r.World.Config.Cascade
	return slices.Concat(r.World.Manifest(r.Scenarios...), folder.Object{
		{Key: "preset", Value: r.Preset.Name},
		{Key: "preset_description", Value: r.Preset.Description},
		{Key: "seed_pairs", Value: r.seedPairs()},
		{Key: "policies", Value: slices.DeleteFunc(r.policyNames(), func(name string) bool { return name == cascade })},
		{Key: "cascade_policy", Value: cascade},
	}, r.choices(), folder.Object{
		{Key: "workers", Value: r.Plan.Workers},
		{Key: "notes", Value: []string{
			"Drawn tenders are synthetic, from the network that this manifest names.",
			"The rollout teacher is a finite, stochastic lookahead, and no ceiling.",
			"Latency is the time inside a policy, in this Go engine on the CPU above.",
		}},
	})
}

// seedPairs lists the seeds as the reference does, unless they would swamp the
// manifest; first_seed and seed_count always give them.
func (r *Run) seedPairs() []folder.Object {
	const most = 10_000
	if r.Plan.SeedCount > most {
		return nil
	}
	pairs := make([]folder.Object, r.Plan.SeedCount)
	for i := range pairs {
		seed := r.Plan.FirstSeed + 2*uint64(i)
		pairs[i] = folder.Object{{Key: "train_seed", Value: seed}, {Key: "eval_seed", Value: seed + 1}}
	}
	return pairs
}

func (r *Run) facts() []fact {
	w, p := r.World, &r.Plan
	disabled, teacher := strings.Join(w.DisabledFeatures(), ", "), p.Settings.Teacher
	facts := []fact{
		{world.DeparturesLabel, strings.Join(w.Departures(r.Scenarios...), ", "), true},
		{"Benchmark", fmt.Sprintf("%s, from %s, preset %s", w.Config.BenchmarkVersion, w.Config.Path, r.Preset.Name), false},
		{"Network", w.Network.Name(), true},
		{"Tenders", w.Tenders, false},
		{"Fleet", w.Fleet, false},
		{"Mode", w.Options.Mode.String(), true},
		{"Draws", w.DescribeDraws(r.Scenarios), true},
		{"Scale", fmt.Sprint(w.Options.Scale), false},
		{"Disabled", cmp.Or(disabled, "nothing"), false},
		{"Seeds", fmt.Sprintf("%s, from %d (training) and %d (scoring) in steps of 2", printtable.Counted(p.SeedCount, "pair"), p.FirstSeed, p.FirstSeed+1), false},
		{"Teacher", fmt.Sprintf("%s of %d h at %v tenders an hour", printtable.Counted(teacher.Replications, "future"), teacher.Hours, teacher.Rate), false},
		{"Labels", "up to " + printtable.Count(p.Settings.LabelLimit) + " for each stream", false},
	}
	if deadline := p.Settings.Deadline; deadline > 0 {
		facts = append(facts, fact{"Deadline", printtable.Duration(float64(deadline)) + " for value_rollout, whose results thus depend on this machine", true})
	}
	if p.LoadLimit > 0 {
		facts = append(facts, fact{"Scored", "the first " + printtable.Counted(p.LoadLimit, "tender") + " of each stream", true})
	}
	return slices.DeleteFunc(facts, func(f fact) bool { return f.Text == "" })
}
