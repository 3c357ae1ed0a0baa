package run

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/command/world"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/io/config"
	"freightbid/policy"
)

// Command is the command that a run's folder records, also when merged.
const Command = "run"

// BatchLatency says what the times of a batched policy mean.
const BatchLatency = "a batched policy's is the wait for its whole batch, which has a tender of each seed in play"

// Request is a run to be made.
type Request struct {
	Variant
	// Others are the further variants of --vary.
	Others []Variant
	Grid
	Preset config.Preset
}

// Run is a request that has been checked.
type Run struct{ Request }

// Check compiles the scenarios and checks the plan.
func (request Request) Check() (*Run, error) {
	r := &Run{request}
	r.Variants = append([]Variant{r.Variant}, r.Others...)
	for _, v := range r.Variants {
		for _, s := range v.Scenarios {
			model, err := v.World.Model(s.Scenario)
			if err != nil {
				return nil, err
			}
			r.Add(&v, s, model, s.Name)
		}
	}
	if err := r.Grid.Check(); err != nil {
		return nil, err
	}
	r.Variant = r.Variants[0]
	r.Layout.Facts = r.facts()
	return r, nil
}

// View returns the tables of the run.
func (r *Run) View() View { return &r.Layout }

// Into plays the cells that a folder, opened with the run's identity, does not
// hold yet, and finishes it. It returns a summary for the terminal.
func (r *Run) Into(ctx context.Context, out *folder.Folder, console Console) (string, error) {
	return r.Conduct(ctx, out, console, Work{Identity: r.Identity(), Manifest: r.manifest(), View: r.View()})
}

// Identity returns all that decides the run's results, for [folder.Options].
func (r *Run) Identity() folder.Object {
	var keys []string // their order is that of the rows
	for _, s := range r.Scenarios {
		keys = append(keys, s.Key)
	}
	return r.IdentityWith(append(folder.Object{{Key: "scenario_order", Value: keys}}, r.choices()...))
}

// choices are the fields that the identity and the manifest share.
func (r *Run) choices() folder.Object {
	bands, thresholds, budgets := []engine.Dollars{}, []int{}, []int{}
	for _, e := range r.Layout.Entries {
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
		{Key: "evaluated_policies", Value: r.PolicyNames()},
		{Key: "cascade_bands_dollars", Value: bands},
		{Key: "scarcity_thresholds", Value: thresholds},
		{Key: "rollout_budgets", Value: budgets},
		{Key: "eval_load_limit", Value: loadLimit},
		{Key: "trace", Value: r.Trace},
	}, timeline, r.PolicyFields)
}

func (r *Run) manifest() folder.Object {
	cascade := r.World.Config.Cascade
	return r.ManifestWith(slices.Concat(folder.Object{
		{Key: "preset", Value: r.Preset.Name},
		{Key: "preset_description", Value: r.Preset.Description},
		{Key: "seed_pairs", Value: r.seedPairs()},
		{Key: "policies", Value: slices.DeleteFunc(r.PolicyNames(), func(name string) bool { return name == cascade })},
		{Key: "cascade_policy", Value: cascade},
	}, r.choices(), r.latencyNote(), folder.Object{
		{Key: "workers", Value: r.Plan.Workers},
		{Key: "notes", Value: []string{
			"Drawn tenders are synthetic, from the network that this manifest names.",
			"The rollout teacher is a finite, stochastic lookahead, and no ceiling.",
			"Latency is the time inside a policy, in this Go engine on the CPU above.",
		}},
	}), r.Departures())
}

func (request *Request) latencyNote() folder.Object {
	if !request.Layout.has(policy.Batched) {
		return nil
	}
	return folder.Object{{Key: results.LatencyNoteKey, Value: "Of the times, " + BatchLatency + "."}}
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
	disabled, teacher := strings.Join(w.DisabledFeatures(), ", "), p.Settings.Teacher.For(p.Models[0])
	facts := []fact{
		{world.DeparturesLabel, strings.Join(r.Departures(), ", "), true},
		{"Benchmark", fmt.Sprintf("%s, from %s, preset %s", w.Config.BenchmarkVersion, w.Config.Path, r.Preset.Name), false},
		{"Network", w.Network.Name(), !slices.Contains(r.Layout.Varied, "data")},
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
	if r.Layout.has(policy.Batched) {
		facts = append(facts, fact{"Latency", BatchLatency, true})
	}
	if p.LoadLimit > 0 {
		facts = append(facts, fact{"Scored", "the first " + printtable.Counted(p.LoadLimit, "tender") + " of each stream", true})
	}
	return slices.DeleteFunc(facts, func(f fact) bool { return f.Text == "" })
}
