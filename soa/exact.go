package soa

import "math"

// noise is well above the rounding error of a schedule, and the plain rule's slack.
const noise = 1e-6

// bestExact is Best for an exact fleet. The plain rule decides, since rounding noise in its
// last bit may pick the truck. A kernel bounds each truck's finish on ticks, which spares the
// rule those that clearly miss a window or finish after the best so far.
func (f *Fleet) bestExact(job *Job, a *Assignment) bool {
	var s exactSearch
	s.rules, s.job, s.best, s.within, s.firstRankOfTie = f.config.Rules, job, a, lastFinish, maxRank
	if !s.limits.set(s.rules, job) {
		return false
	}
	f.markets[job.Origin].eachLeaf(func(l leaf) {
		h := f.config.Kernel.scanSoonest(l.block, &s.limits)
		if h.finish() > s.within {
			return
		}
		first := h.slot()
		if h.finish() < lastFinish {
			s.try(l, first)
		} else { // the hit may be of the padding
			first = -1
		}
		for slot, finish := range s.limits.finishes[:l.n] {
			if Ticks(finish) <= s.within && slot != first {
				s.try(l, slot)
			}
		}
	})
	return s.found
}

type exactSearch struct {
	rules  Rules
	job    *Job
	limits limits

	best           *Assignment
	found          bool
	within         Ticks // the latest bound of a truck that may beat it
	firstRankOfTie Ticks // of the trucks that never rest
}

func (s *exactSearch) try(l leaf, slot int) {
	slot &= slotMask
	if s.limits.neverRests(&l.exact[slot]) {
		if l.rank[slot] > s.firstRankOfTie {
			return
		}
		s.firstRankOfTie = l.rank[slot]
	}
	truck, a := &l.exact[slot], s.best
	var d driver
	d.Rules, d.now, d.drive, d.duty = s.rules, max(s.job.Hour, truck.free), truck.drive, truck.duty
	if d.serve(s.job) != Served || s.found && (d.now > a.After.Free || d.now == a.After.Free && l.rank[slot] > a.at[byRank]) {
		return
	}
	l.read(slot, s.job.Origin, &a.Before)
	t := &a.After // filled in where it lies, as in leaf.read
	t.ID, t.Market, t.Free, t.Drive, t.Duty, t.SinceBreak, t.Week = a.Before.ID, s.job.Destination, d.now, d.drive, d.duty, 0, 0
	a.at, a.slot, s.found = l.point(slot), slot, true
	s.within = min(ticksIn(d.now-s.limits.end)+1, lastFinish)
}

// limits is a job as soonestFinish reads it. Its fields are those of a [query], rounded in the
// truck's favour.
type limits struct {
	hour                                         Ticks
	pickupFrom, pickupBy, deliverFrom, deliverBy Ticks
	// A truck with less than deadhead on a clock rests on the way, and one with surelyReaches does not.
	deadhead, surelyReaches  Ticks
	driven, hauled, unloaded Ticks
	finishes                 [blockSize]uint16 // by slot, of the last scan

	end Hours // from a finish to a free hour; −∞ where time can run backwards
	// A truck that is free by earlyBy waits for the pickup window, and one with less than
	// these on its clocks then never rests.
	earlyBy, driveToEnd, dutyToEnd Hours
}

// lastFinish stands for all bounds from there on.
const lastFinish = laneNever - 1

// ticksIn rounds down into a lane.
func ticksIn(h Hours) Ticks {
	if h > lastFinish.Hours() {
		return lastFinish
	}
	return Ticks(max(int64(h*TicksPerHour), 0))
}

// set reports whether any truck could be on time.
func (l *limits) set(r Rules, job *Job) bool {
	shifts := Hours(0)
	if job.Linehaul > DriveLimit && !r.NoHOS {
		shifts = Hours(math.Floor(float64((job.Linehaul - noise) / DriveLimit)))
	}
	l.hour, l.earlyBy, l.pickupBy, l.deliverBy = job.Hour.floor(), -1, lastFinish, lastFinish
	toPickup := l.hour.Hours() + job.Deadhead
	toDelivery := toPickup + job.Loading + job.Linehaul + Hours(shifts*Rest)
	if l.end = toDelivery + job.Unloading; r.Rewind {
		l.end, toDelivery = Hours(math.Inf(-1)), Hours(math.Inf(-1))
	}
	if !r.NoWindows {
		if job.PickupLatest < toPickup-noise || job.DeliveryLatest < toDelivery-noise {
			return false
		}
		l.pickupFrom, l.pickupBy = ticksIn(job.PickupEarliest-toPickup), min(ticksIn(job.PickupLatest-toPickup)+1, lastFinish)
		l.deliverFrom, l.deliverBy = ticksIn(job.DeliveryEarliest-toDelivery), min(ticksIn(job.DeliveryLatest-toDelivery)+1, lastFinish)
	}
	if r.NoHOS {
		return true
	}
	clock := func(h Hours) Ticks { return min(ticksIn(h), dutyLimit+1) }
	l.deadhead, l.surelyReaches = clock(job.Deadhead), clock(job.Deadhead)+2
	if l.pickupFrom >= rest-1 { // the wait may stand in for a rest
		return true
	}
	driven := job.Deadhead + job.Linehaul - Hours(shifts*DriveLimit)
	l.driven, l.hauled = clock(driven), clock(driven+job.Loading)
	if shifts == 0 && l.deliverFrom < rest-1 {
		l.unloaded = clock(driven + job.Loading + job.Unloading)
	}
	l.driveToEnd = DriveLimit - job.Deadhead - job.Linehaul - noise
	l.dutyToEnd = DutyLimit - job.Deadhead - job.Loading - job.Linehaul - job.Unloading - noise
	if earlyBy := job.PickupEarliest - job.Deadhead - noise; earlyBy >= job.Hour && !r.NoWindows {
		l.earlyBy = earlyBy
	}
	return true
}

// neverRests reports whether a truck waits for the pickup window and then never rests.
// All that do go through the same sums, so they tie to the last bit.
func (l *limits) neverRests(truck *exactState) bool {
	return truck.free <= l.earlyBy && truck.drive < l.driveToEnd && truck.duty < l.dutyToEnd
}

// scanSoonestScalar is the Go equivalent of the vector scans, but for the padding.
func scanSoonestScalar(b *block, l *limits) hit {
	best := noHit
	for slot, free := range b.free[:b.n] {
		finish := min(l.soonestFinish(free, Ticks(b.driveLeft[slot]), Ticks(b.dutyLeft[slot])), laneNever)
		l.finishes[slot], best = uint16(finish), min(best, hit(finish)<<16|hit(b.order[slot]))
	}
	return best
}
