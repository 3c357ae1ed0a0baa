package report

import (
	"freightbid/internal/report/chart"
	"freightbid/internal/tabular/printtable"
)

// addHours sets each policy's lead under the legal hours beside that under the benchmark's.
func (b *builder) addHours() error {
	const gain, halfWidth = "mean_delta_vs_best_simple", "ci95_halfwidth_vs_best_simple"
	scenarios, _, err := b.readRuns("hours_of_service", "hos", "n_pairs mean_profit mean_profit_retention_vs_rollout "+gain+" "+halfWidth)
	s := b.section("Hours of service", "Each policy's profit less the best simple policy's, on the same seed and under the same hours, with its 95% interval. "+
		"The benchmark's hours are the paper's, and fmcsa the legal ones.")
	for _, scenario := range scenarios {
		p := panel{Heading: scenario.key, Note: intervalNote(int(scenario.items[0].Number("n_pairs")))}
		g := newGrid("Policy", "Hours", "Mean profit", "Retention", "Over best simple", "95% interval")
		dot := func(r labelled) chart.Row {
			return chart.Row{Name: r.label, Value: r.Number(gain), Low: r.Number(gain) - r.Number(halfWidth), High: r.Number(gain) + r.Number(halfWidth)}
		}
		var all []chart.Row
		for _, policy := range groupBy(scenario.items, func(r labelled) string { return r.label }) {
			for _, r := range policy.items {
				all = append(all, dot(r))
				g.add(r.label, r.Text("hos"), printtable.Dollars(r.Number("mean_profit")), printtable.Percent(r.Number("mean_profit_retention_vs_rollout")),
					signedDollars(r.Number(gain)), plusOrMinus(r.Number(halfWidth)))
			}
		}
		for _, hos := range groupBy(scenario.items, func(r labelled) string { return r.Text("hos") }) {
			dots := chart.Rows{X: chart.Axis{Label: "Difference in profit", Unit: chart.Dollars}, Guide: "best simple policy", RoomFor: all}
			for _, r := range hos.items {
				dots.Rows = append(dots.Rows, dot(r))
			}
			p.Figures = append(p.Figures, b.figure(dots, "Under "+hos.key+" hours: "+scenario.key, "hours", hos.key, scenario.key))
		}
		p.Tables = []*grid{b.table(g.withoutBlankColumns(), "hours", scenario.key)}
		s.add(p)
	}
	return err
}
