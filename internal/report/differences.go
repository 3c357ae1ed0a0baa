package report

import (
	"fmt"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/report/chart"
	"freightbid/internal/tabular/printtable"
)

// A contrast is one variant's profit less the baseline's, seed by seed.
type contrast struct {
	variant
	label       string
	differences []float64
}

func (b *builder) addDifferences() error {
	scenarios, _, err := b.readRuns(runTable, "eval_seed", "profit")
	if err != nil {
		return err
	}
	baseline, err := chooseBaseline(scenarios, b.options.Baseline)
	if err != nil {
		return fmt.Errorf("--baseline: %w", err)
	}
	contrasts := make([][]*contrast, len(scenarios))
	for i, scenario := range scenarios {
		contrasts[i] = contrastsWith(baseline, scenario.items)
	}
	s := b.section("Paired differences", fmt.Sprintf("Profit less that of %s on the same seed, with the mean's 95%% interval by Student's t. "+
		"The probability of improvement is the share of seeds on which a policy earns more, a tie counting as half.", baseline))
	for i, scenario := range scenarios {
		if len(contrasts[i]) > 0 {
			s.add(b.differencePanel(scenario.key, baseline, contrasts[i]))
		}
	}
	return nil
}

// chooseBaseline returns a variant's label: the one asked for, or else the
// teacher, accept-all or the first that accepts anything.
func chooseBaseline(scenarios []group[labelled], asked string) (string, error) {
	var labels []string
	for _, scenario := range scenarios {
		for _, runs := range byLabel(scenario.items) {
			if !slices.Contains(labels, runs.key) {
				labels = append(labels, runs.key)
			}
		}
	}
	if asked != "" && !slices.Contains(labels, asked) {
		return "", fault.Unknown("policy", asked, labels)
	}
	for _, label := range append([]string{asked, teacher, acceptAll}, labels...) {
		if slices.Contains(labels, label) && (label != rejectAll || label == asked) {
			return label, nil
		}
	}
	return "", nil
}

func contrastsWith(baseline string, runs []labelled) (contrasts []*contrast) {
	bySeed := map[string]float64{}
	for _, r := range runs {
		if r.label == baseline {
			bySeed[r.Text("eval_seed")] = r.Number("profit")
		}
	}
	for _, g := range byLabel(runs) {
		c := &contrast{variant: g.items[0].variant, label: g.key}
		for _, r := range g.items {
			if base, ok := bySeed[r.Text("eval_seed")]; ok && known(r.Number("profit")-base) {
				c.differences = append(c.differences, r.Number("profit")-base)
			}
		}
		if len(c.differences) > 0 && c.label != baseline && c.Policy != rejectAll {
			contrasts = append(contrasts, c)
		}
	}
	return contrasts
}

func (b *builder) differencePanel(scenario, baseline string, contrasts []*contrast) panel {
	dots := chart.Rows{X: chart.Axis{Label: "Difference in profit", Unit: chart.Dollars}, Guide: baseline}
	g := newGrid("Policy", "Difference", "95% interval", "P(improvement)", "Seeds")
	for _, c := range contrasts {
		gain, half, interval := mean(c.differences), paired.HalfWidth(c.differences), printtable.Missing
		if known(half) {
			interval = signedDollars(gain-half) + " to " + signedDollars(gain+half)
		} else {
			half = 0
		}
		dots.Rows = append(dots.Rows, chart.Row{Name: c.label, Value: gain, Low: gain - half, High: gain + half})
		g.add(c.label, signedDollars(gain), interval, printtable.Percent(paired.Improvement(c.differences)), printtable.Count(len(c.differences)))
	}
	return panel{
		Note:    intervalNote(len(slices.MinFunc(contrasts, func(a, b *contrast) int { return len(a.differences) - len(b.differences) }).differences)),
		Figures: []figure{b.figure(dots, "Paired differences: "+scenario, "differences", scenario)},
		Tables:  []*grid{b.table(g.withoutBlankColumns(), "differences", scenario)},
	}
}
