package paper

import (
	"fmt"
	"math"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
)

// unit is what a check's two figures are in.
type unit string

const (
	percent unit = "percent"
	dollars unit = "dollars"
	miles   unit = "miles"
	perMile unit = "dollars/mile"
	count   unit = "count"
	tons    unit = "thousand tons"
	truth   unit = "truth" // 1 if a claim holds and 0 if not
)

// rule is how a verdict is reached.
type rule string

const (
	asPrinted  rule = "as printed"
	twoPoints  rule = "2 points"
	sampling   rule = "sampling"
	timing     rule = "timing"
	claimHolds rule = "claim"
)

const rules = `Rules
  as printed  ours rounds to the paper's figure
  2 points    a retention on the paper's own streams is within 2 points of the paper's
  sampling    the paper's mean lies in the 95% interval that our seeds predict for a mean of its size
  timing      a ratio of latencies is within a factor of 1.5 of the paper's
  claim       the paper's statement, tested by its own criterion on our results, comes out the same
`

// Check is one of the paper's figures or claims beside ours.
type Check struct {
	Table, Item     string
	Published, Ours float64
	Agrees          bool
	Tolerance       float64 // NaN for a claim or a timing
	Evidence        string

	unit unit
	rule rule
}

// figure is a number as the paper prints it.
type figure struct {
	value, step float64
	unit        unit
}

func percentage(value float64) figure { return figure{value, 0.1, percent} }

// thousands is an amount that the paper prints as $23.3k.
func thousands(value float64) figure { return figure{math.Round(1000 * value), 100, dollars} }

func whole(value float64, u unit) figure { return figure{value, 1, u} }

// checklist gathers the checks of one table after another.
type checklist struct {
	table  string
	checks []Check
}

// within adds a figure that may be off by a tolerance. One that we lack is NaN, and disagrees.
func (c *checklist) within(item string, published figure, ours, tolerance float64, by rule) {
	c.checks = append(c.checks, Check{
		Table: c.table, Item: item, Published: published.value, Ours: ours, Tolerance: tolerance,
		Agrees: math.Abs(float64(ours)-float64(published.value)) <= tolerance, unit: published.unit, rule: by,
	})
}

func (c *checklist) last() *Check { return &c.checks[len(c.checks)-1] }

func (c *checklist) exact(item string, published figure, ours float64) {
	c.within(item, published, ours, published.step/2, asPrinted)
}

// sampled adds a mean that the paper took over m seeds and we over n. Both have
// sampling error, so the tolerance is our 95% half-width times √(1 + n/m), plus the
// paper's rounding. With n = m = 10, a half-width of $1,000 allows $1,414. Only the
// spread of bySeed is used.
func (c *checklist) sampled(item string, published figure, seeds int, ours float64, bySeed []float64) {
	halfWidth := paired.HalfWidth(bySeed)
	widening := math.Sqrt(1 + float64(len(bySeed))/float64(seeds))
	c.within(item, published, ours, float64(halfWidth*widening)+float64(published.step/2), sampling)
	c.last().Evidence = "ours ± " + c.last().format(halfWidth)
}

func (c *checklist) timed(item string, published, ours float64) {
	const factor = 1.5
	c.within(item, percentage(published), ours, math.NaN(), timing)
	c.last().Agrees = ours <= published*factor && ours >= published/factor
}

// claim adds a statement that the paper makes.
func (c *checklist) claim(item string, holds bool, evidence string, args ...any) {
	c.answer(item, true, holds, fmt.Sprintf(evidence, args...))
}

// answer adds a question to which the paper answers yes or no.
func (c *checklist) answer(item string, published, ours bool, evidence string) {
	c.within(item, whole(oneIf(published), truth), oneIf(ours), math.NaN(), claimHolds)
	c.last().Agrees, c.last().Evidence = published == ours, evidence
}

func oneIf(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func percents(shares []float64) []float64 {
	scaled := make([]float64, len(shares))
	for i, share := range shares {
		scaled[i] = 100 * share
	}
	return scaled
}

// interval words a mean of dollars with its 95% interval.
func interval(gains []float64) string {
	c := Check{unit: dollars}
	return c.format(stats.Mean(gains)) + " ± " + c.format(paired.HalfWidth(gains))
}
