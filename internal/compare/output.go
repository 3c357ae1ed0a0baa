package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/folder"
	"freightbid/internal/runtable"
	"freightbid/internal/table"
	"freightbid/internal/termtable"
)

// MainTable names the table of differences in results.
const MainTable = "comparison"

func rowSchema() table.Schema[Row] {
	return table.Schema[Row]{
		Name: MainTable,
		Doc:  "One row for each scenario and policy that both folders have.",
		Columns: slices.Concat([]table.Column[Row]{
			table.Text("scenario", "", "the scenario's name", func(r *Row) string { return r.Scenario }),
			table.Text("policy", "", "the policy's name", func(r *Row) string { return r.Policy }),
		}, runtable.SettingColumns(func(r *Row) *runtable.Variant { return &r.Variant }), []table.Column[Row]{
			table.Bool("paired", "", "whether the runs are compared seed by seed", func(r *Row) bool { return r.Paired }),
			table.Int("runs_a", "runs", "runs of the first folder that count", func(r *Row) int { return r.RunsA }),
			table.Int("runs_b", "runs", "runs of the second folder that count", func(r *Row) int { return r.RunsB }),
			table.OptionalInt("identical_runs", "runs", "paired runs with the same results", func(r *Row) (int, bool) { return r.Identical, r.Paired }),
			table.Float("mean_profit_a", "dollars", "mean profit in the first folder", func(r *Row) float64 { return r.ProfitA }),
			table.Float("mean_profit_b", "dollars", "mean profit in the second folder", func(r *Row) float64 { return r.ProfitB }),
			table.Float("difference", "dollars", "the second less the first", func(r *Row) float64 { return r.Difference }),
			table.Float("standard_error", "dollars", "of the difference; null for a single run", func(r *Row) float64 { return r.StandardError }),
			table.Float("z_score", "", "the difference in standard errors", func(r *Row) float64 { return r.Z }),
			table.Float("mean_latency_ms_a", "milliseconds", "mean latency in the first folder", func(r *Row) float64 { return r.LatencyAMS }),
			table.Float("mean_latency_ms_b", "milliseconds", "mean latency in the second folder", func(r *Row) float64 { return r.LatencyBMS }),
			table.Float("latency_ratio", "ratio", "the first's latency over the second's", (*Row).speedup),
		}),
	}
}

func settingSchema() table.Schema[Setting] {
	return table.Schema[Setting]{
		Name: "comparison_settings",
		Doc:  "One row for each field in which the manifests differ.",
		Columns: []table.Column[Setting]{
			table.Text("field", "", "its path in the manifest", func(s *Setting) string { return s.Name }),
			table.Text("a", "", "its value in the first folder", func(s *Setting) string { return s.A }),
			table.Text("b", "", "its value in the second folder", func(s *Setting) string { return s.B }),
			table.Bool("speed_only", "", "whether it can change nothing but latency", func(s *Setting) bool { return s.SpeedOnly }),
		},
	}
}

// Write puts the tables in a folder.
func (c *Comparison) Write(out *folder.Folder) error {
	if err := folder.WriteTable(out, MainTable, rowSchema(), c.Rows); err != nil {
		return err
	}
	return folder.WriteTable(out, "comparison_settings", settingSchema(), c.Settings)
}

// Text lays the comparison out for a terminal.
func (c *Comparison) Text() string {
	heading := fmt.Sprintf("A: %s\nB: %s\n", termtable.Printable(c.A.Dir), termtable.Printable(c.B.Dir))
	parts := []string{heading, c.rowsText(), c.verdict(), c.columnsText(), c.settingsText()}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

func (c *Comparison) rowsText() string {
	var rows [][]string
	for _, r := range c.Rows {
		runs, identical, ratio := termtable.Count(r.RunsA)+" v "+termtable.Count(r.RunsB), termtable.Missing, termtable.Missing
		if r.Paired {
			runs, identical = termtable.Count(r.RunsA), termtable.Count(r.Identical)
		}
		if x := r.speedup(); !math.IsNaN(x) {
			ratio = termtable.Number(x, 2)
		}
		rows = append(rows, []string{
			r.Key, r.String(), runs, identical, termtable.Dollars(r.ProfitA), termtable.Dollars(r.ProfitB),
			termtable.Cents(r.Difference), termtable.Number(r.Z, 2),
			termtable.Duration(r.LatencyAMS * 1e6), termtable.Duration(r.LatencyBMS * 1e6), ratio,
		})
	}
	return termtable.Text([]string{"Scenario", "Policy", "Runs", "Same", "Profit A", "Profit B", "B - A", "z", "Latency A", "Latency B", "A / B"}, rows)
}

func (c *Comparison) verdict() string {
	const limit = 3 // standard errors
	var text strings.Builder
	pairs, identical, unpaired, measured, beyond, largest := 0, 0, 0, 0, 0, 0.0
	for _, r := range c.Rows {
		if r.Paired {
			pairs, identical = pairs+r.RunsA, identical+r.Identical
		} else {
			unpaired++
		}
		if z := math.Abs(r.Z); !math.IsNaN(z) && !math.IsNaN(r.StandardError) {
			measured, largest = measured+1, max(largest, z)
			if z > limit {
				beyond++
			}
		}
	}
	if pairs > 0 {
		fmt.Fprintf(&text, "Paired by seed: %s of %s runs have the same results.\n", termtable.Count(identical), termtable.Count(pairs))
	}
	if unpaired > 0 {
		fmt.Fprintf(&text, "Unpaired: %d of %d rows compare independent samples.\n", unpaired, len(c.Rows))
	}
	if largest > 0 {
		fmt.Fprintf(&text, "%d of %d mean profits are within %d standard errors; the largest |z| is %.2f.\n", measured-beyond, measured, limit, largest)
	}
	return text.String() + only("A", c.OnlyA) + only("B", c.OnlyB)
}

func only(side string, names []string) string {
	const most = 8
	if len(names) == 0 {
		return ""
	} else if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return fmt.Sprintf("Only in %s: %s.\n", side, termtable.Printable(strings.Join(names, "; ")))
}

func (c *Comparison) columnsText() string {
	if len(c.Columns) == 0 {
		return ""
	}
	var rows [][]string
	for _, column := range c.Columns {
		rows = append(rows, []string{column.Name, termtable.Count(column.Runs), column.Where, column.A, column.B})
	}
	return termtable.Text([]string{"Column that differs", "Runs", "First at", "A", "B"}, rows)
}

func (c *Comparison) settingsText() string {
	var results, speed [][]string
	for _, s := range c.Settings {
		if row := []string{s.Name, s.A, s.B}; s.SpeedOnly {
			speed = append(speed, row)
		} else {
			results = append(results, row)
		}
	}
	var text string
	if len(results) > 0 {
		text = termtable.Text([]string{"Can change results", "A", "B"}, results)
	}
	for _, t := range []*runtable.Table{c.A, c.B} {
		if t.Manifest == nil {
			text += termtable.Printable(t.Dir) + " has no manifest of its run, so its settings are not known.\n"
		}
	}
	if text == "" {
		text = "The manifests agree in every field that can change results.\n"
	}
	if len(speed) > 0 {
		text += "\n" + termtable.Text([]string{"Can change only latency", "A", "B"}, speed)
	}
	return text
}

// Schemas describes the tables, for documentation.
func Schemas() []table.Description {
	return []table.Description{rowSchema().Describe(), settingSchema().Describe()}
}
