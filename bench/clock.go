package bench

import (
	"slices"
	"time"
)

// trustedSteps is how many steps of the clock an interval must span to be taken
// as it is. Its error is then at most 5%.
const trustedSteps = 20

// clock is a monotonic clock with its measured flaws.
type clock struct {
	now func() time.Duration
	// step is the least that two readings differ by: the tick of a coarse clock
	// (42 ns on Apple silicon), or the cost of reading a fine one.
	step time.Duration
	// cost is what the two readings add to an interval, in nanoseconds.
	cost float64
}

func systemClock() clock {
	origin := time.Now()
	return calibrate(func() time.Duration { return time.Since(origin) })
}

func calibrate(now func() time.Duration) clock {
	const rounds, readings = 15, 1000
	var steps, costs []time.Duration
	for range rounds {
		start, next := now(), now()
		for next == start {
			next = now()
		}
		for range readings - 1 {
			now()
		}
		steps, costs = append(steps, next-start), append(costs, now()-next)
	}
	return clock{now: now, step: slices.Min(steps), cost: float64(slices.Min(costs)) / readings}
}

func (c clock) trusts(interval time.Duration) bool { return interval >= trustedSteps*c.step }

// each returns the nanoseconds that one call takes, from a run of calls long
// enough to trust, or so long that the calls are next to free.
func (c clock) each(call func()) float64 {
	for calls := 8; ; calls *= 4 {
		start := c.now()
		for range calls {
			call()
		}
		if elapsed := c.now() - start; c.trusts(elapsed) || time.Duration(calls) > trustedSteps*c.step {
			return (float64(elapsed) - c.cost) / float64(calls)
		}
	}
}
