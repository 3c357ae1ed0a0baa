package truckvalue

import (
	"fmt"
	"math"
	"slices"

	"freightbid/internal/report"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// MainTable names the table of values, and their plot.
const MainTable = "truck_values"

func (r *Result) schema() writetable.Schema[Row] {
	return writetable.Schema[Row]{
		Name: MainTable,
		Doc:  "One row for each market that freight leaves and each hour: what one more rested truck there adds to the profit, before its own cost.",
		Columns: []writetable.Column[Row]{
			writetable.Text("scenario", "", "the scenario's name", func(*Row) string { return r.Scenario }),
			writetable.Text("policy", "", "the policy that runs the fleet", func(*Row) string { return r.Policy }),
			writetable.Text("market", "", "where the truck joins", func(r *Row) string { return r.Market }),
			writetable.Int("hour", "hours", "when it joins", func(r *Row) int { return r.Hour }),
			writetable.Int("seeds", "runs", "the episodes behind each mean", func(*Row) int { return r.Seeds }),
			writetable.Fixed("truck_value", "dollars", "the value net's mean estimate", 2, func(r *Row) float64 { return r.Estimate.Value }),
			writetable.Fixed("truck_value_ci95", "dollars", "half its 95% interval over seeds, which leaves out the net's own error", 2,
				func(r *Row) float64 { return r.Estimate.HalfWidth }),
			writetable.Fixed("paired_value", "dollars", "mean profit with the truck less that without; null where no paired runs were made", 2,
				func(r *Row) float64 { return r.Paired.Value }),
			writetable.Fixed("paired_value_ci95", "dollars", "half its 95% interval", 2, func(r *Row) float64 { return r.Paired.HalfWidth }),
		},
	}
}

// Schemas describes the tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{new(Result).schema().Describe()}
}

// Write puts the table and the plot in a folder.
func (r *Result) Write(out *folder.Folder) error {
	if err := folder.WriteTable(out, MainTable, r.schema(), r.Rows); err != nil {
		return err
	}
	return out.WriteFile(MainTable+"_plot", MainTable+".svg", r.plot())
}

func (r *Row) checked() bool { return !math.IsNaN(r.Paired.Value) }

func (r *Result) shown() []Row { return r.Rows[:min(report.PlottedMarkets*r.Hours, len(r.Rows))] }

func valuesOf(rows []Row) (values []report.TruckValue) {
	for _, row := range rows {
		values = append(values, report.TruckValue{
			Market: row.Market, Hour: float64(row.Hour), Estimate: row.Estimate.Value, Paired: row.Paired.Value, PairedHalfWidth: row.Paired.HalfWidth,
		})
	}
	return values
}

func (r *Result) plot() []byte {
	plot, title := report.TruckValueChart(valuesOf(r.shown()), r.Policy)
	return plot.Draw(title).SVG()
}

// Text lays out the rows that were checked, or without any a few hours of the largest markets.
func (r *Result) Text() string {
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row Row) bool { return !row.checked() })
	if len(rows) == 0 {
		hours, _ := CheckHours(nil, r.Hours)
		rows = slices.DeleteFunc(slices.Clone(r.shown()), func(row Row) bool { return !slices.Contains(hours, row.Hour) })
	}
	var cells [][]string
	for _, row := range rows {
		cells = append(cells, []string{
			report.MarketLabel(row.Market), printtable.Count(row.Hour), printtable.Dollars(row.Estimate.Value),
			printtable.Dollars(row.Paired.Value), printtable.Dollars(row.Paired.HalfWidth),
		})
	}
	return fmt.Sprintf("What one more rested truck adds under %s, before its own cost (seeds: %s)\n\n", r.Policy, printtable.Count(r.Seeds)) +
		printtable.Text([]string{"Market", "Hour", "Estimate", "Paired runs", "± 95%"}, cells) +
		"\n" + printtable.Wrap(report.TruckValueCaveat(valuesOf(rows))) + "\n"
}
