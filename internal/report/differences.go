package report

import (
	"freightbid/internal/chart"
)

// addDifferences shows the table that fbb deltas stored.
func (b *builder) addDifferences() error {
	rows, err := b.read("freightbidbench_policy_delta_summary", wanted{"scenario policy", "mean_delta_vs_rollout bootstrap_ci95_low bootstrap_ci95_high"})
	s := b.section("Paired differences", "Profit less the teacher's on the same seed, with its 95% bootstrap interval.")
	for _, scenario := range groupByText(rows, "scenario") {
		c := chart.Rows{X: chart.Axis{Label: "Difference in profit", Unit: chart.Dollars}, Guide: teacher}
		for _, r := range scenario.items {
			c.Rows = append(c.Rows, chart.Row{Name: r.text("policy"), Value: r.number("mean_delta_vs_rollout"), Low: r.number("bootstrap_ci95_low"), High: r.number("bootstrap_ci95_high")})
		}
		key := b.scenarioKey(scenario.key)
		s.add(panel{Figures: []figure{b.figure(c, "Differences: "+key, "differences", key)}})
	}
	return err
}
