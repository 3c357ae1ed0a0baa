// Package runtable reads back the run table of an output folder, ours in any
// format or the Python reference's.
package runtable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
)

// Table is a run table, grouped into series.
type Table struct {
	Dir      string
	Manifest folder.Object // nil if the folder has none that describes a run
	// Mode is "native" or "reference", or empty if the folder does not tell.
	Mode string
	// Series are in the order of the file.
	Series []*Series
	keys   map[string]string // the manifest's short names of scenarios
}

// Variant is a policy with its settings, each empty if it has none.
type Variant struct{ Policy, Band, Threshold, Budget string }

// Cascade returns the cascade at a band and the paper's threshold.
func Cascade(band float64) Variant {
	return Variant{Policy: policy.Cascade, Band: Setting(band), Threshold: strconv.Itoa(policy.DefaultScarcityThreshold)}
}

// Setting spells a number as a Variant holds it: to the cent, which CSV keeps.
func Setting(x float64) string { return strconv.FormatFloat(stats.Round(x, 2), 'f', -1, 64) }

// String names the variant for people. It leaves the paper's κ unsaid.
func (v Variant) String() string {
	name := v.Policy
	if v.Policy == policy.Cascade {
		name = "cascade"
	}
	if v.Band != "" {
		name += " β=" + v.Band
	}
	if v.Threshold != "" && v.Threshold != Cascade(0).Threshold {
		name += " κ=" + v.Threshold
	}
	if v.Budget != "" {
		name += " budget " + v.Budget
	}
	return name
}

// SettingColumns returns the columns that tell a policy's variants apart.
func SettingColumns[R any](get func(*R) *Variant) []writetable.Column[R] {
	whole := func(text string) (int, bool) {
		n, err := strconv.Atoi(text)
		return n, err == nil
	}
	return writetable.Lift([]writetable.Column[Variant]{
		writetable.Float("cascade_band_dollars", "dollars", "the cascade's band, β; null for other policies", (*Variant).band),
		writetable.OptionalInt("scarcity_threshold", "trucks", "the cascade's threshold, κ; null for other policies",
			func(v *Variant) (int, bool) { return whole(v.Threshold) }),
		writetable.OptionalInt("rollout_budget", "futures", "a budgeted lookahead's work per decision; null for other policies",
			func(v *Variant) (int, bool) { return whole(v.Budget) }),
	}, get)
}

func (v *Variant) band() float64 {
	x, _ := strconv.ParseFloat(cmp.Or(v.Band, "NaN"), 64) // Setting wrote it
	return x
}

// Find returns a variant's series on a scenario, or nil.
func (t *Table) Find(scenario string, variant Variant) *Series {
	for _, s := range t.Series {
		if s.Scenario == scenario && s.Variant == variant {
			return s
		}
	}
	return nil
}

// Policy returns the series of a policy that has no settings, or nil.
func (t *Table) Policy(scenario, name string) *Series { return t.Find(scenario, Variant{Policy: name}) }

// Policies returns the names of the policies, in the order of the file.
func (t *Table) Policies() []string {
	var names []string
	for _, s := range t.Series {
		if !slices.Contains(names, s.Policy) {
			names = append(names, s.Policy)
		}
	}
	return names
}

// Scenarios returns the scenarios' names: mild, tight, scarce, then others by name.
func (t *Table) Scenarios() []string {
	var names []string
	for _, s := range t.Series {
		names = append(names, s.Scenario)
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(paperRank(a)-paperRank(b), cmp.Compare(a, b)) })
	return slices.Compact(names)
}

func paperRank(name string) int {
	keys := []string{"mild", "tight", "scarce"}
	for i, key := range keys {
		if name == fmt.Sprintf("freightbidbench_%s_capacity", key) {
			return i
		}
	}
	return len(keys)
}

// Key returns a scenario's short name, such as "tight".
func (t *Table) Key(scenario string) string {
	if key, ok := t.keys[scenario]; ok {
		return key
	}
	if key, ok := strings.CutPrefix(scenario, "freightbidbench_"); ok {
		return strings.TrimSuffix(key, "_capacity")
	}
	return scenario
}

// First returns the table with only the first seeds of each series.
func (t *Table) First(seeds int) *Table {
	first := *t
	first.Series = make([]*Series, len(t.Series))
	for i, s := range t.Series {
		first.Series[i] = &Series{s.Scenario, s.Variant, s.Runs[:min(seeds, len(s.Runs))]}
	}
	return &first
}

// BestSimple returns whichever of accept-all, myopic and bid-price earns most on
// average on a scenario. All three must have played.
func (t *Table) BestSimple(scenario string) *Series {
	best := t.Policy(scenario, policy.AcceptAllFeasible)
	for _, name := range []string{policy.MyopicMargin, policy.BidPrice} {
		if s := t.Policy(scenario, name); s.Mean(Profit) > best.Mean(Profit) {
			best = s
		}
	}
	return best
}
