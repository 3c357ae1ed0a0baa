package run

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
	"freightbid/study"
)

// MainTable names the table that a run can stream.
const MainTable = results.RunTable

const nanosecondsPerMillisecond = 1e6

// cellRow is what every table says of a cell.
type cellRow struct {
	*study.Cell
	scenario *Setting
}

type runRow struct {
	cell cellRow
	*study.Run
}

func scenarioColumn[R any](get func(*R) string) writetable.Column[R] {
	return writetable.Text("scenario", "", "the scenario's name", get)
}

func evalSeedColumn[R any](get func(*R) uint64) writetable.Column[R] {
	return writetable.Int("eval_seed", "", "seed of the tenders and fleet that the policies are scored on",
		func(r *R) int64 { return int64(get(r)) })
}

func (l *Layout) cellColumns(fitPrefix string) []writetable.Column[cellRow] {
	type r = cellRow
	const rate, rateUnit, rateMeaning = "loads_per_hour", "tenders/hour", "the scenario's mean arrival rate, times the scale"
	getRate := func(c *r) float64 { return c.scenario.LoadsPerHour }
	rateColumn := writetable.Fixed(rate, rateUnit, rateMeaning, 0, getRate) // the reference prints 14, not 14.0
	if slices.ContainsFunc(l.Settings, func(s Setting) bool { return s.LoadsPerHour != math.Trunc(s.LoadsPerHour) }) {
		rateColumn = writetable.Float(rate, rateUnit, rateMeaning, getRate)
	}
	return []writetable.Column[r]{
		scenarioColumn(func(c *r) string { return c.Scenario }),
		writetable.Int("horizon_hours", "hours", "length of an episode", func(c *r) int { return c.scenario.HorizonHours }),
		rateColumn,
		writetable.Int("fleet_size", "trucks", "trucks in the episode", func(c *r) int { return c.Trucks }),
		writetable.Fixed("base_cost_per_mile", "dollars/mile", "cost of a loaded mile", 2, func(c *r) engine.Dollars { return c.scenario.CostPerMile }),
		writetable.Fixed("fixed_load_cost", "dollars", "cost of each load beside its miles", 2, func(c *r) engine.Dollars { return c.scenario.FixedLoadCost }),
		writetable.Fixed("value_scale_dollars", "dollars", "scale of the market values, σ", 2, func(c *r) engine.Dollars { return c.scenario.ValueScale }),
		writetable.Int("train_seed", "", "seed of the stream that the policies train on", func(c *r) int64 { return int64(c.TrainSeed) }),
		evalSeedColumn(func(c *r) uint64 { return c.EvalSeed }),
		writetable.OptionalInt("train_label_count", "decisions", "decisions of the teacher that the surrogate learnt from",
			func(c *r) (int, bool) { return c.fit().TrainLabels, c.Fit != nil }),
		writetable.OptionalInt("eval_label_count", "decisions", "decisions of the teacher that the surrogate was tested on",
			func(c *r) (int, bool) { return c.fit().EvalLabels, c.Fit != nil }),
		writetable.Fixed(fitPrefix+"agreement", "ratio", "tested decisions on which the surrogate agrees with the teacher", 6,
			func(c *r) float64 { return c.fit().Agreement }),
		writetable.Fixed(fitPrefix+"mae", "dollars", "mean absolute error of the surrogate against the teacher's score", 2,
			func(c *r) engine.Dollars { return c.fit().MAE }),
		writetable.Fixed(fitPrefix+"p90_abs_error", "dollars", "90th percentile of the surrogate's absolute error", 2,
			func(c *r) engine.Dollars { return c.fit().P90AbsError }),
	}
}

func (c *cellRow) fit() policy.Fit {
	if c.Fit == nil {
		nan := math.NaN()
		return policy.Fit{Agreement: nan, MAE: engine.Dollars(nan), P90AbsError: engine.Dollars(nan)}
	}
	return *c.Fit
}

func elapsedColumn[R any](get func(*R) float64) writetable.Column[R] {
	return writetable.Fixed("cell_elapsed_seconds", "seconds", "wall time of the whole cell, training included", 2, get)
}

// entryColumns returns the two key columns that the reference has, and the two
// that trail its columns.
func entryColumns[R any](get func(*R) *study.Entry) (leading, trailing []writetable.Column[R]) {
	type e = study.Entry
	columns := writetable.Lift([]writetable.Column[e]{
		writetable.Text("policy", "", "the policy's name", func(e *e) string { return e.Policy }),
		writetable.Fixed("cascade_band_dollars", "dollars", "the cascade's band, β; null for other policies", 2,
			func(e *e) engine.Dollars { return onlyIf(e.Traits.Has(policy.ByBand), e.Band) }),
		writetable.OptionalInt("scarcity_threshold", "trucks", "the cascade's threshold on idle trucks, κ; null for other policies",
			func(e *e) (int, bool) { return e.ScarcityThreshold, e.Traits.Has(policy.ByBand) }),
		writetable.OptionalInt("rollout_budget", "futures", "the most that value_rollout plays for one decision; null for other policies",
			func(e *e) (int, bool) { return e.Budget, e.Traits.Has(policy.ByBudget) }),
	}, get)
	return columns[:2], columns[2:]
}

func onlyIf[F ~float64](applies bool, x F) F {
	if !applies {
		return F(math.NaN())
	}
	return x
}

func (l *Layout) fitSchema() writetable.Schema[cellRow] {
	return writetable.Schema[cellRow]{
		Name:    "freightbidbench_static_label_fit",
		Doc:     "One row for each cell that trained the surrogate: how well it predicts the teacher on the scored stream.",
		Columns: append(l.cellColumns(""), elapsedColumn(func(c *cellRow) float64 { return c.Seconds })),
	}
}

const deadlineColumn = "share_over_deadline"

func (l *Layout) runSchema() writetable.Schema[runRow] {
	type r = runRow
	leading, trailing := entryColumns(func(r *r) *study.Entry { return &r.Entry })
	return withoutAbsentRewards(l, "", writetable.Schema[r]{
		Name: MainTable,
		Doc:  "One row for each episode: a scenario, a seed pair and a policy.",
		Columns: slices.Concat(
			writetable.Lift(l.cellColumns("static_"), func(r *r) *cellRow { return &r.cell }),
			leading, writetable.Lift(outcomeColumns(), func(r *r) *study.Run { return r.Run }), latencyColumns(),
			[]writetable.Column[r]{
				writetable.Text("final_top_states", "", "the six markets with the most trucks at the end, as market:trucks", topMarkets),
				elapsedColumn(func(r *r) float64 { return r.cell.Seconds }),
				writetable.Fixed(penaltyColumn, "dollars", "penalties for accepting what no truck could serve", 2, func(r *r) engine.Dollars { return r.PenaltyCost }),
				writetable.Fixed(terminalColumn, "dollars", "value of where the trucks end", 2, func(r *r) engine.Dollars { return r.TerminalValue }),
			},
			trailing,
			[]writetable.Column[r]{
				writetable.Fixed(truckCostColumn, "dollars", "what the trucks cost over the horizon; the column is absent if they are free", 2,
					func(r *r) engine.Dollars { return r.TruckCost }),
				writetable.Fixed(deadlineColumn, "ratio", "value_rollout's decisions that took longer than --rollout-deadline; the column is absent without one", 4,
					func(r *r) float64 { return r.ShareOverDeadline() }),
			},
			writetable.Lift(rateColumns(), func(r *r) *engine.Totals { return &r.Counted }),
		),
	})
}

const penaltyColumn, terminalColumn, truckCostColumn = "service_failure_penalty_cost", "terminal_fleet_value", "truck_cost"

func withoutAbsentRewards[R any](l *Layout, prefix string, schema writetable.Schema[R]) writetable.Schema[R] {
	if !l.HasPenalty {
		schema = schema.Without(prefix + penaltyColumn)
	}
	if !l.HasTerminalValue {
		schema = schema.Without(prefix + terminalColumn)
	}
	if !l.HasDeadline {
		schema = schema.Without(prefix + deadlineColumn)
	}
	if !l.HasTruckCost {
		schema = schema.Without(prefix + truckCostColumn)
	}
	return schema
}

func outcomeColumns() []writetable.Column[study.Run] {
	type r = study.Run
	return []writetable.Column[r]{
		writetable.Int("loads_seen", "tenders", "tenders offered", func(r *r) int { return r.Seen }),
		writetable.Int("accepted", "tenders", "accepted and served", func(r *r) int { return r.Accepted }),
		writetable.Int("rejected", "tenders", "declined", func(r *r) int { return r.Rejected }),
		writetable.Int("no_truck", "tenders", "accepted with no truck in the origin market", func(r *r) int { return r.NoTruck }),
		writetable.Int("infeasible", "tenders", "accepted, but every truck there would miss a window", func(r *r) int { return r.Infeasible() }),
		writetable.Int("pickup_window_miss", "tenders", "the infeasible ones that failed at the pickup", func(r *r) int { return r.PickupMisses }),
		writetable.Int("delivery_window_miss", "tenders", "the infeasible ones that failed at the delivery", func(r *r) int { return r.DeliveryMisses }),
		writetable.Fixed("accept_rate", "ratio", "served tenders over tenders offered", 4, func(r *r) float64 { return r.AcceptRate() }),
		writetable.Fixed("profit", "dollars", "profit of served loads, less penalties and any truck_cost, plus the terminal value", 2, func(r *r) engine.Dollars { return r.Profit }),
		writetable.Fixed("profit_retention_vs_rollout", "ratio", "profit over the teacher's in the same cell; null without the teacher", 6,
			func(r *r) float64 { return r.Retention }),
		writetable.Fixed("revenue", "dollars", "prices of served loads", 2, func(r *r) engine.Dollars { return r.Revenue }),
		writetable.Fixed("direct_cost", "dollars", "linehaul and fixed costs of served loads", 2, func(r *r) engine.Dollars { return r.DirectCost }),
		writetable.Fixed("loaded_miles", "miles", "driven with a load", 2, func(r *r) engine.Miles { return r.LoadedMiles }),
		writetable.Fixed("deadhead_miles", "miles", "driven empty to pickups", 2, func(r *r) engine.Miles { return r.DeadheadMiles }),
		writetable.Fixed("yard_delay_hours", "hours", "delays at the pickups and drop-offs of served loads", 2, func(r *r) engine.Hours { return r.YardDelay }),
		writetable.Fixed("hos_rest_hours", "hours", "rests forced by hours of service", 2, func(r *r) engine.Hours { return r.RestHours }),
		writetable.Fixed("profit_per_loaded_mile", "dollars/mile", "profit over loaded miles, or 0 without any", 4, profitPerMile),
		writetable.Fixed("utilization", "ratio", "hours spent on loads over trucks times the horizon", 4, func(r *r) float64 { return r.Utilization }),
	}
}

// Rate is one of the measures that leave out a scenario's warm-up and cool-down.
type Rate struct {
	Name, Unit, Meaning string
	Of                  func(engine.Totals) float64
}

// Rates lists those measures.
func Rates() []Rate {
	type t = engine.Totals
	return []Rate{
		{"service_rate", "ratio", "tenders served over tenders offered", t.ServiceRate},
		{"empty_share", "ratio", "empty miles over all miles", t.EmptyShare},
		{"miles_per_truck_week", "miles", "loaded and empty miles", t.MilesPerTruckWeek},
		{"revenue_per_truck_week", "dollars", "prices of served loads", t.RevenuePerTruckWeek},
		{"revenue_per_loaded_mile", "dollars/mile", "those prices over the loaded miles", t.RevenuePerLoadedMile},
		{"profit_per_truck_week", "dollars", "profit", t.ProfitPerTruckWeek},
	}
}

func rateColumns() (columns []writetable.Column[engine.Totals]) {
	for _, rate := range Rates() {
		columns = append(columns, writetable.Float(rate.Name, rate.Unit, rate.Meaning+", between warm-up and cool-down",
			func(t *engine.Totals) float64 { return rate.Of(*t) }))
	}
	return columns
}

// Measures returns the columns of the run table that say what an episode came to, less the named ones.
func Measures(without ...string) []writetable.Column[study.Run] {
	columns := slices.Concat(outcomeColumns(), writetable.Lift(rateColumns(), func(r *study.Run) *engine.Totals { return &r.Counted }))
	return writetable.Schema[study.Run]{Columns: columns}.Without(without...).Columns
}

func latencyColumns() []writetable.Column[runRow] {
	type r = runRow
	const ms = nanosecondsPerMillisecond
	return []writetable.Column[r]{
		writetable.Fixed("mean_latency_ms", "milliseconds", "mean time inside the policy per decision", 6, func(r *r) float64 { return r.Latency.Mean / ms }),
		writetable.Fixed("p50_latency_ms", "milliseconds", "median time of a decision, to 1% or a step of the clock", 6, func(r *r) float64 { return r.Latency.P50 / ms }),
		writetable.Fixed("p95_latency_ms", "milliseconds", "95th percentile of the time of a decision, to 1% or a step of the clock", 6, func(r *r) float64 { return r.Latency.P95 / ms }),
		writetable.Fixed("surrogate_stage_share", "ratio", "decisions that the surrogate made", 4, func(r *r) float64 { return r.SurrogateShare() }),
		writetable.Fixed("rollout_stage_share", "ratio", "decisions handed to a lookahead", 4, func(r *r) float64 { return r.RolloutShare() }),
	}
}

func profitPerMile(r *study.Run) float64 {
	if r.LoadedMiles == 0 {
		return 0
	}
	return float64(r.Profit) / float64(r.LoadedMiles)
}

func topMarkets(r *runRow) string {
	counts := make([]string, len(r.TopMarkets))
	for i, m := range r.TopMarkets {
		counts[i] = fmt.Sprintf("%s:%d", m.Market, m.Trucks)
	}
	return strings.Join(counts, "; ")
}
