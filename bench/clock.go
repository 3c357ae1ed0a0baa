package bench

import (
	"time"

	"freightbid/internal/host/clock"
)

const (
	// trustedSteps is how many steps of the clock an interval must span to be taken
	// as it is. Its error is then at most 5%.
	trustedSteps = 20
	// coarsestTick is the tick, in nanoseconds, beyond which repeating each quick
	// decision would take far longer than the study.
	coarsestTick = 1000
)

// stopwatch times calls on a clock whose flaws it knows.
type stopwatch struct {
	clock.Clock
	// once keeps it from repeating a call, as for a policy that counts its calls.
	once bool
}

func systemStopwatch() stopwatch { return stopwatch{Clock: clock.System()} }

func (w stopwatch) trusts(interval time.Duration) bool {
	return float64(interval) >= trustedSteps*w.Step
}

func (w stopwatch) repeats() bool { return !w.once && w.Tick() <= coarsestTick }

// each returns the nanoseconds that one call takes, from a run of calls long
// enough to trust, or so long that the calls are next to free.
func (w stopwatch) each(call func()) float64 {
	for calls := 8; ; calls *= 4 {
		start := w.Now()
		for range calls {
			call()
		}
		if elapsed := w.Now() - start; w.trusts(elapsed) || float64(calls) > trustedSteps*w.Step {
			return (float64(elapsed) - w.Cost) / float64(calls)
		}
	}
}

// interruptions is what the system took from a thread that did nothing but read the
// clock. Unlike slow decisions, such pauses cannot be the policy's own doing.
type interruptions struct{ watched, lost time.Duration }

// watch reads the clock for a while, and counts the long gaps between readings as lost.
func (i *interruptions) watch(w stopwatch, period time.Duration) {
	const tick = 50 * time.Microsecond // a timer's interrupt is shorter
	longest := max(tick, time.Duration(3*w.Step))
	start := w.Now()
	last := start
	for last-start < period {
		now := w.Now()
		if now-last > longest {
			i.lost += now - last
		}
		last = now
	}
	i.watched += last - start
}
