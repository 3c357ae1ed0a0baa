package run

import (
	"slices"

	"freightbid/engine"
	"freightbid/internal/tabular/writetable"
	"freightbid/study"
)

func (l *Layout) summarySchema() writetable.Schema[study.Summary] {
	type s = study.Summary
	const ms = nanosecondsPerMillisecond
	mean := func(of, unit string, decimals int, get func(*s) float64) writetable.Column[s] {
		return writetable.Fixed("mean_"+of, unit, "mean of the runs' "+of, decimals, get)
	}
	leading, trailing := entryColumns(func(s *s) *study.Entry { return &s.Entry })
	figures := []writetable.Column[s]{
		writetable.Int("n_runs", "runs", "seed pairs summarised", func(s *s) int { return s.Runs }),
		mean("profit", "dollars", 2, func(s *s) float64 { return float64(s.Profit) }),
		writetable.Fixed("std_profit", "dollars", "sample standard deviation of the runs' profit", 2, func(s *s) engine.Dollars { return s.ProfitStdDev }),
		writetable.Fixed("ci95_profit_halfwidth", "dollars", "half the width of the 95% interval of the mean profit, by Student's t", 2,
			func(s *s) engine.Dollars { return s.ProfitHalfWidth }),
		mean("profit_retention_vs_rollout", "ratio", 6, func(s *s) float64 { return s.Retention }),
		writetable.Fixed("min_profit_retention_vs_rollout", "ratio", "least retention of any run", 6, func(s *s) float64 { return s.MinRetention }),
		writetable.Fixed("max_profit_retention_vs_rollout", "ratio", "greatest retention of any run", 6, func(s *s) float64 { return s.MaxRetention }),
		writetable.Fixed("mean_latency_ms", "milliseconds", "mean of the runs' mean_latency_ms", 6, func(s *s) float64 { return s.Latency / ms }),
		mean("p95_latency_ms", "milliseconds", 6, func(s *s) float64 { return s.P95Latency / ms }),
		mean("rollout_stage_share", "ratio", 6, func(s *s) float64 { return s.RolloutShare }),
		mean("surrogate_stage_share", "ratio", 6, func(s *s) float64 { return s.SurrogateShare }),
		mean("accepted", "tenders", 2, func(s *s) float64 { return s.Accepted }),
		mean("no_truck", "tenders", 2, func(s *s) float64 { return s.NoTruck }),
		mean("infeasible", "tenders", 2, func(s *s) float64 { return s.Infeasible }),
		mean("pickup_window_miss", "tenders", 2, func(s *s) float64 { return s.PickupMisses }),
		mean("delivery_window_miss", "tenders", 2, func(s *s) float64 { return s.DeliveryMisses }),
		mean("accept_rate", "ratio", 6, func(s *s) float64 { return s.AcceptRate }),
		mean("deadhead_miles", "miles", 2, func(s *s) float64 { return s.DeadheadMiles }),
		mean("yard_delay_hours", "hours", 2, func(s *s) float64 { return s.YardDelay }),
		mean("hos_rest_hours", "hours", 2, func(s *s) float64 { return s.RestHours }),
		mean("static_agreement", "ratio", 6, func(s *s) float64 { return s.Agreement }),
		mean("static_mae", "dollars", 2, func(s *s) float64 { return s.MAE }),
		mean("static_p90_abs_error", "dollars", 2, func(s *s) float64 { return s.P90AbsError }),
		mean(penaltyColumn, "dollars", 2, func(s *s) float64 { return s.PenaltyCost }),
		mean(terminalColumn, "dollars", 2, func(s *s) float64 { return s.TerminalValue }),
	}
	return withoutAbsentRewards(l, "mean_", writetable.Schema[s]{
		Name: "freightbidbench_policy_summary",
		Doc:  "One row for each scenario and policy: its runs over all seeds.",
		Columns: slices.Concat([]writetable.Column[s]{scenarioColumn(func(s *s) string { return s.Scenario })}, leading, figures, trailing,
			[]writetable.Column[s]{
				mean(truckCostColumn, "dollars", 2, func(s *s) float64 { return s.TruckCost }),
				mean(deadlineColumn, "ratio", 6, func(s *s) float64 { return s.ShareOverDeadline }),
				mean("service_rate", "ratio", 6, func(s *s) float64 { return s.ServiceRate }),
				mean("empty_share", "ratio", 6, func(s *s) float64 { return s.EmptyShare }),
				mean("miles_per_truck_week", "miles", 2, func(s *s) float64 { return s.MilesPerTruckWeek }),
				mean("revenue_per_truck_week", "dollars", 2, func(s *s) float64 { return s.RevenuePerTruckWeek }),
				mean("revenue_per_loaded_mile", "dollars/mile", 4, func(s *s) float64 { return s.RevenuePerLoadedMile }),
				mean("profit_per_truck_week", "dollars", 2, func(s *s) float64 { return s.ProfitPerTruckWeek }),
			}),
	})
}

func (l *Layout) frontierSchema() writetable.Schema[study.Summary] {
	schema := l.summarySchema()
	schema.Name = "freightbidbench_frontier_summary"
	schema.Doc = "The summary's rows for the policies that trade latency for profit: one for each band, threshold or budget."
	return schema
}

// Schemas describes every table that a run can write, for documentation.
func Schemas() []writetable.Description {
	l := Layout{HasPenalty: true, HasTerminalValue: true, HasTruckCost: true, HasDeadline: true, LegalHours: true, Road: true}
	return []writetable.Description{
		l.runSchema().Describe(), l.fitSchema().Describe(), l.summarySchema().Describe(), l.frontierSchema().Describe(),
		l.tenderSchema().Describe(), l.fleetSchema().Describe(), l.decisionSchema().Describe(), l.timelineSchema().Describe(),
		l.featureSchema().Describe(), l.loadSchema().Describe(), PlaceSchema().Describe(), l.dailySchema().Describe(),
	}
}
