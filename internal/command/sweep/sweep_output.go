package sweep

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// layout is how a sweep is shown: the reference's columns, and the terminal's.
type layout struct {
	columns []writetable.Column[Point]
	header  []string
	values  func(*Point) []string
}

func dollars(name, meaning string, get func(*Point) float64) writetable.Column[Point] {
	return writetable.Fixed(name, "dollars", meaning, 2, get)
}

func value(p *Point) float64 { return p.Value }

func scenarioColumn() writetable.Column[Point] {
	return writetable.Text("scenario", "", "the scenario's key", func(p *Point) string { return p.Scenario })
}

func gateColumn(name string) writetable.Column[Point] {
	return writetable.Bool(name, "", "whether the gate is met", func(p *Point) bool { return p.Met })
}

func teacherColumn() writetable.Column[Point] {
	return dollars("rollout_teacher_profit", "the teacher's mean profit", func(p *Point) float64 { return profit(p.Teacher) })
}

func profitColumns() []writetable.Column[Point] {
	return []writetable.Column[Point]{
		scenarioColumn(),
		dollars("accept_all_feasible_profit", "accept-all's mean profit", func(p *Point) float64 { return profit(p.AcceptAll) }),
		dollars("myopic_margin_profit", "myopic's mean profit", func(p *Point) float64 { return profit(p.Myopic) }),
		dollars("bid_price_profit", "bid-price's mean profit", func(p *Point) float64 { return profit(p.BidPrice) }),
		teacherColumn(),
	}
}

func retentionColumns(name, gapName string, of func(*Point) *results.Series) []writetable.Column[Point] {
	return []writetable.Column[Point]{
		writetable.Fixed(name, "ratio", "its mean profit over the teacher's", 6, func(p *Point) float64 { return p.Retention(of(p)) }),
		writetable.Fixed(gapName, "percentage points", "what that retention lacks of 100%", 2, func(p *Point) float64 { return 100 * (1 - p.Retention(of(p))) }),
	}
}

func penaltyLayout() layout {
	type p = Point
	return layout{
		columns: slices.Concat([]writetable.Column[p]{dollars("penalty_dollars", "the penalty, ρ", value)}, profitColumns(), []writetable.Column[p]{
			dollars("myopic_gap_vs_accept_all_feasible", "myopic's mean profit less accept-all's", func(p *p) float64 { return p.Gap(p.Myopic) }),
			dollars("bid_price_gap_vs_accept_all_feasible", "bid-price's mean profit less accept-all's", func(p *p) float64 { return p.Gap(p.BidPrice) }),
			dollars("myopic_service_failure_penalty_cost", "myopic's mean penalties", func(p *p) float64 { return p.Myopic.Mean(results.PenaltyCost) }),
			dollars("bid_price_service_failure_penalty_cost", "bid-price's mean penalties", func(p *p) float64 { return p.BidPrice.Mean(results.PenaltyCost) }),
			gateColumn("ordering_met"),
		}),
		header: []string{"Accept-all", "Myopic's gap", "Bid-price's gap"},
		values: func(p *p) []string {
			return []string{printtable.Dollars(profit(p.AcceptAll)), printtable.Dollars(p.Gap(p.Myopic)), printtable.Dollars(p.Gap(p.BidPrice))}
		},
	}
}

func terminalLayout() layout {
	type p = Point
	return layout{
		columns: slices.Concat(
			[]writetable.Column[p]{writetable.Fixed("terminal_value_weight", "ratio", "the terminal weight, ω", 6, value)}, profitColumns(),
			retentionColumns("accept_all_feasible_retention_vs_rollout", "accept_all_feasible_retention_gap_pp", func(p *p) *results.Series { return p.AcceptAll }),
			[]writetable.Column[p]{
				dollars("accept_all_feasible_terminal_value", "accept-all's mean terminal value", func(p *p) float64 { return p.AcceptAll.Mean(results.TerminalValue) }),
				dollars("rollout_terminal_value", "the teacher's mean terminal value", func(p *p) float64 { return p.Teacher.Mean(results.TerminalValue) }),
				gateColumn("gate_met"),
			}),
		header: []string{"Accept-all", "Retention"},
		values: func(p *p) []string {
			return []string{printtable.Dollars(profit(p.AcceptAll)), printtable.Percent(p.Retention(p.AcceptAll))}
		},
	}
}

func premiumLayout() layout {
	type p = Point
	return layout{
		columns: slices.Concat([]writetable.Column[p]{
			writetable.Text("wave_mode", "", "what the wave moves: always the price", func(*p) string { return "price" }),
			writetable.Fixed("wave_amplitude", "ratio", "the price factor in hours 8 to 16, less 1", 6, value),
			scenarioColumn(), teacherColumn(),
			writetable.Text("best_simple_policy", "", "the best of accept-all, myopic and bid-price", func(p *p) string { return p.Best.Policy }),
			dollars("best_simple_profit", "its mean profit", func(p *p) float64 { return profit(p.Best) }),
		},
			retentionColumns("best_simple_retention_vs_rollout", "best_simple_gap_pp", func(p *p) *results.Series { return p.Best }),
			[]writetable.Column[p]{gateColumn("gate_met")}),
		header: []string{"Best simple", "Its profit", "Retention"},
		values: func(p *p) []string {
			return []string{p.Best.Policy, printtable.Dollars(profit(p.Best)), printtable.Percent(p.Retention(p.Best))}
		},
	}
}

func (s Sweep) schema() writetable.Schema[Point] {
	return writetable.Schema[Point]{
		Name: s.Table,
		Doc:  "One row for each value and scenario. The gate is that " + s.Gate + ".",
		Columns: slices.Concat(s.layout.columns, []writetable.Column[Point]{
			writetable.Int("n_pairs", "runs", "seed pairs", func(p *Point) int { return len(p.Teacher.Runs) }),
			writetable.Float("gate_z_score", "", "standard errors by which the gate is missed; negative if it is met", func(p *Point) float64 { return p.Z }),
		}),
	}
}

// Write puts the sweep's table in a folder.
func (s *Results) Write(out *folder.Folder) error {
	return folder.WriteTable(out, s.Table, s.schema(), s.Points)
}

// Text lays the sweep out for a terminal.
func (s *Results) Text() string {
	var rows [][]string
	for i := range s.Points {
		p, verdict := &s.Points[i], "missed"
		if p.Met {
			verdict = "met"
		}
		rows = append(rows, slices.Concat(
			[]string{fmt.Sprint(p.Value), p.Scenario, printtable.Dollars(profit(p.Teacher))}, s.layout.values(p), []string{verdict, printtable.Number(p.Z, 1)}))
	}
	return s.heading + "Gate: " + s.Gate + ".\n\n" +
		printtable.Text(slices.Concat([]string{s.Symbol, "Scenario", "Teacher"}, s.layout.header, []string{"Gate", "z"}), rows) +
		"\nz is the distance from the gate in standard errors; near 0, other seeds may reverse the verdict.\n"
}

// Measure words the figure that the gate judges at a point.
func (s *Results) Measure(p *Point) string {
	last := len(s.layout.header) - 1
	return strings.ToLower(s.layout.header[last]) + " " + s.layout.values(p)[last]
}

// Schemas describes the tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{
		Penalty().schema().Describe(), Terminal().schema().Describe(), Premium().schema().Describe(),
		ablationSchema().Describe(), frontierSchema().Describe(), hoursSchema().Describe(),
	}
}
