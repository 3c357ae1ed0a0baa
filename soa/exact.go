package soa

import "math"

// noise is well above the rounding error of a schedule, and the plain rule's slack.
const noise = 1e-6

// bestExact is Best for an exact fleet. The plain rule decides, since rounding
// noise in its last bit may pick the truck; it is spared only the trucks that
// clearly miss the pickup, finish after the best so far, or lose a tie.
func (f *Fleet) bestExact(job *Job, a *Assignment) (found bool) {
	var limits limits
	limits.set(f.config.Rules, job)
	finishBy, firstRankOfTie := Hours(math.Inf(1)), Ticks(maxRank)
	f.markets[job.Origin].eachLeaf(func(l leaf) {
		var slots [blockSize]uint8
		for _, slot := range slots[:limits.gather(l.block, &slots)] {
			slot := int(slot & slotMask)
			if limits.neverRests(&l.exact[slot]) {
				if l.rank[slot] > firstRankOfTie {
					continue
				}
				firstRankOfTie = l.rank[slot]
			} else if limits.earliestFinish(&l.exact[slot], job) >= finishBy {
				continue
			}
			before := l.truck(slot, job.Origin)
			trip := f.config.Rules.Schedule(before, job)
			if trip.Outcome != Served || (found && trip.Truck.Free > a.After.Free) {
				continue
			}
			if !found || trip.Truck.Free < a.After.Free || l.rank[slot] < a.at[byRank] {
				*a, found = Assignment{Before: before, After: trip.Truck, at: l.point(slot), slot: slot}, true
				finishBy = trip.Truck.Free + noise
			}
		}
	})
	return found
}

// limits holds what bounding a truck's finish needs of one job.
type limits struct {
	pickupFrom, pickupBy Hours
	work                 Hours // from the pickup on; −∞ where time can run backwards
	// A truck with more than this on a clock must rest before the pickup, or by the end.
	driveToPickup, dutyToPickup Hours
	driveToEnd, dutyToEnd       Hours
	earlyBy                     Hours // a truck free by then waits for the pickup window

	// In ticks, a truck must be free by freeBy, or by restedBy if it has less room
	// on its clocks than reach.
	freeBy, restedBy, reach Ticks
}

func (l *limits) set(r Rules, job *Job) {
	inf := Hours(math.Inf(1))
	l.pickupFrom, l.pickupBy, l.work = job.PickupEarliest, job.PickupLatest+noise, job.Loading+job.Linehaul+job.Unloading
	l.driveToPickup, l.dutyToPickup, l.driveToEnd, l.dutyToEnd, l.earlyBy = inf, inf, inf, inf, -inf
	if r.NoWindows {
		l.pickupFrom, l.pickupBy = 0, inf
	}
	if r.Rewind {
		l.work = -inf
	}
	l.freeBy, l.restedBy = max(l.pickupBy-job.Deadhead, 0).floor(), -1
	if r.NoHOS {
		return
	}
	l.reach = job.Deadhead.floor() - 1
	if restedBy := l.pickupBy - job.Deadhead - Rest; restedBy >= job.Hour {
		l.restedBy = restedBy.floor()
	}
	l.driveToPickup, l.dutyToPickup = DriveLimit-job.Deadhead+noise, DutyLimit-job.Deadhead+noise
	if l.pickupFrom-job.Hour < Rest-noise { // or else the wait may stand in for the rest
		l.driveToEnd, l.dutyToEnd = l.driveToPickup-job.Linehaul, l.dutyToPickup-l.work
		if earlyBy := l.pickupFrom - job.Deadhead - noise; earlyBy >= job.Hour {
			l.earlyBy = earlyBy
		}
	}
}

// gather lists the slots whose trucks may make the pickup, judged on rounded
// ticks. It does not branch, since a branch on each truck would mispredict.
func (l *limits) gather(b *block, slots *[blockSize]uint8) (n int) {
	for slot, free := range b.free[:b.n] {
		by := when(Ticks(min(b.driveLeft[slot], b.dutyLeft[slot])) < l.reach, l.restedBy, l.freeBy)
		slots[n&slotMask] = uint8(slot)
		n += int(when(free <= by, 1, 0))
	}
	return n
}

// neverRests reports whether a truck waits for the pickup window and then never rests.
// All that do go through the same sums, so they tie to the last bit.
func (l *limits) neverRests(truck *exactState) bool {
	return truck.free <= l.earlyBy && truck.drive < l.driveToEnd-2*noise && truck.duty < l.dutyToEnd-2*noise
}

// earliestFinish is, up to noise, a lower bound on a truck's new free hour, and
// +∞ if it is sure to rest its way past the pickup.
func (l *limits) earliestFinish(truck *exactState, job *Job) Hours {
	now, rested := max(truck.free, job.Hour)+job.Deadhead, Hours(0)
	switch {
	case truck.drive > l.driveToPickup || truck.duty > l.dutyToPickup:
		if now += Rest; now > l.pickupBy {
			return Hours(math.Inf(1))
		}
	case truck.drive > l.driveToPickup-2*noise || truck.duty > l.dutyToPickup-2*noise:
		// Too close to call: it may rest early, where the wait hides part of it.
	case truck.drive > l.driveToEnd || truck.duty > l.dutyToEnd:
		rested = Rest
	}
	return max(now, l.pickupFrom) + rested + l.work
}
