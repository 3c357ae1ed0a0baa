package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/command/world"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// MainTable names the table of differences in results.
const MainTable = "comparison"

func rowSchema() writetable.Schema[Row] {
	return writetable.Schema[Row]{
		Name: MainTable,
		Doc:  "One row for each scenario and policy that both folders have.",
		Columns: slices.Concat([]writetable.Column[Row]{
			writetable.Text("scenario", "", "the scenario's name", func(r *Row) string { return r.Scenario }),
			writetable.Text("policy", "", "the policy's name", func(r *Row) string { return r.Policy }),
		}, results.SettingColumns(func(r *Row) *results.Variant { return &r.Variant }), []writetable.Column[Row]{
			writetable.Bool("paired", "", "whether the runs are compared seed by seed", func(r *Row) bool { return r.Paired }),
			writetable.Int("runs_a", "runs", "runs of the first folder that count", func(r *Row) int { return r.RunsA }),
			writetable.Int("runs_b", "runs", "runs of the second folder that count", func(r *Row) int { return r.RunsB }),
			writetable.OptionalInt("identical_runs", "runs", "paired runs with the same results", func(r *Row) (int, bool) { return r.Identical, r.Paired }),
			writetable.Float("mean_profit_a", "dollars", "mean profit in the first folder", func(r *Row) float64 { return r.ProfitA }),
			writetable.Float("mean_profit_b", "dollars", "mean profit in the second folder", func(r *Row) float64 { return r.ProfitB }),
			writetable.Float("difference", "dollars", "the second less the first", func(r *Row) float64 { return r.Difference }),
			writetable.Float("standard_error", "dollars", "of the difference; null for a single run", func(r *Row) float64 { return r.StandardError }),
			writetable.Float("z_score", "", "the difference in standard errors", func(r *Row) float64 { return r.Z }),
			writetable.Float("mean_latency_ms_a", "milliseconds", "mean latency in the first folder", func(r *Row) float64 { return r.LatencyAMS }),
			writetable.Float("mean_latency_ms_b", "milliseconds", "mean latency in the second folder", func(r *Row) float64 { return r.LatencyBMS }),
			writetable.Float("latency_ratio", "ratio", "the first's latency over the second's", (*Row).speedup),
		}),
	}
}

func settingSchema() writetable.Schema[Setting] {
	return writetable.Schema[Setting]{
		Name: "comparison_settings",
		Doc:  "One row for each field in which the manifests differ.",
		Columns: []writetable.Column[Setting]{
			writetable.Text("field", "", "its path in the manifest", func(s *Setting) string { return s.Name }),
			writetable.Text("a", "", "its value in the first folder", func(s *Setting) string { return s.A }),
			writetable.Text("b", "", "its value in the second folder", func(s *Setting) string { return s.B }),
			writetable.Bool("speed_only", "", "whether it can change nothing but latency", func(s *Setting) bool { return s.SpeedOnly }),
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
	parts := []string{c.heading(), c.rowsText(), c.verdict(), c.columnsText(), c.settingsText()}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

// heading names each folder, and any setting in which it leaves the benchmark.
func (c *Comparison) heading() string {
	side := func(name string, t *results.Runs) string {
		text := name + ": " + printtable.Printable(t.Dir) + "\n"
		if line := world.DeparturesLine(t.Manifest); line != "" {
			text += "   " + line
		}
		return text
	}
	return side("A", c.A) + side("B", c.B)
}

func (c *Comparison) rowsText() string {
	var rows [][]string
	for _, r := range c.Rows {
		runs, identical, ratio := printtable.Count(r.RunsA)+" v "+printtable.Count(r.RunsB), printtable.Missing, printtable.Missing
		if r.Paired {
			runs, identical = printtable.Count(r.RunsA), printtable.Count(r.Identical)
		}
		if x := r.speedup(); !math.IsNaN(x) {
			ratio = printtable.Number(x, 2)
		}
		rows = append(rows, []string{
			r.Key, r.String(), runs, identical, printtable.Dollars(r.ProfitA), printtable.Dollars(r.ProfitB),
			printtable.Cents(r.Difference), printtable.Number(r.Z, 2),
			printtable.Duration(r.LatencyAMS * 1e6), printtable.Duration(r.LatencyBMS * 1e6), ratio,
		})
	}
	return printtable.Text([]string{"Scenario", "Policy", "Runs", "Same", "Profit A", "Profit B", "B - A", "z", "Latency A", "Latency B", "A / B"}, rows)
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
		fmt.Fprintf(&text, "Paired by seed: %s of %s runs have the same results.\n", printtable.Count(identical), printtable.Count(pairs))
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
	return fmt.Sprintf("Only in %s: %s.\n", side, printtable.Printable(strings.Join(names, "; ")))
}

func (c *Comparison) columnsText() string {
	if len(c.Columns) == 0 {
		return ""
	}
	var rows [][]string
	for _, column := range c.Columns {
		rows = append(rows, []string{column.Name, printtable.Count(column.Runs), column.Where, column.A, column.B})
	}
	return printtable.Text([]string{"Column that differs", "Runs", "First at", "A", "B"}, rows)
}

func (c *Comparison) settingsText() string {
	var decisive, speed [][]string
	for _, s := range c.Settings {
		if row := []string{s.Name, s.A, s.B}; s.SpeedOnly {
			speed = append(speed, row)
		} else {
			decisive = append(decisive, row)
		}
	}
	var text string
	if len(decisive) > 0 {
		text = printtable.Text([]string{"Can change results", "A", "B"}, decisive)
	}
	for _, t := range []*results.Runs{c.A, c.B} {
		if t.Manifest == nil {
			text += printtable.Printable(t.Dir) + " has no manifest of its run, so its settings are not known.\n"
		}
	}
	if text == "" {
		text = "The manifests agree in every field that can change results.\n"
	}
	if len(speed) > 0 {
		text += "\n" + printtable.Text([]string{"Can change only latency", "A", "B"}, speed)
	}
	return text
}

// Schemas describes the tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{rowSchema().Describe(), timesSchema().Describe(), settingSchema().Describe()}
}
