package sweep

import (
	"context"
	"slices"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// AblationTable names the table of the feasibility ablations.
const AblationTable = "feasibility_ablation"

type ablation struct {
	name string
	off  engine.Ablations
}

// ablations has the full rules first, each part off alone, and all off.
func ablations() []ablation {
	return []ablation{
		{"full", engine.Ablations{}},
		{"no_pickup_reach", engine.Ablations{NoPickupReach: true}},
		{"no_time_windows", engine.Ablations{NoTimeWindows: true}},
		{"no_hos", engine.Ablations{NoHOS: true}},
		{"no_yard_delays", engine.Ablations{NoYardDelays: true}},
		{"all_off", engine.Ablations{NoPickupReach: true, NoTimeWindows: true, NoHOS: true, NoYardDelays: true}},
	}
}

type ablationRow struct {
	ablation, key string
	*results.Series
	gains []float64 // over the full rules, by seed
}

// AblationResults has each policy's results under each ablation.
type AblationResults struct {
	rows    []ablationRow
	heading string
}

// Ablate plays a request under the full feasibility rules and without their parts.
func Ablate(ctx context.Context, runner *Runner, base run.Request) (*AblationResults, error) {
	if base.World.Options.Ablations != (engine.Ablations{}) {
		return nil, fault.Inputf("this study switches each part of the rules off itself; leave out the --disable flags")
	}
	result := &AblationResults{heading: Describe(base)}
	var full *results.Runs
	for _, a := range ablations() {
		request, w := base, *base.World
		request.World, w.Options.Ablations = &w, a.off
		runs, err := runner.Play(ctx, a.name, request)
		if err != nil {
			return nil, err
		}
		if full == nil {
			full = runs
		}
		for _, s := range runs.Series {
			result.rows = append(result.rows, ablationRow{a.name, runs.Key(s.Scenario), s, results.Gains(s, full.Find(s.Scenario, s.Variant))})
		}
	}
	return result, nil
}

// meanColumn is the mean of a column of the run table.
func meanColumn[R any](f results.Figure, unit string, of func(*R) *results.Series) writetable.Column[R] {
	return writetable.Float("mean_"+f.String(), unit, "mean of the runs' "+f.String(), func(r *R) float64 { return of(r).Mean(f) })
}

func ablationSchema() writetable.Schema[ablationRow] {
	type r = ablationRow
	series := func(r *r) *results.Series { return r.Series }
	return writetable.Schema[r]{
		Name: AblationTable,
		Doc:  "One row for each ablation, scenario and policy.",
		Columns: slices.Concat([]writetable.Column[r]{
			writetable.Text("ablation", "", "what is switched off, and the folder of its run", func(r *r) string { return r.ablation }),
			writetable.Text("scenario", "", "the scenario's key", func(r *r) string { return r.key }),
			writetable.Text("policy", "", "the policy's name", func(r *r) string { return r.Policy }),
		}, results.SettingColumns(func(r *r) *results.Variant { return &r.Variant }), []writetable.Column[r]{
			writetable.Int("n_pairs", "runs", "seed pairs", func(r *r) int { return len(r.Runs) }),
			meanColumn(results.Profit, "dollars", series),
			writetable.Float("mean_delta_vs_full", "dollars", "mean profit less that under the full rules", func(r *r) float64 { return stats.Mean(r.gains) }),
			writetable.Float("ci95_delta_halfwidth", "dollars", "half its 95% interval, by Student's t", func(r *r) float64 { return paired.HalfWidth(r.gains) }),
			meanColumn(results.Retention, "ratio", series), meanColumn(results.Accepted, "tenders", series),
			meanColumn(results.NoTruck, "tenders", series), meanColumn(results.Infeasible, "tenders", series),
		}),
	}
}

// Write puts the table in a folder.
func (a *AblationResults) Write(out *folder.Folder) error {
	return folder.WriteTable(out, AblationTable, ablationSchema(), a.rows)
}

// Text lays the ablations out for a terminal.
func (a *AblationResults) Text() string {
	var rows [][]string
	for _, r := range a.rows {
		rows = append(rows, []string{
			r.ablation, r.key, r.String(), printtable.Dollars(profit(r.Series)), printtable.Dollars(stats.Mean(r.gains)),
			printtable.Dollars(paired.HalfWidth(r.gains)), printtable.Percent(r.Mean(results.Retention)), printtable.Number(r.Mean(results.Infeasible), 1),
		})
	}
	return a.heading + "\n" + printtable.Text([]string{"Ablation", "Scenario", "Policy", "Profit", "Over full", "± 95%", "Retention", "Infeasible"}, rows) +
		caveat(a.rows[0].Series)
}
