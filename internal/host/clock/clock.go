// Package clock reads the finest monotonic clock that the system has, and measures
// its flaws. Whatever times a decision uses it, since package time moves in steps
// of a millisecond or more on Windows.
package clock

import (
	"slices"
	"sync"
	"time"
)

// Clock is a monotonic clock with its measured flaws. They are in nanoseconds.
type Clock struct {
	// Now returns the time since some fixed moment.
	Now func() time.Duration
	// Step is the least that two readings differ by: the tick of a coarse clock
	// (41.7 on Apple silicon, usually 100 on Windows), or the cost of reading a fine one.
	Step float64
	// Coarse is set if the clock can be read more often than it moves. Every interval
	// is then a whole number of steps.
	Coarse bool
	// Cost is what the two readings add to an interval.
	Cost float64
}

// System returns this machine's clock, which reads [Now].
var System = sync.OnceValue(func() Clock { return Calibrate(Now) })

// Tick returns the step of a coarse clock, and 0 for a fine one.
func (c Clock) Tick() float64 {
	if c.Coarse {
		return c.Step
	}
	return 0
}

// Calibrate measures a clock by reading it in a tight loop while it moves a few
// hundred times, or only a few times if that would take long.
func Calibrate(now func() time.Duration) Clock {
	const mostMoves, fewestMoves, patience = 500, 3, 2 * time.Millisecond
	type move struct {
		by       time.Duration
		readings int
	}
	last := now()
	next := func() (m move) {
		for m.by == 0 {
			m.by, m.readings = now()-last, m.readings+1
		}
		last += m.by
		return m
	}
	next() // it began between two ticks
	moves := make([]move, 0, mostMoves)
	for start := last; len(moves) < fewestMoves || len(moves) < mostMoves && last-start < patience; {
		moves = append(moves, next())
	}

	// A move much longer than the shortest skipped a tick, or was interrupted.
	shortest := slices.MinFunc(moves, func(a, b move) int { return int(a.by - b.by) }).by
	var count, readings, elapsed float64
	for _, m := range moves {
		if 2*m.by < 3*shortest {
			count, readings, elapsed = count+1, readings+float64(m.readings), elapsed+float64(m.by)
		}
	}
	return Clock{Now: now, Step: elapsed / count, Coarse: readings > count, Cost: elapsed / readings}
}

// fromCounter converts a count at some frequency, without overflow.
func fromCounter(count, perSecond int64) time.Duration {
	return time.Duration(count/perSecond)*time.Second + time.Duration(count%perSecond)*time.Second/time.Duration(perSecond)
}
