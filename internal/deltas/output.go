package deltas

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/folder"
	"freightbid/internal/runtable"
	"freightbid/internal/table"
	"freightbid/internal/termtable"
	"freightbid/policy"
)

// MainTable names the table of deltas.
const MainTable = "freightbidbench_policy_delta_summary"

func schema() table.Schema[Row] {
	return table.Schema[Row]{
		Name: MainTable,
		Doc:  "One row for each scenario and policy: its profit less the baseline's on the same seeds.",
		Columns: slices.Concat([]table.Column[Row]{
			table.Text("scenario", "", "the scenario's name", func(r *Row) string { return r.Scenario }),
			table.Text("scenario_label", "", "its short name", func(r *Row) string { return r.Key }),
			table.Text("policy", "", "the policy's name", func(r *Row) string { return r.Policy }),
			table.Text("policy_label", "", "the policy as the paper names it", label),
			table.Int("n_pairs", "runs", "seed pairs that the policy and the baseline share", func(r *Row) int { return r.Pairs }),
			table.Fixed("mean_delta_vs_rollout", "dollars", "mean profit less the baseline's", 2, func(r *Row) float64 { return r.Mean }),
			table.Fixed("bootstrap_ci95_low", "dollars", "start of the mean's 95% interval", 2, func(r *Row) float64 { return r.Low }),
			table.Fixed("bootstrap_ci95_high", "dollars", "end of the mean's 95% interval", 2, func(r *Row) float64 { return r.High }),
			table.Float("probability_of_improvement", "ratio", "seeds on which the policy beats the baseline, a tie counting as half",
				func(r *Row) float64 { return r.Improvement }),
			table.Text("baseline", "", "the baseline's name", func(r *Row) string { return r.Baseline.Policy }),
		}, runtable.SettingColumns(func(r *Row) *runtable.Variant { return &r.Variant })),
	}
}

func label(r *Row) string {
	switch r.Policy {
	case policy.AcceptAllFeasible:
		return "Accept all feasible"
	case policy.MyopicMargin:
		return "Myopic"
	case policy.BidPrice:
		return "Bid price"
	case policy.SurrogateLinear:
		return "Linear surrogate"
	case policy.Cascade:
		return strings.Replace(r.String(), "cascade β=", "Cascade +/- $", 1)
	}
	return r.String()
}

// Write puts the table in a folder.
func (r *Result) Write(out *folder.Folder) error {
	return folder.WriteTable(out, "policy_delta_summary", schema(), r.Rows)
}

// Text lays the table out for a terminal.
func (r *Result) Text() string {
	var rows [][]string
	for _, row := range r.Rows {
		rows = append(rows, []string{
			row.Key, row.String(), termtable.Count(row.Pairs), termtable.Cents(row.Mean),
			termtable.Cents(row.Low), termtable.Cents(row.High), termtable.Percent(row.Improvement),
		})
	}
	text := fmt.Sprintf("Profit less that of %s on the same seed, with its 95%% bootstrap interval\n\n", termtable.Printable(r.Rows[0].Baseline.String())) +
		termtable.Text([]string{"Scenario", "Policy", "Pairs", "Mean", "Low", "High", "P(improvement)"}, rows)
	for _, note := range r.Notes {
		text += "Note: " + termtable.Printable(note) + ".\n"
	}
	return text
}

// Schemas describes the tables, for documentation.
func Schemas() []table.Description {
	return []table.Description{schema().Describe()}
}
