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
	paired.Delta
}

// inPaper reports whether the paper has an interval for the variant.
func (c *contrast) inPaper() bool {
	return c.Policy == cascade && c.Band == "500" ||
		slices.Contains([]string{acceptAll, "myopic_margin", "bid_price", "surrogate_linear"}, c.Policy)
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
	samples, err := b.resample(slices.Concat(contrasts...))
	s := b.section("Paired differences", fmt.Sprintf("Profit less that of %s on the same seed, with the mean's 95%% interval from %s bootstrap resamples. "+
		"The probability of improvement is the share of seeds on which a policy earns more, a tie counting as half.", baseline, printtable.Count(samples)))
	for i, scenario := range scenarios {
		if len(contrasts[i]) > 0 {
			s.add(b.differencePanel(scenario.key, baseline, contrasts[i]))
		}
	}
	return err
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
			bySeed[r.text("eval_seed")] = r.number("profit")
		}
	}
	for _, g := range byLabel(runs) {
		c := &contrast{variant: g.items[0].variant, label: g.key}
		for _, r := range g.items {
			if base, ok := bySeed[r.text("eval_seed")]; ok && known(r.number("profit")-base) {
				c.differences = append(c.differences, r.number("profit")-base)
			}
		}
		if len(c.differences) > 0 && c.label != baseline && c.Policy != rejectAll {
			contrasts = append(contrasts, c)
		}
	}
	return contrasts
}

// resample fills in the contrasts' deltas. Those of the paper draw first, as in
// fbb deltas, so that the page gives the published intervals. Thousands of seeds
// get fewer resamples, or the page would take minutes.
func (b *builder) resample(contrasts []*contrast) (samples int, err error) {
	const mostDraws, leastSamples = 5_000_000, 1000
	samples = paired.DefaultSamples
	for _, c := range contrasts {
		samples = max(leastSamples, min(samples, mostDraws/len(c.differences)))
	}
	bootstrap := paired.NewBootstrap(paired.DefaultSeed, samples)
	for _, inPaper := range []bool{true, false} {
		for _, c := range contrasts {
			if c.inPaper() == inPaper && b.ctx.Err() == nil {
				c.Delta = bootstrap.Delta(c.differences)
			}
		}
	}
	return samples, b.ctx.Err()
}

func (b *builder) differencePanel(scenario, baseline string, contrasts []*contrast) panel {
	dots := chart.Rows{X: chart.Axis{Label: "Difference in profit", Unit: chart.Dollars}, Guide: baseline}
	g := newGrid("Policy", "Difference", "95% interval", "P(improvement)", "Seeds")
	for _, c := range contrasts {
		interval := printtable.Missing
		if c.Pairs > 1 {
			interval = signedDollars(c.Low) + " to " + signedDollars(c.High)
		}
		dots.Rows = append(dots.Rows, chart.Row{Name: c.label, Value: c.Mean, Low: c.Low, High: c.High})
		g.add(c.label, signedDollars(c.Mean), interval, printtable.Percent(c.Improvement), printtable.Count(c.Pairs))
	}
	return panel{
		Note:    intervalNote(slices.MinFunc(contrasts, func(a, b *contrast) int { return a.Pairs - b.Pairs }).Pairs),
		Figures: []figure{b.figure(dots, "Paired differences: "+scenario, "differences", scenario)},
		Tables:  []*grid{b.table(g.withoutBlankColumns(), "differences", scenario)},
	}
}
