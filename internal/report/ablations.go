package report

import (
	"slices"

	"freightbid/internal/report/chart"
)

// addAblations shows what each policy gains when a rule is switched off.
func (b *builder) addAblations() error {
	const gain = "mean_delta_vs_full"
	scenarios, _, err := b.readRuns("feasibility_ablation", "ablation", gain+" ci95_delta_halfwidth")
	seeds := 0
	_ = b.Manifest.Get("seed_count", &seeds) // without it there is no note
	s := b.section("Ablations", "Profit with a rule of feasibility switched off, less that under the full rules on the same seed, with its 95% interval.")
	for _, scenario := range scenarios {
		p := panel{Heading: scenario.key, Note: intervalNote(seeds)}
		for _, ablation := range groupBy(scenario.items, func(r labelled) string { return r.Text("ablation") }) {
			if !slices.ContainsFunc(ablation.items, func(r labelled) bool { return r.Number(gain) != 0 }) {
				continue // the full rules themselves
			}
			dots := chart.Rows{X: chart.Axis{Label: "Difference in profit", Unit: chart.Dollars}, Guide: "full rules"}
			for _, r := range ablation.items {
				mean, halfWidth := r.Number(gain), r.Number("ci95_delta_halfwidth")
				dots.Rows = append(dots.Rows, chart.Row{Name: r.label, Value: mean, Low: mean - halfWidth, High: mean + halfWidth})
			}
			p.Figures = append(p.Figures, b.figure(dots, ablation.key+": "+scenario.key, "ablation", ablation.key, scenario.key))
		}
		if len(p.Figures) > 0 {
			s.add(p)
		}
	}
	return err
}
