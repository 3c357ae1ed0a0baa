package relax

import (
	"math"

	"freightbid/soa"
)

const (
	driveLimit = float64(soa.DriveLimit)
	dutyLimit  = float64(soa.DutyLimit)
	rest       = float64(soa.Rest)

	// dockEnough is the time on duty but not at the wheel after which the duty
	// clock runs out first, whatever the drive clock shows.
	dockEnough = dutyLimit - driveLimit
	// plenty stands for all readings from dockEnough up, and is clear of the slack.
	plenty = dockEnough + 1

	// slack, in hours, is more than the schedule rule can stray from exact
	// arithmetic in one job: it ignores 1e-9 h, and rounds fewer than 8,000
	// sums below 2^21, each by at most 2^-33.
	slack = 1e-5
)

// span is a closed interval of hours.
type span struct{ low, high float64 }

func (s span) plus(h float64) span           { return span{s.low + h, s.high + h} }
func (s span) widened() span                 { return span{s.low - slack, s.high + slack} }
func (s span) within(low, high float64) span { return span{max(s.low, low), min(s.high, high)} }
func (s span) minus(t span) span             { return span{s.low - t.high, s.high - t.low} }
func (s span) empty() bool                   { return s.low > s.high }

// clocks is a box of clock readings. It holds duty less drive, called dock, in
// place of drive, because all readings with dockEnough or more behave alike.
type clocks struct{ duty, dock span }

// restPattern is one way that a job can go for the trucks of a box. Up to slack, a
// truck that sets off at s, no later than latest, has got this far at
// max(s+length, earliest) and has clocks inside the box. Its duty clock read a
// value in start when it set off, and has changed by an amount in change.
type restPattern struct {
	clocks
	latest, length, earliest float64
	start, change            span
	rests                    int // forced on it by the last stage
}

func (c *restPattern) delay(hours float64) { c.length, c.earliest = c.length+hours, c.earliest+hours }

// reset sets the clocks to readings that owe nothing to those before.
func (c *restPattern) reset(to clocks) { c.clocks, c.change = to, span{math.Inf(-1), math.Inf(1)} }

// narrowed drops the starting readings that cannot have led into the box.
func (c restPattern) narrowed() restPattern {
	possible := c.duty.minus(c.change)
	c.start = c.start.within(possible.low, possible.high)
	return c
}

// tracer applies the schedule rule to boxes. It keeps its buffers.
type tracer struct {
	rules      soa.Rules
	now, spare []restPattern
}

// trace returns patterns that include the one taken by each truck that has clocks
// in the box and serves the job. They are valid until the next call.
func (t *tracer) trace(box clocks, job *soa.Job) []restPattern {
	hour := float64(job.Hour)
	t.now = append(t.now[:0], restPattern{clocks: box, latest: math.Inf(1), earliest: hour, start: box.duty.widened()})
	if t.rules.NoWindows {
		return t.now // nothing can be missed, so neither time nor clocks matter
	}
	if legalHours(t.rules) {
		t.traceLegal(job)
		return t.now
	}
	t.spend(float64(job.Deadhead), true)
	t.arrive(float64(job.PickupEarliest), float64(job.PickupLatest))
	t.spend(float64(job.Loading), false)
	t.spend(float64(job.Linehaul), true)
	t.arrive(float64(job.DeliveryEarliest), float64(job.DeliveryLatest))
	t.spend(float64(job.Unloading), false)
	return t.now
}

// spend splits each pattern by the number of rests that a stage forces on it.
func (t *tracer) spend(hours float64, driving bool) {
	next := t.spare[:0]
	for _, c := range t.now {
		c.delay(hours)
		c.rests = 0
		if t.rules.NoHOS {
			next = append(next, c)
			continue
		}
		duty, dock := c.duty.widened().plus(hours), c.dock.widened()
		// limit is the reading of the duty clock at which the first rest falls.
		limit, shift := span{dutyLimit, dutyLimit}, dutyLimit
		if driving {
			limit, shift = span{driveLimit + min(dock.low, dockEnough), driveLimit + min(dock.high, dockEnough)}, driveLimit
		} else {
			dock = dock.plus(hours)
		}
		c.change = c.change.plus(hours)
		if c.clocks = (clocks{duty.within(0, limit.high).widened(), dock}); duty.low <= limit.high {
			next = append(next, c.narrowed())
		}
		c.change = c.change.minus(limit)
		for left := duty.minus(limit); left.high >= 0; left, c.change = left.plus(-shift), c.change.plus(-shift) {
			c.delay(rest)
			c.rests++
			if used := left.within(0, shift); !used.empty() {
				c.clocks = clocks{duty: used.widened()}
				if !driving {
					c.dock = c.duty
				}
				next = append(next, c.narrowed())
			}
		}
	}
	t.now, t.spare = next, t.now
}

// arrive applies a window. A truck early enough for its wait to zero the clocks
// gets a pattern of its own; the pattern that keeps them stays open to all.
func (t *tracer) arrive(opens, closes float64) {
	next := t.spare[:0]
	for _, c := range t.now {
		if !c.meet(closes) {
			continue
		}
		rested := c
		c.wait(opens, t.rules.Rewind)
		next = append(next, c)
		if !t.rules.NoHOS && rested.meet(opens-rest) {
			rested.reset(clocks{})
			rested.wait(opens, t.rules.Rewind)
			next = append(next, rested)
		}
	}
	t.now, t.spare = next, t.now
}

// meet keeps the trucks that get this far by a deadline, and reports whether
// there can be any.
func (c *restPattern) meet(deadline float64) bool {
	c.latest = min(c.latest, deadline+slack-c.length)
	return c.earliest <= deadline+slack
}

func (c *restPattern) wait(until float64, rewind bool) {
	if rewind {
		c.length, c.earliest = math.Inf(-1), until // the start no longer matters
		return
	}
	c.earliest = max(c.earliest, until)
}
