// Package study plays policies on scenarios and seeds under common random
// numbers, and summarises the results.
//
// A [Plan] has one [Cell] for each scenario and seed pair, and in each cell one
// [Run] for each [Entry]. [Plan.Run] returns them all; [Plan.Stream] hands them
// over one by one, for studies that outgrow memory. Apart from timings, results
// never depend on the number of workers.
package study

import (
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/policy"
)

// MaxSeedCount is the most seed pairs that a plan may have.
const MaxSeedCount = 100_000_000

// Plan says what to play.
type Plan struct {
	// Models are the scenarios, all in one mode.
	Models []*engine.Model
	// Labels, if not nil, tell the models apart in place of their scenarios' names.
	Labels []string
	// Pair i, from 0, trains on FirstSeed + 2i and is scored on the seed after that.
	FirstSeed uint64
	SeedCount int

	Policies []policy.Spec
	Settings policy.Settings // the plan sets both of its Workers

	// A policy with the trait ByBand runs once for each band and threshold, and
	// one with ByBudget once for each budget.
	Bands              []engine.Dollars // β
	ScarcityThresholds []int            // κ; the paper's if empty
	Budgets            []int            // [policy.DefaultBudget] if empty

	// LoadLimit ends each scored stream after that many tenders; zero is no limit.
	LoadLimit int
	// Instance, if not nil, supplies what a cell is scored on, in place of the
	// instance that its evaluation seed draws. Goroutines call it at once.
	Instance func(model *engine.Model, evalSeed uint64) (engine.Instance, error)

	// Days makes each run keep [engine.Result.Days].
	Days bool
	// Apart plays one entry on one model at a time, with only its seeds side by side, so
	// that a run's time and memory are its own. A sink then sees a cell once for each entry.
	Apart bool

	Workers int // goroutines; zero is one for each core
	// Progress, if not nil, hears that done of total units of work are finished.
	// Goroutines call it at once.
	Progress func(done, total int)
	// Playing, if not nil, hears of each episode as it begins, in the same way.
	Playing func(what string)
}

// Entry is one contestant: a policy, or one variant of it.
type Entry struct {
	Policy string
	Traits policy.Traits // they say which fields of the variant apply
	policy.Variant
}

// Cells returns the number of cells. They are numbered by scenario, then seed.
func (p *Plan) Cells() int { return len(p.Models) * p.SeedCount }

func (p *Plan) label(model int) string {
	if p.Labels != nil {
		return p.Labels[model]
	}
	return p.Models[model].Scenario().Name
}

// Entries checks the plan and lists its entries: the policies in order, each by
// rising band, threshold and budget.
func (p *Plan) Entries() ([]Entry, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	var entries []Entry
	for _, spec := range p.Policies {
		bands, thresholds, budgets := []engine.Dollars{0}, []int{0}, []int{0}
		if spec.Traits.Has(policy.ByBand) {
			if len(p.Bands) == 0 {
				return nil, fault.Inputf("policy %s runs once for each cascade band, but there is none", spec.Name)
			}
			bands, thresholds = distinct(p.Bands, 0), distinct(p.ScarcityThresholds, policy.DefaultScarcityThreshold)
		}
		if spec.Traits.Has(policy.ByBudget) {
			budgets = distinct(p.Budgets, policy.DefaultBudget)
		}
		for _, band := range bands {
			for _, threshold := range thresholds {
				for _, budget := range budgets {
					variant := policy.Variant{Band: band, ScarcityThreshold: threshold, Budget: budget}
					entries = append(entries, Entry{spec.Name, spec.Traits, variant})
				}
			}
		}
	}
	return entries, nil
}

// distinct sorts values and drops repeats, or returns the fallback for none.
func distinct[T int | engine.Dollars](values []T, fallback T) []T {
	if len(values) == 0 {
		return []T{fallback}
	}
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

func (p *Plan) check() error {
	switch {
	case len(p.Models) == 0 || len(p.Policies) == 0:
		return fault.Inputf("%d scenarios and %d policies, expected at least one of each", len(p.Models), len(p.Policies))
	case p.SeedCount < 1 || p.SeedCount > MaxSeedCount:
		return fault.Inputf("%d seed pairs, expected 1 to %d", p.SeedCount, MaxSeedCount)
	case p.FirstSeed > engine.MaxSeed+1-2*uint64(p.SeedCount):
		return fault.Inputf("%d seed pairs from seed %d go past %d, the largest seed", p.SeedCount, p.FirstSeed, uint64(engine.MaxSeed))
	case p.LoadLimit < 0:
		return fault.Inputf("a load limit of %d, expected 0 or more", p.LoadLimit)
	case slices.ContainsFunc(p.Bands, func(band engine.Dollars) bool { return !(band >= 0) }):
		return fault.Inputf("cascade bands %v, expected 0 or more each", p.Bands)
	}
	names := map[string]bool{}
	for i, model := range p.Models {
		name := p.label(i)
		if names[name] {
			return fault.Inputf("two scenarios are named %q, so their results could not be told apart", name)
		}
		names[name] = true
		if model.Options().Mode != p.Models[0].Options().Mode {
			return fault.Inputf("scenario %q is not in the mode of the first", name)
		}
	}
	return p.checkPolicies()
}

func (p *Plan) checkPolicies() error {
	var names, sampling []string
	for _, spec := range p.Policies {
		if slices.Contains(names, spec.Name) {
			return fault.Inputf("policy %s is listed twice", spec.Name)
		}
		names = append(names, spec.Name)
		for _, model := range p.Models {
			if err := spec.Check(model); err != nil {
				return err
			}
		}
		if spec.Traits.Has(policy.Samples) {
			sampling = append(sampling, spec.Name)
		}
	}
	for _, model := range p.Models {
		if added := model.Network().AddedMarkets(); len(added) > 0 && len(sampling) > 0 {
			const shown = 5
			for i, name := range added {
				added[i] = states.Display(name)
			}
			return fault.Inputf("the network lacks %d of the markets in the tenders or fleet, such as %q, and these policies "+
				"draw tenders from the network: %s; choose others with --policies, or give a lane table that has those markets",
				len(added), added[:min(len(added), shown)], strings.Join(sampling, ", "))
		}
	}
	return nil
}
