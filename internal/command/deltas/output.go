package deltas

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
)

// MainTable names the table of deltas.
const MainTable = "freightbidbench_policy_delta_summary"

func schema() writetable.Schema[Row] {
	return writetable.Schema[Row]{
		Name: MainTable,
		Doc:  "One row for each scenario and policy: its profit less the baseline's on the same seeds.",
		Columns: slices.Concat([]writetable.Column[Row]{
			writetable.Text("scenario", "", "the scenario's name", func(r *Row) string { return r.Scenario }),
			writetable.Text("scenario_label", "", "its short name", func(r *Row) string { return r.Key }),
			writetable.Text("policy", "", "the policy's name", func(r *Row) string { return r.Policy }),
			writetable.Text("policy_label", "", "the policy as the paper names it", label),
			writetable.Int("n_pairs", "runs", "seed pairs that the policy and the baseline share", func(r *Row) int { return r.Pairs }),
			writetable.Fixed("mean_delta_vs_rollout", "dollars", "mean profit less the baseline's", 2, func(r *Row) float64 { return r.Mean }),
			writetable.Fixed("bootstrap_ci95_low", "dollars", "start of the paper's bootstrap interval, which is too narrow with few seeds", 2, func(r *Row) float64 { return r.Low }),
			writetable.Fixed("bootstrap_ci95_high", "dollars", "its end", 2, func(r *Row) float64 { return r.High }),
			writetable.Float("probability_of_improvement", "ratio", "seeds on which the policy beats the baseline, a tie counting as half",
				func(r *Row) float64 { return r.Improvement }),
			writetable.Text("baseline", "", "the baseline's name", func(r *Row) string { return r.Baseline.Policy }),
		}, results.SettingColumns(func(r *Row) *results.Variant { return &r.Variant }), []writetable.Column[Row]{
			writetable.Float("t_ci95_low", "dollars", "start of the mean's 95% interval by Student's t, which covers as it should with few seeds",
				func(r *Row) float64 { low, _ := r.Interval(); return low }),
			writetable.Float("t_ci95_high", "dollars", "its end", func(r *Row) float64 { _, high := r.Interval(); return high }),
		}),
	}
}

// Interval returns the mean's 95% interval by Student's t, or NaN for one pair.
func (r *Row) Interval() (low, high float64) {
	half := paired.HalfWidth(r.gains)
	return r.Mean - half, r.Mean + half
}

// OtherBaseline returns the baseline of the table of deltas in a folder, if it has one and that is another.
func OtherBaseline(dir, baseline string) string {
	if source, err := results.Open(dir); err == nil {
		if rows, _ := source.Read(MainTable, "baseline", ""); len(rows) > 0 && rows[0].Text("baseline") != baseline {
			return rows[0].Text("baseline")
		}
	}
	return ""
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
	caveat := ""
	for _, row := range r.Rows {
		row.Low, row.High = row.Interval()
		if caveat = cmp.Or(caveat, paired.Caveat(row.Pairs)); row.Pairs < 2 {
			row.Low, row.High, row.Improvement = math.NaN(), math.NaN(), math.NaN()
		}
		rows = append(rows, []string{
			row.Key, row.String(), printtable.Count(row.Pairs), printtable.Cents(row.Mean),
			printtable.Cents(row.Low), printtable.Cents(row.High), printtable.Percent(row.Improvement),
		})
	}
	text := fmt.Sprintf("Profit less that of %s on the same seed, with its 95%% interval by Student's t\n\n", printtable.Printable(r.Rows[0].Baseline.String())) +
		printtable.Text([]string{"Scenario", "Policy", "Pairs", "Mean", "Low", "High", "P(improvement)"}, rows)
	for _, note := range r.Notes {
		text += "Note: " + printtable.Printable(note) + ".\n"
	}
	if caveat != "" {
		text += printtable.Wrap(caveat) + "\n"
	}
	return text
}

// Schemas describes the tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{schema().Describe()}
}
