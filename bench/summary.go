package bench

import (
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
)

// Spread describes a set of times, in nanoseconds. Without any, they are NaN. So is a
// percentile that the clock is far too coarse to tell.
type Spread struct {
	Count                    int
	Mean, P50, P95, P99, Max float64
}

// Detail is what lies behind the figures of a [Latency].
type Detail struct {
	// Profits are those of the policy's whole episodes, from the subject's first seed on.
	Profits []engine.Dollars
	// Bins are the distribution of the times, from the quickest. Empty ones are left out.
	Bins []Bin
}

// Bin counts the decisions that took from From to just under To nanoseconds. Each
// doubling has four bins, and the first reaches down to 0.
type Bin struct {
	From, To                       float64
	Rollouts, EarlyRejects, Others int
}

func (r *reading) isEarlyReject() bool {
	return r.decision.Stage == engine.Rollout && math.IsInf(float64(r.decision.Score), -1)
}

func (r *reading) isRollout() bool { return r.decision.Stage == engine.Rollout && !r.isEarlyReject() }

func (m *meter) summarize(row *Latency) {
	var rollouts, earlyRejects []reading
	late := 0
	for _, r := range m.readings {
		if r.isRollout() {
			rollouts = append(rollouts, r)
		} else if r.isEarlyReject() {
			earlyRejects = append(earlyRejects, r)
		}
		if r.quick && m.clock.repeats() {
			row.Repeated++
		}
		if r.raw > float64(row.Deadline) {
			late++
		}
	}
	if row.Deadline > 0 {
		row.OverDeadline = late
	}
	row.All, row.Rollouts, row.EarlyRejects = m.spread(m.readings), m.spread(rollouts), m.spread(earlyRejects)
	row.Allocations = float64(m.allocations) / float64(m.counted)
	row.Interrupted = float64(m.interruptions.lost) / float64(max(m.interruptions.watched, 1))
	row.Detail = &Detail{Profits: m.profits, Bins: m.bins()}
}

// tells reports whether a time has a place among the percentiles.
func (m *meter) tells(ns float64) bool {
	return m.clock.repeats() || ns+m.clock.Cost >= trustedSteps*m.clock.Step
}

func (m *meter) spread(readings []reading) Spread {
	nan := math.NaN()
	if len(readings) == 0 {
		return Spread{0, nan, nan, nan, nan, nan}
	}
	var raw, sharp []float64
	for _, r := range readings {
		raw, sharp = append(raw, r.raw), append(sharp, r.sharp)
	}
	slices.Sort(sharp)
	at := func(q float64) float64 {
		if ns := stats.Percentile(sharp, q); m.tells(ns) {
			return ns
		}
		return nan
	}
	return Spread{len(readings), max(min(stats.Mean(raw), sharp[len(sharp)-1]), 0), at(0.5), at(0.95), at(0.99), at(1)}
}

func (m *meter) bins() []Bin {
	const perDoubling = 4
	var bins []Bin
	for _, r := range m.readings {
		if !m.tells(r.sharp) {
			continue
		}
		i := int(perDoubling * math.Log2(max(r.sharp, 1)))
		for n := float64(len(bins)); len(bins) <= i; n++ {
			bins = append(bins, Bin{From: min(n, 1) * math.Exp2(n/perDoubling), To: math.Exp2((n + 1) / perDoubling)})
		}
		switch {
		case r.isRollout():
			bins[i].Rollouts++
		case r.isEarlyReject():
			bins[i].EarlyRejects++
		default:
			bins[i].Others++
		}
	}
	return slices.DeleteFunc(bins, func(b Bin) bool { return b.Rollouts+b.EarlyRejects+b.Others == 0 })
}
