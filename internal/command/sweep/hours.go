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
	"freightbid/policy"
)

// HoursTable names the table that compares the two sets of hours of service.
const HoursTable = "hours_of_service"

// HoursBaselines returns the policies that [CompareHours] measures the others against.
func HoursBaselines() []string {
	return []string{policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.RolloutTeacher}
}

type hoursRow struct {
	hos engine.HOS
	key string
	*results.Series
	bestSimple string
	// Its profit less another's, by seed.
	overSimple, overTeacher, overBenchmark []float64
}

// HoursResults has each policy's results under each set of hours of service.
type HoursResults struct {
	rows    []hoursRow
	heading string
}

// CompareHours plays a request, which must have the [HoursBaselines], under the
// benchmark's hours of service and under the legal ones. Policies learn afresh under each.
func CompareHours(ctx context.Context, runner *Runner, base run.Request) (*HoursResults, error) {
	switch o, settings := base.World.Options, base.Plan.Settings; {
	case o.HOS != engine.BenchmarkHOS || o.NoHOS:
		return nil, fault.Inputf("this study sets the hours of service itself; leave out --hos and --disable-hos")
	case settings.ValueNet != nil || settings.DispatchNet != nil:
		return nil, fault.Inputf("a saved policy holds for one set of hours of service, and this study plays both; leave out --value-policy")
	}
	under := func(hos engine.HOS) run.Request {
		request, w := base, *base.World
		request.World, w.Options.HOS = &w, hos
		return request
	}
	if _, err := under(engine.FMCSA).Check(); err != nil { // before time goes into the first run
		return nil, err
	}
	result := &HoursResults{heading: Describe(base)}
	var benchmark *results.Runs
	for _, hos := range []engine.HOS{engine.BenchmarkHOS, engine.FMCSA} {
		runs, err := runner.Play(ctx, hos.String(), under(hos))
		if err != nil {
			return nil, err
		}
		if benchmark == nil {
			benchmark = runs
		}
		for _, s := range runs.Series {
			simple := runs.BestSimple(s.Scenario)
			result.rows = append(result.rows, hoursRow{
				hos: hos, key: runs.Key(s.Scenario), Series: s, bestSimple: simple.Policy,
				overSimple:    results.Gains(s, simple),
				overTeacher:   results.Gains(s, runs.Policy(s.Scenario, policy.RolloutTeacher)),
				overBenchmark: results.Gains(s, benchmark.Find(s.Scenario, s.Variant)),
			})
		}
	}
	return result, nil
}

func (r *hoursRow) retentionHalfWidth() float64 {
	return paired.HalfWidth(r.Values(results.Retention))
}

func hoursSchema() writetable.Schema[hoursRow] {
	type r = hoursRow
	series := func(r *r) *results.Series { return r.Series }
	delta := func(name, other string, gains func(*r) []float64) []writetable.Column[r] {
		return []writetable.Column[r]{
			writetable.Float("mean_delta_vs_"+name, "dollars", "mean profit less "+other, func(r *r) float64 { return stats.Mean(gains(r)) }),
			writetable.Float("ci95_halfwidth_vs_"+name, "dollars", "half its 95% interval, by Student's t", func(r *r) float64 { return paired.HalfWidth(gains(r)) }),
		}
	}
	return writetable.Schema[r]{
		Name: HoursTable,
		Doc:  "One row for each set of hours of service, scenario and policy.",
		Columns: slices.Concat([]writetable.Column[r]{
			writetable.Text("hos", "", "benchmark or fmcsa, and the folder of its run", func(r *r) string { return r.hos.String() }),
			writetable.Text("scenario", "", "the scenario's key", func(r *r) string { return r.key }),
			writetable.Text("policy", "", "the policy's name", func(r *r) string { return r.Policy }),
		}, results.SettingColumns(func(r *r) *results.Variant { return &r.Variant }), []writetable.Column[r]{
			writetable.Int("n_pairs", "runs", "seed pairs", func(r *r) int { return len(r.Runs) }),
			meanColumn(results.Profit, "dollars", series), meanColumn(results.Retention, "ratio", series),
			writetable.Float("ci95_retention_halfwidth", "ratio", "half its 95% interval, by Student's t", (*r).retentionHalfWidth),
			meanColumn(results.Accepted, "tenders", series), meanColumn(results.RolloutShare, "ratio", series),
			writetable.Text("best_simple_policy", "", "the best of accept-all, myopic and bid-price under these hours", func(r *r) string { return r.bestSimple }),
		},
			delta("best_simple", "that policy's", func(r *r) []float64 { return r.overSimple }),
			delta("rollout", "the teacher's under these hours", func(r *r) []float64 { return r.overTeacher }),
			delta("benchmark_hos", "its own under the benchmark's hours", func(r *r) []float64 { return r.overBenchmark }),
		),
	}
}

// Write puts the table in a folder.
func (h *HoursResults) Write(out *folder.Folder) error {
	return folder.WriteTable(out, HoursTable, hoursSchema(), h.rows)
}

// Text lays the comparison out for a terminal.
func (h *HoursResults) Text() string {
	var rows [][]string
	for i := range h.rows {
		r := &h.rows[i]
		rows = append(rows, []string{
			r.hos.String(), r.key, r.String(), printtable.Dollars(profit(r.Series)),
			printtable.Percent(r.Mean(results.Retention)), printtable.Number(100*r.retentionHalfWidth(), 1),
			printtable.Dollars(stats.Mean(r.overSimple)), printtable.Dollars(paired.HalfWidth(r.overSimple)),
		})
	}
	return h.heading + "\n" + printtable.Text([]string{"Hours", "Scenario", "Policy", "Profit", "Retention", "± 95%", "Over best simple", "± 95%"}, rows) +
		"\nRetention is profit over the teacher's, on the same seed and under the same hours.\n"
}
