// Package results reads output folders back, ours in any format or the Python
// reference's. [Open] finds any command's tables and manifest, and [ReadRuns] groups
// a run's table by scenario and policy.
package results

import (
	"cmp"
	"slices"

	"freightbid/internal/store/folder"
	"freightbid/policy"
)

// Runs is a run table, grouped into series.
type Runs struct {
	Dir      string
	Manifest folder.Object // nil if the folder has none that describes a run
	// Mode is "native" or "reference", or empty if the folder does not tell.
	Mode string
	// Series are in the order of the file.
	Series []*Series
	source *Folder
}

// Find returns a variant's series on a scenario, or nil.
func (t *Runs) Find(scenario string, variant Variant) *Series {
	for _, s := range t.Series {
		if s.Scenario == scenario && s.Variant == variant {
			return s
		}
	}
	return nil
}

// Policy returns the series of a policy that has no settings, or nil.
func (t *Runs) Policy(scenario, name string) *Series { return t.Find(scenario, Variant{Policy: name}) }

// Policies returns the names of the policies, in the order of the file.
func (t *Runs) Policies() []string {
	var names []string
	for _, s := range t.Series {
		if !slices.Contains(names, s.Policy) {
			names = append(names, s.Policy)
		}
	}
	return names
}

// Scenarios returns the scenarios' names: mild, tight, scarce, then others by name.
func (t *Runs) Scenarios() []string {
	var names []string
	for _, s := range t.Series {
		names = append(names, s.Scenario)
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(PaperRank(t.Key(a))-PaperRank(t.Key(b)), cmp.Compare(a, b)) })
	return slices.Compact(names)
}

// Key returns a scenario's short name, such as "tight".
func (t *Runs) Key(scenario string) string { return t.source.ScenarioKey(scenario) }

// First returns the table with only the first seeds of each series.
func (t *Runs) First(seeds int) *Runs {
	first := *t
	first.Series = make([]*Series, len(t.Series))
	for i, s := range t.Series {
		first.Series[i] = &Series{s.Scenario, s.Variant, s.Runs[:min(seeds, len(s.Runs))]}
	}
	return &first
}

// BestSimple returns whichever of accept-all, myopic and bid-price earns most on
// average on a scenario. All three must have played.
func (t *Runs) BestSimple(scenario string) *Series {
	best := t.Policy(scenario, policy.AcceptAllFeasible)
	for _, name := range []string{policy.MyopicMargin, policy.BidPrice} {
		if s := t.Policy(scenario, name); s.Mean(Profit) > best.Mean(Profit) {
			best = s
		}
	}
	return best
}
