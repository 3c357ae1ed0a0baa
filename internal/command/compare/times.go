package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// TimesTable names the table that compares two folders of fbb latency or fbb scale.
const TimesTable = "timing_comparison"

// TimeComparison is how two folders of fbb latency or fbb scale differ.
type TimeComparison struct {
	*results.TimeComparison
	folders Comparison // their names and settings
}

// Times compares two folders of fbb latency or fbb scale.
func Times(a, b *results.Folder) (*TimeComparison, error) {
	pairs, err := results.CompareTimes(a, b)
	if err != nil {
		return nil, err
	}
	described := func(s *results.Folder) *results.Runs {
		return &results.Runs{Dir: s.Dir, Manifest: s.Manifest, Mode: s.Mode()}
	}
	c := &TimeComparison{pairs, Comparison{A: described(a), B: described(b)}}
	c.folders.Settings = differentSettings(c.folders.A, c.folders.B)
	return c, nil
}

func timesSchema() writetable.Schema[results.TimePair] {
	type pair = results.TimePair
	columns := []writetable.Column[pair]{
		writetable.Text("policy", "", "the policy's name", func(p *pair) string { return p.A.Policy }),
		writetable.OptionalText("effort", "", "its replications and hours, or its budget and deadline", func(p *pair) string { return p.A.Effort.String() }),
		writetable.Int("trucks", "trucks", "the size of the fleet", func(p *pair) int { return p.A.Trucks }),
		writetable.Text("kind", "", "what was timed: all decisions, full rollouts, early rejects, or the tenders of whole episodes", func(p *pair) string { return p.TimesA.Kind }),
		writetable.Float("latency_ratio", "ratio", "the first folder's mean time over the second's", (*pair).Ratio),
	}
	side := func(suffix, which string, row func(*pair) *results.Timing, times func(*pair) *results.Spread) []writetable.Column[pair] {
		in := " in the " + which + " folder"
		return []writetable.Column[pair]{
			writetable.Text("kernel"+suffix, "", "the kernel"+in, func(p *pair) string { return row(p).Kernel }),
			writetable.Int("workers"+suffix, "threads", "threads for one decision"+in, func(p *pair) int { return row(p).Workers }),
			writetable.Float("mean_ns"+suffix, "nanoseconds", "mean time"+in, func(p *pair) float64 { return times(p).Mean }),
			writetable.Float("p50_ns"+suffix, "nanoseconds", "median time"+in, func(p *pair) float64 { return times(p).P50 }),
			writetable.Float("p99_ns"+suffix, "nanoseconds", "99th-percentile time"+in, func(p *pair) float64 { return times(p).P99 }),
			writetable.Float("profit"+suffix, "dollars", "mean profit of an episode"+in, func(p *pair) float64 { return row(p).Profit }),
		}
	}
	return writetable.Schema[pair]{
		Name: TimesTable,
		Doc:  "One kind of time of one policy, in two folders of fbb latency or fbb scale.",
		Columns: slices.Concat(columns,
			side("_a", "first", func(p *pair) *results.Timing { return &p.A }, func(p *pair) *results.Spread { return &p.TimesA }),
			side("_b", "second", func(p *pair) *results.Timing { return &p.B }, func(p *pair) *results.Spread { return &p.TimesB })),
	}
}

// Write puts the tables in a folder.
func (c *TimeComparison) Write(out *folder.Folder) error {
	if err := folder.WriteTable(out, TimesTable, timesSchema(), c.Pairs); err != nil {
		return err
	}
	return folder.WriteTable(out, "comparison_settings", settingSchema(), c.folders.Settings)
}

// Text lays the comparison out for a terminal.
func (c *TimeComparison) Text() string {
	var rows [][]string
	for _, p := range c.Pairs {
		rows = append(rows, []string{
			p.A.String(), printtable.Count(p.A.Trucks), p.Kernels(), p.Workers(), p.TimesA.Kind,
			printtable.Duration(p.TimesA.Mean), printtable.Duration(p.TimesB.Mean), printtable.Number(p.Ratio(), 2),
			printtable.Duration(p.TimesA.P50), printtable.Duration(p.TimesB.P50), printtable.Duration(p.TimesA.P99), printtable.Duration(p.TimesB.P99),
		})
	}
	text := c.folders.heading() + "\n" +
		printtable.Text([]string{"Policy", "Trucks", "Kernel", "Workers", "Timed", "Mean A", "Mean B", "A / B", "p50 A", "p50 B", "p99 A", "p99 B"}, rows) +
		"\nA ratio above 1 means that B is faster.\n" + c.profitText() + only("A", c.OnlyA) + only("B", c.OnlyB) + "\n" + c.folders.settingsText()
	for _, warning := range c.Warnings {
		text += "\n" + printtable.Wrap("Warning: "+warning) + "\n"
	}
	return text
}

// profitText tells whether the two did the same work, as far as their profits show.
func (c *TimeComparison) profitText() string {
	var same, different []string
	for _, p := range c.Pairs {
		if p.A.Episodes != p.B.Episodes || math.IsNaN(p.A.Profit+p.B.Profit) {
			continue
		}
		name, list := fmt.Sprintf("%s with %s", p.A.String(), printtable.Counted(p.A.Trucks, "truck")), &same
		if differs(results.Profit, p.A.Profit, p.B.Profit) {
			name, list = fmt.Sprintf("%s, %s and %s", name, printtable.Dollars(p.A.Profit), printtable.Dollars(p.B.Profit)), &different
		}
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	switch {
	case len(different) > 0:
		return printtable.Wrap("Profits differ: "+strings.Join(different, "; ")+".") + "\n"
	case len(same) > 0:
		return "Wherever both played as many episodes, the profits are the same.\n"
	}
	return "Profits are not compared, as no row has them from as many episodes in both folders.\n"
}
