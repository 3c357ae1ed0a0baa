package latency

import (
	"slices"
	"time"

	"freightbid/bench"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/writetable"
)

// MainTable names the table that the command can stream.
const MainTable = results.LatencyTable

const phaseTable = "latency_phases"

// Schemas describes the command's tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{latencySchema(nil).Describe(), phaseSchema().Describe(), distributionSchema().Describe()}
}

func keyColumns() []writetable.Column[bench.Latency] {
	type row = bench.Latency
	return []writetable.Column[row]{
		writetable.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
		writetable.Text("kernel", "", "the assignment kernel", func(r *row) string { return r.Kernel.String() }),
		writetable.Int("workers", "threads", "threads that one decision may use", func(r *row) int { return r.Workers }),
	}
}

func teacherColumns() []writetable.Column[bench.Effort] {
	return []writetable.Column[bench.Effort]{
		writetable.OptionalInt("rollout_replications", "futures", "futures per decision of the teacher; null for a policy without one",
			func(e *bench.Effort) (int, bool) { return e.Replications, e.Replications > 0 }),
		writetable.OptionalInt("rollout_hours", "hours", "length of those futures", func(e *bench.Effort) (int, bool) { return e.Hours, e.Hours > 0 }),
	}
}

func effortColumns() []writetable.Column[bench.Latency] {
	return writetable.Lift(append(teacherColumns(),
		writetable.OptionalInt("rollout_budget", "futures", "the most futures that value_rollout plays for one decision; null for other policies",
			func(e *bench.Effort) (int, bool) { return e.Budget, e.Budget > 0 }),
		writetable.OptionalInt("rollout_deadline_ns", "nanoseconds", "the time within which value_rollout must decide; null without one",
			func(e *bench.Effort) (time.Duration, bool) { return e.Deadline, e.Deadline > 0 }),
		writetable.OptionalInt("replan_effort", "", "the planner's effort; null outside the road model", func(e *bench.Effort) (int, bool) { return e.Replan, e.OnRoad }),
	), func(r *bench.Latency) *bench.Effort { return &r.Effort })
}

func spreadColumns(prefix, count, of string, part func(*bench.Latency) *bench.Spread) []writetable.Column[bench.Latency] {
	ns := func(name, meaning string, get func(*bench.Spread) float64) writetable.Column[bench.Spread] {
		return writetable.Float(prefix+name+"_ns", "nanoseconds", meaning+" time of "+of, get)
	}
	return writetable.Lift([]writetable.Column[bench.Spread]{
		writetable.Int(count, "decisions", "number of "+of, func(s *bench.Spread) int { return s.Count }),
		ns("mean", "mean", func(s *bench.Spread) float64 { return s.Mean }),
		ns("p50", "median", func(s *bench.Spread) float64 { return s.P50 }),
		ns("p95", "95th-percentile", func(s *bench.Spread) float64 { return s.P95 }),
		ns("p99", "99th-percentile", func(s *bench.Spread) float64 { return s.P99 }),
		ns("max", "longest", func(s *bench.Spread) float64 { return s.Max }),
	}, part)
}

// Times is the columns of the main table that need no whole episode.
func Times() writetable.Schema[bench.Latency] {
	type row = bench.Latency
	return writetable.Schema[row]{
		Name: MainTable,
		Doc:  "The time inside a policy per decision, at one effort, on one kernel and worker count, beside its profit.",
		Columns: slices.Concat(
			keyColumns(),
			spreadColumns("", "decisions", "all timed decisions", func(r *row) *bench.Spread { return &r.All }),
			spreadColumns("rollout_", "rollouts", "the decisions that ran a full rollout", func(r *row) *bench.Spread { return &r.Rollouts }),
			spreadColumns("early_reject_", "early_rejects", "the teacher's rejections without a rollout", func(r *row) *bench.Spread { return &r.EarlyRejects }),
			[]writetable.Column[row]{
				writetable.Float("allocations_per_decision", "allocations", "heap allocations, after the first tenth of each episode's decisions", func(r *row) float64 { return r.Allocations }),
				writetable.Int("trucks", "trucks", "the size of the fleet", func(r *row) int { return r.Trucks }),
				writetable.Bool("sampled", "", "the policy saw only evenly spaced tenders; accept_all_feasible answered the others", func(r *row) bool { return r.Sampled }),
				writetable.Int("repeated_decisions", "decisions", "decisions shorter than 20 steps of the clock, whose percentiles are sharpened by repeating them", func(r *row) int { return r.Repeated }),
				writetable.Float("clock_step_ns", "nanoseconds", "the least difference between two readings of the clock", func(r *row) float64 { return r.ClockStep }),
				writetable.Float("interrupted_share", "ratio", "time that the system took from a thread which only read the clock, between episodes; above 0.02 the tails are in doubt",
					func(r *row) float64 { return r.Interrupted }),
			},
		),
	}
}

func latencySchema(richest *bench.Latency) writetable.Schema[bench.Latency] {
	type row = bench.Latency
	schema := Times()
	schema.Columns = slices.Concat(schema.Columns, effortColumns(), []writetable.Column[row]{
		writetable.Float("share_over_deadline", "ratio", "timed decisions that took longer than the deadline; null without one", shareOverDeadline),
		writetable.Int("episodes", "runs", "whole episodes that the policy played, on the same seeds in every row", func(r *row) int { return len(r.Detail.Profits) }),
		writetable.Float("profit", "dollars", "mean profit of those episodes; null without any", meanProfit),
		writetable.Float("ci95_profit_halfwidth", "dollars", "half the width of its 95% interval, by Student's t; null for one episode",
			func(r *row) float64 { return paired.HalfWidth(profits(r)) }),
		writetable.Float("profit_less_best", "dollars", "mean profit less that of the policy and effort that earn most, on the same seeds; null for those",
			func(r *row) float64 { mean, _ := lessTheBest(r, richest); return mean }),
		writetable.Float("ci95_less_best_halfwidth", "dollars", "half the width of that paired difference's 95% interval; null for one episode",
			func(r *row) float64 { _, halfWidth := lessTheBest(r, richest); return halfWidth }),
	})
	return schema
}

func phaseSchema() writetable.Schema[phase] {
	return writetable.Schema[phase]{
		Name: phaseTable,
		Doc:  "One phase of the teacher's full rollouts, at one effort, on one kernel and one thread.",
		Columns: append([]writetable.Column[phase]{
			writetable.Text("kernel", "", "the assignment kernel", func(p *phase) string { return p.kernel.String() }),
			writetable.Text("phase", "", "draw (the futures), snapshot (branching the fleet), assign (playing the futures, with copies on write) or bookkeeping (the score)", func(p *phase) string { return p.name }),
			writetable.Float("ns_per_rollout", "nanoseconds", "mean time in the phase", func(p *phase) float64 { return p.perRollout }),
			writetable.Float("ns_per_assignment", "nanoseconds", "the same over the tenders offered to all branches", func(p *phase) float64 { return p.perTask }),
			writetable.Float("share", "ratio", "the phase's share of a rollout's time", func(p *phase) float64 { return p.share }),
		}, writetable.Lift(teacherColumns(), func(p *phase) *bench.Effort { return &p.effort })...),
	}
}

type bin struct {
	of *bench.Latency
	results.Bin
}

func (r *Results) bins() (bins []bin) {
	for i := range r.rows {
		for k, kind := range []string{results.Rollouts, results.EarlyRejects, "others"} {
			for _, b := range r.rows[i].Detail.Bins {
				if count := [...]int{b.Rollouts, b.EarlyRejects, b.Others}[k]; count > 0 {
					bins = append(bins, bin{&r.rows[i], results.Bin{Kind: kind, From: b.From, To: b.To, Count: float64(count)}})
				}
			}
		}
	}
	return bins
}

func distributionSchema() writetable.Schema[bin] {
	return writetable.Schema[bin]{
		Name: results.DistributionTable,
		Doc:  "One bin of the times behind a row of the latency table. Each doubling has four bins, and empty ones are left out.",
		Columns: append(writetable.Lift(append(keyColumns(), effortColumns()...), func(b *bin) *bench.Latency { return b.of }),
			writetable.Text("kind", "", "full rollouts, early rejects or others", func(b *bin) string { return b.Kind }),
			writetable.Float("from_ns", "nanoseconds", "the least time in the bin", func(b *bin) float64 { return b.From }),
			writetable.Float("to_ns", "nanoseconds", "the least time above it", func(b *bin) float64 { return b.To }),
			writetable.Int("decisions", "decisions", "decisions of that kind in the bin", func(b *bin) int { return int(b.Count) }),
		),
	}
}
