package paper

import (
	"fmt"
	"math"

	"freightbid/internal/command/sweep"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// sweeps are those of the penalty, the terminal weight and the premium.
type sweeps [3]*sweep.Results

// addLayers checks the layer ablation: each sweep at the value that the paper chose.
func (c *checklist) addLayers(s sweeps) {
	c.table = "layer ablation"
	penalty, terminal, premium := s[0], s[1], s[2]
	for _, row := range []struct {
		key                          string
		gap, retention, gapToTeacher float64
	}{{tight, -3.1, 89.7, 11.1}, {scarce, -3.7, 93.9, 14.5}} {
		p, at := penalty.At(10, row.key), row.key+", ρ=10: "
		gap, paid := p.Gap(p.Myopic), p.Myopic.Mean(results.PenaltyCost)
		c.sampled(at+"myopic's profit less accept-all's", thousands(row.gap), sweepSeedCount, gap, results.Gains(p.Myopic, p.AcceptAll))
		c.addGate(at, true, p)
		c.claim(at+"that gap is myopic's penalties, within a tenth", math.Abs(gap+paid) <= paid/10, "penalties of %s", printtable.Dollars(paid))

		p, at = terminal.At(0.25, row.key), row.key+", ω=0.25: "
		c.sampled(at+"accept-all's retention", percentage(row.retention), sweepSeedCount, 100*p.Retention(p.AcceptAll), residuals(p, p.AcceptAll))
		c.addGate(at, true, p)
		off := terminal.At(0, row.key)
		c.addRetentionFalls(at+"accept-all retains less than at ω=0", p, p.AcceptAll, off, off.AcceptAll)

		p, at = premium.At(0.5, row.key), row.key+", amplitude=0.5: "
		c.sampled(at+"best simple policy's gap to the teacher", percentage(row.gapToTeacher), sweepSeedCount, 100*(1-p.Retention(p.Best)), residuals(p, p.Best))
		c.addGate(at, true, p)
		off = premium.At(0, row.key)
		c.addRetentionFalls(at+"that gap is wider than without a premium", p, p.Best, off, off.Best)
	}
}

// residuals gives the sampling error of a sweep's retention. That retention R is a
// ratio of two means, so it has no value for each seed to take a spread from. By the
// delta method its error is that of the mean of
//
//	100 × (policy's profit − R × teacher's profit) / teacher's mean profit
//
// over the seeds, and those are the values returned.
func residuals(p *sweep.Point, s *results.Series) []float64 {
	excess, teacher := results.Excess(results.Profit, s, p.Retention(s), p.Teacher), p.Teacher.Mean(results.Profit)
	for i := range excess {
		excess[i] /= teacher
	}
	return percents(excess)
}

// addRetentionFalls tests that a policy retains less with a layer on than with it off.
func (c *checklist) addRetentionFalls(item string, on *sweep.Point, with *results.Series, off *sweep.Point, without *results.Series) {
	change, changes := 100*(on.Retention(with)-off.Retention(without)), residuals(on, with)
	for i, residual := range residuals(off, without) {
		changes[i] -= residual
	}
	c.claim(item, change < 0, "retention changes by %+.1f ± %.1f points", change, paired.HalfWidth(changes))
}

func (c *checklist) addGate(at string, published bool, p *sweep.Point) {
	c.answer(at+"the gate is met", published, p.Met, "z = "+printtable.Number(p.Z, 1))
}

func (c *checklist) addSensitivity(s sweeps) {
	c.table = "sensitivity"
	// The paper's gates are met from these values on, on tight and on scarce.
	from := [...][2]float64{{10, 10}, {0.25, 0.25}, {0.5, 0.25}}
	for k, key := range []string{tight, scarce} {
		least := math.Inf(1)
		for i, swept := range s {
			for _, value := range swept.Grid {
				p := swept.At(value, key)
				c.addGate(fmt.Sprintf("%s, %s=%v: ", key, swept.Symbol, value), value >= from[i][k], p)
				c.last().Evidence = swept.Measure(p) + ", " + c.last().Evidence
				least = min(least, stats.Mean(results.Gains(p.Teacher, p.Best)))
			}
		}
		c.claim(key+": the teacher beats the simple policies at every value", least > 0, "by at least %s", printtable.Dollars(least))
	}
}
