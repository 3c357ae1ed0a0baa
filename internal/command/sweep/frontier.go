package sweep

import (
	"context"
	"slices"

	"freightbid/internal/command/run"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
)

// FrontierTable names the table of the cascade's frontier.
const FrontierTable = "cascade_frontier"

type frontierRow struct {
	key string
	*results.Series
	teacher *results.Series
	// Whether no other row of the scenario is as cheap and as profitable, and
	// better in one. The share of rollouts is the cost that no machine changes.
	bestByShare, bestByLatency bool
}

func (r *frontierRow) latencyRatio() float64 {
	return r.Mean(results.LatencyMS) / r.teacher.Mean(results.LatencyMS)
}

func (r *frontierRow) halfWidth() float64 { return paired.HalfWidth(r.Values(results.Retention)) }

// Frontier is the cascade at every band and threshold, with the surrogate and the
// teacher alone for comparison.
type Frontier struct {
	rows    []frontierRow
	heading string
}

// PlayFrontier plays the surrogate, the teacher and the cascade at each of a
// request's bands and thresholds.
func PlayFrontier(ctx context.Context, runner *Runner, base run.Request) (*Frontier, error) {
	runs, err := runner.Play(ctx, "cascades", WithPolicies(base, policy.SurrogateLinear, policy.Cascade, policy.RolloutTeacher))
	if err != nil {
		return nil, err
	}
	f := &Frontier{heading: Describe(base)}
	for _, s := range runs.Series {
		f.rows = append(f.rows, frontierRow{
			runs.Key(s.Scenario), s, runs.Policy(s.Scenario, policy.RolloutTeacher),
			undominated(s, runs.Series, results.RolloutShare), undominated(s, runs.Series, results.LatencyMS),
		})
	}
	return f, nil
}

// undominated reports whether s is on its scenario's Pareto frontier of profit and cost.
func undominated(s *results.Series, all []*results.Series, cost results.Figure) bool {
	paid, earned := s.Mean(cost), profit(s)
	return !slices.ContainsFunc(all, func(other *results.Series) bool {
		if other.Scenario != s.Scenario {
			return false
		}
		otherPaid, otherEarned := other.Mean(cost), profit(other)
		noWorse := otherPaid <= paid && otherEarned >= earned
		return noWorse && (otherPaid < paid || otherEarned > earned)
	})
}

func frontierSchema() writetable.Schema[frontierRow] {
	type r = frontierRow
	series := func(r *r) *results.Series { return r.Series }
	return writetable.Schema[r]{
		Name: FrontierTable,
		Doc:  "One row for each scenario, band and threshold, and for the surrogate and the teacher alone.",
		Columns: slices.Concat([]writetable.Column[r]{
			writetable.Text("scenario", "", "the scenario's key", func(r *r) string { return r.key }),
			writetable.Text("policy", "", "the policy's name", func(r *r) string { return r.Policy }),
		}, results.SettingColumns(func(r *r) *results.Variant { return &r.Variant }), []writetable.Column[r]{
			writetable.Int("n_pairs", "runs", "seed pairs", func(r *r) int { return len(r.Runs) }),
			meanColumn(results.Profit, "dollars", series), meanColumn(results.Retention, "ratio", series),
			writetable.Float("ci95_retention_halfwidth", "ratio", "half the retention's 95% interval, by Student's t", (*r).halfWidth),
			meanColumn(results.RolloutShare, "ratio", series),
			writetable.Float("mean_latency_ms", "milliseconds", "mean time of a decision", func(r *r) float64 { return r.Mean(results.LatencyMS) }),
			writetable.Float("latency_vs_rollout", "ratio", "that time over the teacher's", (*r).latencyRatio),
			writetable.Bool("best_by_share", "", "no other row earns as much with fewer rollouts, or more with as few", func(r *r) bool { return r.bestByShare }),
			writetable.Bool("best_by_latency", "", "the same with latency as the cost", func(r *r) bool { return r.bestByLatency }),
		}),
	}
}

// Write puts the table in a folder.
func (f *Frontier) Write(out *folder.Folder) error {
	return folder.WriteTable(out, FrontierTable, frontierSchema(), f.rows)
}

// Text lays the frontier out for a terminal.
func (f *Frontier) Text() string {
	var rows [][]string
	for _, r := range f.rows {
		name, best := r.Policy, ""
		if name == policy.Cascade {
			name = "cascade"
		}
		switch {
		case r.bestByShare && r.bestByLatency:
			best = "both"
		case r.bestByShare:
			best = "rollouts"
		case r.bestByLatency:
			best = "latency"
		}
		rows = append(rows, []string{
			r.key, name, r.Band, r.Threshold, printtable.Percent(r.Mean(results.Retention)), printtable.Percent(r.halfWidth()),
			printtable.Percent(r.Mean(results.RolloutShare)), printtable.Duration(r.Mean(results.LatencyMS) * 1e6), printtable.Percent(r.latencyRatio()), best,
		})
	}
	return f.heading + "\n" + printtable.Text([]string{"Scenario", "Policy", "β", "κ", "Retention", "± 95%", "Rollouts", "Latency", "Of teacher's", "On frontier by"}, rows) +
		caveat(f.rows[0].Series)
}

// caveat warns of intervals from a series of few seeds.
func caveat(s *results.Series) string {
	if text := paired.Caveat(len(s.Runs)); text != "" {
		return printtable.Wrap(text) + "\n"
	}
	return ""
}
