package scale

import (
	"math"
	"slices"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/command/latency"
	"freightbid/internal/command/run"
	"freightbid/internal/tabular/writetable"
	"freightbid/study"
)

// MainTable names the table that a study can stream.
const MainTable = "scaling"

const summaryTable, teacherTable = "scaling_summary", "scaling_teacher_latency"

// Tables implements [run.View].
func (*View) Tables() []string { return []string{MainTable, summaryTable, teacherTable} }

// Schemas describes the study's tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{episodeSchema().Describe(), summarySchema().Describe(), teacherSchema().Describe()}
}

func keyColumns() []writetable.Column[row] {
	return []writetable.Column[row]{
		writetable.Int("trucks", "trucks", "the size of the fleet", func(r *row) int { return r.Trucks }),
		writetable.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
	}
}

func baselineColumn() writetable.Column[row] {
	return writetable.OptionalText("retention_baseline", "", "the policy that retention is against at this size; null if there is none",
		func(r *row) string { return r.Baseline })
}

func episodeSchema() writetable.Schema[row] {
	stopped := func(name, meaning string, get func(*row) int) writetable.Column[row] {
		return writetable.OptionalInt(name, "trucks", "trucks idle for the last 24 hours "+meaning+"; null unless most of the fleet was idle that long",
			func(r *row) (int, bool) { return get(r), r.Stopped.Total() > 0 })
	}
	return writetable.Schema[row]{
		Name: MainTable,
		Doc:  "One policy's episode with one fleet size and one seed.",
		Columns: slices.Concat(keyColumns(), []writetable.Column[row]{
			writetable.Int("tenders", "tenders", "tenders offered", func(r *row) int { return r.Seen }),
			writetable.Float("ns_per_tender", "nanoseconds", "the episode's time, training apart, over its tenders", (*row).nsPerTender),
			writetable.Float("profit_per_truck", "dollars", "the episode's profit over the fleet's size", (*row).profitPerTruck),
			writetable.OptionalInt("peak_rss_bytes", "bytes", "memory that the process held for this policy and size, with the seeds that played side by side",
				func(r *row) (int64, bool) { return r.Memory, r.Memory > 0 }),
			writetable.Int("accepted", "tenders", "tenders served", func(r *row) int { return r.Accepted }),
			writetable.Float("elapsed_seconds", "seconds", "the episode's time, training apart", func(r *row) float64 { return r.Elapsed.Seconds() }),
			writetable.Int("eval_seed", "", "seed of the tenders and the fleet; policies train on the one before", func(r *row) int64 { return int64(r.evalSeed) }),
			writetable.Float("profit", "dollars", "profit of served loads, less penalties and truck_cost, plus the terminal value", (*row).profit),
			writetable.Float("service_rate", "ratio", "tenders served over tenders offered, between warm-up and cool-down", (*row).serviceRate),
			writetable.Float("retention", "ratio", "profit over baseline_profit; null unless that is positive", (*row).retention),
			baselineColumn(),
			writetable.Float("share_of_ceiling", "ratio", "profit over the ceiling; null unless that is positive", (*row).shareOfCeiling),
			writetable.Float("truck_cost", "dollars", "what the trucks cost over the horizon", func(r *row) engine.Dollars { return r.TruckCost }),
			writetable.Float("baseline_profit", "dollars", "profit of the retention_baseline on the same tenders and fleet",
				func(r *row) engine.Dollars { return r.baselineProfit }),
			writetable.Float("ceiling", "dollars", "the certified upper bound on the same tenders and fleet; null without --ceiling",
				func(r *row) engine.Dollars { return r.ceiling.UpperBound }),
			writetable.Float("ceiling_elapsed_seconds", "seconds", "the time to compute the ceiling", ceilingSeconds),
			writetable.Float("ns_per_decision", "nanoseconds", "mean time inside the policy", (*row).nsPerDecision),
			stopped("trucks_out_of_hours", "that would miss most pickups for want of a rest", func(r *row) int { return r.Stopped.OutOfHours }),
			stopped("trucks_at_dead_end", "in a market that no tender leaves", func(r *row) int { return r.Stopped.AtDeadEnd }),
			stopped("trucks_spare", "that could have worked", func(r *row) int { return r.Stopped.Spare }),
		}, writetable.Lift(run.Measures("loads_seen", "accepted", "accept_rate", "profit", "profit_retention_vs_rollout", "service_rate",
			"rejected", "no_truck", "infeasible", "pickup_window_miss", "delivery_window_miss"), func(r *row) *study.Run { return &r.Run }), failureColumns()),
	}
}

// failureColumns are null in an episode of version 2 of the journal, which did not count them.
func failureColumns() (columns []writetable.Column[row]) {
	add := func(name, meaning string, get func(*row) int) {
		columns = append(columns, writetable.OptionalInt(name, "tenders", meaning, func(r *row) (int, bool) { return get(r), !math.IsNaN(float64(r.Revenue)) }))
	}
	add("rejected", "declined", func(r *row) int { return r.Rejected })
	add("no_truck", "accepted with no truck in the origin market", func(r *row) int { return r.NoTruck })
	add("infeasible", "accepted, but every truck there would miss a window", func(r *row) int { return r.Infeasible() })
	return columns
}

func ceilingSeconds(r *row) float64 {
	if math.IsNaN(float64(r.ceiling.UpperBound)) {
		return math.NaN()
	}
	return r.ceiling.Elapsed.Seconds()
}

func summarySchema() writetable.Schema[series] {
	first := func(s *series) *row { return &(*s)[0] }
	estimate := func(name, unit, of string, figure func(*row) float64) []writetable.Column[series] {
		return []writetable.Column[series]{
			writetable.Float("mean_"+name, unit, "mean of "+of, func(s *series) float64 { return s.mean(figure) }),
			writetable.Float("ci95_"+name+"_halfwidth", unit, "half the width of its 95% interval, by Student's t; null for one seed",
				func(s *series) float64 {
					_, halfWidth := s.estimate(figure)
					return halfWidth
				}),
		}
	}
	column := func(name, unit string, figure func(*row) float64) []writetable.Column[series] {
		return estimate(name, unit, "the episodes' "+name, figure)
	}
	var rates []writetable.Column[series]
	for _, rate := range run.Rates()[1:] { // the first is the service rate
		rates = append(rates, column(rate.Name, rate.Unit, func(r *row) float64 { return rate.Of(r.Counted) })...)
	}
	return writetable.Schema[series]{
		Name: summaryTable,
		Doc:  "One policy with one fleet size, over all seeds. A mean is null if any seed lacks the figure.",
		Columns: slices.Concat(
			writetable.Lift(keyColumns(), first),
			[]writetable.Column[series]{writetable.Int("n_runs", "runs", "seed pairs summarised", func(s *series) int { return len(*s) })},
			column("profit", "dollars", (*row).profit),
			column("profit_per_truck", "dollars", (*row).profitPerTruck),
			column("service_rate", "ratio", (*row).serviceRate),
			column("retention", "ratio", (*row).retention),
			writetable.Lift([]writetable.Column[row]{baselineColumn()}, first),
			column("share_of_ceiling", "ratio", (*row).shareOfCeiling),
			estimate("ceiling_per_truck", "dollars", "the ceiling over the fleet's size", (*row).ceilingPerTruck),
			column("ns_per_tender", "nanoseconds", (*row).nsPerTender),
			column("ns_per_decision", "nanoseconds", (*row).nsPerDecision),
			rates,
		),
	}
}

func teacherSchema() writetable.Schema[timing] {
	return writetable.Schema[timing]{
		Name: teacherTable, Doc: "The exact teacher's time per decision with one fleet size, on a sample of the first seed's decisions.",
		Columns: writetable.Lift(latency.Times().Columns, func(t *timing) *bench.Latency { return &t.Latency }),
	}
}
