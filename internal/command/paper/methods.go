package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/command/deltas"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// methodResults is one scenario's row of the paper's methods table.
type methodResults struct {
	key                                 string
	simple, surrogate, cascade, teacher *results.Series
	delta                               paired.Delta // of the cascade from the teacher
}

func (r *Result) methodResults(key string) methodResults {
	name := r.scenario(key).Name
	i := slices.IndexFunc(r.deltas.Rows, func(row deltas.Row) bool { return row.Scenario == name && row.Policy == policy.Cascade })
	return methodResults{
		key, r.methods.BestSimple(name), r.methods.Policy(name, policy.SurrogateLinear), r.cascade(key, band),
		r.methods.Policy(name, policy.RolloutTeacher), r.deltas.Rows[i].Delta,
	}
}

func (r *Result) cascade(key string, band float64) *results.Series {
	return r.methods.Find(r.scenario(key).Name, results.Cascade(band))
}

func retention(s *results.Series) float64 { return float64(100 * s.Mean(results.Retention)) }

func (r *Result) addRetention(c *checklist, item string, published float64, s *results.Series) {
	c.sampled(item, percentage(published), SeedCount, retention(s), percents(s.Values(results.Retention)))
}

// latencyShare is a policy's latency in percent of the teacher's. It is the median
// over the seeds, which one stall of the machine does not move.
func latencyShare(s, teacher *results.Series) float64 {
	shares := make([]float64, len(s.Runs))
	for i, run := range s.Runs {
		shares[i] = 100 * run.Figures[results.LatencyMS] / teacher.Runs[i].Figures[results.LatencyMS]
	}
	slices.Sort(shares)
	return stats.Percentile(shares, 0.5)
}

// teacherMS is the teacher's latency on the author's laptop.
func teacherMS(key string) float64 {
	return map[string]float64{tight: 32.11, scarce: 20.59, mild: 49.50}[key]
}

func (r *Result) addMethods(c *checklist) {
	c.table = "methods"
	for _, row := range []struct {
		key                                   string
		simple, surrogate, cascade, cascadeMS float64
		delta, low, high                      float64 // thousands of dollars
	}{
		{tight, 91.0, 94.2, 98.2, 12.95, -23.3, -61.2, 11.6},
		{scarce, 86.5, 89.3, 98.0, 11.54, -20.7, -33.4, -7.2},
		{mild, 100.1, 98.2, 99.7, 8.31, -4.2, -18.2, 11.0},
	} {
		m := r.methodResults(row.key)
		add := func(name string, published float64, s *results.Series) {
			if item := row.key + ": retention of the " + name; r.onPapersStreams() {
				c.within(item, percentage(published), retention(s), 2, twoPoints)
			} else {
				r.addRetention(c, item, published, s)
			}
		}
		add("best simple policy", row.simple, m.simple)
		add("surrogate", row.surrogate, m.surrogate)
		add("cascade", row.cascade, m.cascade)
		c.timed(row.key+": cascade's latency over the teacher's", 100*row.cascadeMS/teacherMS(row.key), latencyShare(m.cascade, m.teacher))
		c.sampled(row.key+": cascade's profit less the teacher's", thousands(row.delta), SeedCount, m.delta.Mean, results.Gains(m.cascade, m.teacher))
		c.answer(row.key+": its 95% interval includes zero", row.low <= 0 && row.high >= 0, m.delta.Low <= 0 && m.delta.High >= 0,
			fmt.Sprintf("%s to %s; the paper has %s to %s", printtable.Dollars(m.delta.Low), printtable.Dollars(m.delta.High),
				printtable.Dollars(thousands(row.low).value), printtable.Dollars(thousands(row.high).value)))
		c.addConclusions(m)
	}
}

// addConclusions tests what the paper's text draws from the methods table.
func (c *checklist) addConclusions(m methodResults) {
	if m.key == mild {
		c.claim("mild: the best simple policy is within 2 points of the teacher", math.Abs(retention(m.simple)-100) <= 2, "%.1f%%", retention(m.simple))
		return
	}
	beats := func(item string, a, b *results.Series) {
		gains := results.Gains(a, b)
		c.claim(m.key+": "+item, stats.Mean(gains) > 0, "by %s", interval(gains))
	}
	beats("the teacher beats the best simple policy", m.teacher, m.simple)
	beats("the surrogate beats the best simple policy", m.surrogate, m.simple)
	beats("the cascade beats the surrogate", m.cascade, m.surrogate)
	c.claim(m.key+": the cascade retains 98% or more, when rounded", retention(m.cascade) >= 97.5, "%.1f%%", retention(m.cascade))
	if share := m.cascade.Mean(results.RolloutShare); m.key == tight {
		c.claim("tight: the cascade escalates under half of its decisions", share < 0.5, "%s", printtable.Percent(share))
	}
}

func (r *Result) addFrontier(c *checklist) {
	c.table = "frontier"
	for _, row := range []struct {
		key                        string
		band, retention, ms, share float64
	}{
		{tight, 0, 97.7, 6.27, 28.6}, {tight, 500, 98.2, 12.95, 44.7}, {tight, 900, 99.0, 17.72, 57.0},
		{scarce, 0, 93.7, 6.09, 45.4}, {scarce, 500, 98.0, 11.54, 59.6}, {scarce, 900, 99.5, 15.72, 78.6},
	} {
		s, at := r.cascade(row.key, row.band), fmt.Sprintf("%s, β=%v: ", row.key, row.band)
		r.addRetention(c, at+"retention", row.retention, s)
		c.timed(at+"latency over the teacher's", 100*row.ms/teacherMS(row.key), latencyShare(s, r.methodResults(row.key).teacher))
		c.sampled(at+"rollout share", percentage(row.share), SeedCount, 100*s.Mean(results.RolloutShare), percents(s.Values(results.RolloutShare)))
	}
	for _, key := range []string{tight, scarce} {
		r.addRising(c, key+": retention rises with β", key, results.Retention)
		r.addRising(c, key+": the rollout share rises with β", key, results.RolloutShare)
	}
	onTight, onScarce := retention(r.cascade(tight, 0)), retention(r.cascade(scarce, 0))
	c.claim("the scarcity trigger alone retains more on tight than on scarce", onTight > onScarce, "%.1f%% and %.1f%%", onTight, onScarce)
}

func (r *Result) addRising(c *checklist, item, key string, f results.Figure) {
	var means []float64
	var words []string
	for _, band := range bands() {
		mean := r.cascade(key, float64(band)).Mean(f)
		means, words = append(means, mean), append(words, printtable.Percent(mean))
	}
	c.claim(item, slices.IsSorted(means), "%s", strings.Join(words, ", "))
}
