package report

import (
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// A sweep varies one setting and tests a gate at each value.
type sweep struct {
	name, table, setting, verdict string
	x, y                          chart.Axis
	measures                      []measure
	gate                          string
	gateAt                        float64
	format                        func(float64) string
}

// A measure is a column that a gate judges.
type measure struct{ column, name string }

func sweeps() []sweep {
	return []sweep{{
		name: "Penalty", table: "service_failure_penalty_sweep", setting: "penalty_dollars", verdict: "ordering_met",
		x:        chart.Axis{Label: "Penalty ρ", Unit: chart.Dollars},
		y:        chart.Axis{Label: "Profit less accept-all's", Unit: chart.Dollars},
		measures: []measure{{"myopic_gap_vs_accept_all_feasible", "myopic_margin"}, {"bid_price_gap_vs_accept_all_feasible", "bid_price"}},
		gate:     "both earn less than accept-all", format: signedDollars,
	}, {
		name: "Terminal value", table: "terminal_value_sweep", setting: "terminal_value_weight", verdict: "gate_met",
		x:        chart.Axis{Label: "Terminal weight ω"},
		y:        chart.Axis{Label: "Retention", Unit: chart.Share},
		measures: []measure{{"accept_all_feasible_retention_vs_rollout", "accept_all_feasible"}},
		gate:     "accept-all retains at most 95%", gateAt: 0.95, format: printtable.Percent,
	}, {
		name: "Price premium", table: "demand_wave_sweep", setting: "wave_amplitude", verdict: "gate_met",
		x:        chart.Axis{Label: "Amplitude of the wave"},
		y:        chart.Axis{Label: "Retention", Unit: chart.Share},
		measures: []measure{{"best_simple_retention_vs_rollout", "best simple policy"}},
		gate:     "the best simple policy retains at most 90%", gateAt: 0.90, format: printtable.Percent,
	}}
}

func (b *builder) addSweeps() error {
	s := b.section("Sweeps", "Each sweep varies one setting of the benchmark. Its gate is met below the dashed line; rows that miss it are shaded.")
	for _, sw := range sweeps() {
		numbers := sw.setting + " rollout_teacher_profit?"
		for _, m := range sw.measures {
			numbers += " " + m.column
		}
		rows, err := b.Read(sw.table, "scenario "+sw.verdict, numbers)
		if err != nil {
			return err
		}
		if len(rows) > 0 {
			s.add(panel{
				Figures: []figure{b.figure(sw.chart(rows), sw.name+" sweep", "sweep", sw.name)},
				Tables:  []*grid{b.table(sw.grid(rows), "sweep", sw.name)},
			})
		}
	}
	return nil
}

func (sw sweep) chart(rows []record) chart.Lines {
	c := chart.Lines{X: sw.x, Y: sw.y}
	for _, m := range sw.measures {
		groups := groupBy(rows, func(r record) string { return r.Text("scenario") + ", " + m.name })
		c.Series = append(c.Series, curves(groups, sw.setting, column(m.column))...)
	}
	c.Guide = level("gate: "+sw.gate, sw.gateAt, c.Series)
	return c
}

func (sw sweep) grid(rows []record) *grid {
	g := newGrid("Scenario", sw.x.Label)
	for _, m := range sw.measures {
		g.Header = append(g.Header, m.name)
	}
	g.Header = append(g.Header, "Gate", "Teacher's profit")
	for _, r := range rows {
		cells := []string{r.Text("scenario"), sw.x.Unit.Format(r.Number(sw.setting))}
		for _, m := range sw.measures {
			cells = append(cells, sw.format(r.Number(m.column)))
		}
		verdict := "missed"
		if results.IsTrue(r.Text(sw.verdict)) {
			verdict = "met"
		}
		g.Rows = append(g.Rows, gridRow{append(cells, verdict, printtable.Dollars(r.Number("rollout_teacher_profit"))), verdict != "met"})
	}
	return g.withoutBlankColumns()
}
