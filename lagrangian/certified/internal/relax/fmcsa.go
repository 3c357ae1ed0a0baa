package relax

import (
	"math"

	"freightbid/soa"
)

// Under the legal hours of service the patterns do not follow the engine's rule. They
// follow a relaxed driver, who is never later or more tired than a legal one:
//
//   - the duty clock counts only hours worked, where the law's window also counts waits;
//   - there is no weekly limit, and everyone starts rested;
//   - a drive takes the rests that the clocks force, and the fewest breaks that go with them;
//   - there may be one more rest on reaching each dock, and one after unloading.
//
// Those three choices are what makes a fresher driver no worse off.

// legalHours reports whether trucks rest by [soa.Rules.FMCSA], and it matters when.
func legalHours(r soa.Rules) bool { return r.FMCSA && !r.NoHOS && !r.NoWindows }

// start returns the state from which a truck of the starting fleet is followed.
func (p *Problem) start(k int) *soa.Truck {
	truck := &p.Trucks[k]
	if legalHours(p.Rules) {
		return &soa.Truck{Market: truck.Market, Free: truck.Free}
	}
	return truck
}

// traceLegal takes the patterns through a job, and through the rest that may follow it.
func (t *tracer) traceLegal(job *soa.Job) {
	t.driveTo(float64(job.Deadhead), float64(job.PickupEarliest), float64(job.PickupLatest), false)
	t.handle(float64(job.Loading))
	t.driveTo(float64(job.Linehaul), float64(job.DeliveryEarliest), float64(job.DeliveryLatest), true)
	t.handle(float64(job.Unloading))
	for _, c := range t.now {
		c.delay(rest)
		c.reset(clocks{})
		t.now = append(t.now, c)
	}
}

// driveTo applies a drive and the window at its end.
func (t *tracer) driveTo(hours, opens, closes float64, last bool) {
	t.spend(hours, true)
	next := t.spare[:0]
	for _, c := range t.now {
		rested, breaks := c, breakHours(hours, c.rests)
		if c.delay(breaks); c.meet(closes) {
			c.wait(opens, false)
			next = append(next, c)
		}
		if last && breaks == 0 && rested.earliest >= opens {
			continue // the rest would save no time here, and is worth more after unloading
		}
		if rested.delay(rest + breakHours(hours, c.rests+1)); rested.meet(closes) {
			rested.reset(clocks{})
			rested.wait(opens, false)
			next = append(next, rested)
		}
	}
	t.now, t.spare = next, t.now
}

// breakHours is the least time on breaks in a drive with a number of rests. A shift
// needs a break only to go on from the break's limit to the drive limit.
func breakHours(driving float64, rests int) float64 {
	const withoutBreak = float64(soa.BreakAfter)
	beyond := driving - float64(withoutBreak*float64(rests+1)) - slack
	return float64(float64(soa.Break) * math.Ceil(max(beyond, 0)/(driveLimit-withoutBreak)))
}

// handle applies hours at a dock, which may go on past the duty limit. The clock stops there.
func (t *tracer) handle(hours float64) {
	next := t.spare[:0]
	for _, c := range t.now {
		c.delay(hours)
		duty := c.duty.widened().plus(hours)
		c.dock, c.change = c.dock.widened().plus(hours), c.change.plus(hours)
		if c.duty = duty.within(0, dutyLimit); !c.duty.empty() {
			next = append(next, c.narrowed())
		}
		if c.duty = duty.within(dutyLimit, math.Inf(1)); !c.duty.empty() {
			c = c.narrowed()
			c.reset(clocks{duty: span{dutyLimit, dutyLimit}, dock: span{plenty, plenty}})
			next = append(next, c)
		}
	}
	t.now, t.spare = next, t.now
}

// choicesAt returns the two states that a real driver can be in at an hour or, if still
// busy then, as soon as possible: in the same shift, whose window has run on, and rested.
func choicesAt(truck soa.Truck, hour soa.Hours) (working, rested soa.Truck) {
	rested = soa.Truck{Market: truck.Market, Free: max(truck.Free+soa.Rest, hour)}
	working = truck
	working.Free = max(truck.Free, hour)
	if truck.Duty > 0 {
		working.Duty = min(truck.Duty+working.Free-truck.Free, soa.DutyLimit)
	}
	return working, rested
}
