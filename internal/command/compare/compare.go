// Package compare is "fbb compare" below its flags: how two runs differ in
// results and latency, and which of their settings explain it.
package compare

import (
	"fmt"
	"math"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/results"
)

// Row compares one variant on one scenario. A and B are the two folders.
type Row struct {
	Scenario, Key string
	results.Variant
	// Paired rows cover only the seed pairs that both folders have.
	Paired       bool
	RunsA, RunsB int
	Identical    int // paired runs with the same results

	ProfitA, ProfitB       float64
	Difference             float64 // B less A
	StandardError, Z       float64
	LatencyAMS, LatencyBMS float64
}

// Comparison is all that was found.
type Comparison struct {
	A, B     *results.Runs
	Rows     []Row
	Columns  []Column // those in which paired runs differ
	Settings []Setting
	// OnlyA and OnlyB name the series that the other folder lacks.
	OnlyA, OnlyB []string
}

// Runs compares two run tables. Runs on the same seeds are paired, unless unpaired
// is set or one seed gives different tenders in the two folders.
func Runs(a, b *results.Runs, unpaired bool) (*Comparison, error) {
	c := &Comparison{A: a, B: b, OnlyA: unmatched(a, b), OnlyB: unmatched(b, a), Settings: differentSettings(a, b)}
	pairable := !unpaired && sameStreams(a, b, c.Settings)
	for _, scenario := range a.Scenarios() {
		for _, left := range a.Series {
			if right := b.Find(scenario, left.Variant); left.Scenario == scenario && right != nil {
				c.add(left, right, pairable)
			}
		}
	}
	if len(c.Rows) == 0 {
		return nil, fault.Inputf("%s and %s have no scenario and policy in common: one has %s and the other %s", a.Dir, b.Dir, c.OnlyA[0], c.OnlyB[0])
	}
	return c, nil
}

func sameStreams(a, b *results.Runs, settings []Setting) bool {
	for _, s := range settings {
		if s.Name == "stream_version" {
			return false
		}
	}
	return a.Mode == b.Mode || a.Mode == "" || b.Mode == ""
}

func unmatched(t, other *results.Runs) []string {
	var names []string
	hasScenario := map[string]bool{}
	for _, s := range other.Series {
		hasScenario[s.Scenario] = true
	}
	for _, scenario := range t.Scenarios() {
		if !hasScenario[scenario] {
			names = append(names, "all of "+t.Key(scenario))
		}
	}
	for _, s := range t.Series {
		if hasScenario[s.Scenario] && other.Find(s.Scenario, s.Variant) == nil {
			names = append(names, fmt.Sprintf("%s on %s", s.Variant, t.Key(s.Scenario)))
		}
	}
	return names
}

func (c *Comparison) add(a, b *results.Series, pairable bool) {
	row := Row{Scenario: a.Scenario, Key: c.A.Key(a.Scenario), Variant: a.Variant}
	if left, right := results.Paired(a, b); pairable && len(left.Runs) > 0 {
		a, b, row.Paired = left, right, true
		gains := make([]float64, len(a.Runs))
		for i := range gains {
			if c.noteDifferences(&row, a.Runs[i], b.Runs[i]) == 0 {
				row.Identical++
			}
			// One folder may be rounded to cents. Counting that would give a tiny
			// difference with a tinier spread, and so a large z.
			if x, y := a.Runs[i].Figures[results.Profit], b.Runs[i].Figures[results.Profit]; differs(results.Profit, x, y) {
				gains[i] = y - x
			}
		}
		row.Difference, row.StandardError = stats.Mean(gains), paired.StandardError(gains)
	} else {
		x, y := paired.StandardError(a.Values(results.Profit)), paired.StandardError(b.Values(results.Profit))
		row.Difference, row.StandardError = b.Mean(results.Profit)-a.Mean(results.Profit), math.Sqrt(float64(x*x)+float64(y*y))
	}
	row.RunsA, row.RunsB, row.Z = len(a.Runs), len(b.Runs), paired.ZScore(row.Difference, row.StandardError)
	row.ProfitA, row.ProfitB = a.Mean(results.Profit), b.Mean(results.Profit)
	row.LatencyAMS, row.LatencyBMS = a.Mean(results.LatencyMS), b.Mean(results.LatencyMS)
	c.Rows = append(c.Rows, row)
}

// speedup is A's latency over B's.
func (r *Row) speedup() float64 {
	if r.LatencyBMS == 0 {
		return math.NaN()
	}
	return r.LatencyAMS / r.LatencyBMS
}
