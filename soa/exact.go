package soa

import "math"

// noise is well above the rounding error of a schedule, and the plain rule's slack.
const noise = 1e-6

// bestExact is Best for an exact fleet. The plain rule decides, since rounding
// noise in its last bit may pick the truck; it is spared only the trucks that
// clearly miss the pickup or clearly finish after the best so far.
func (f *Fleet) bestExact(job *Job, a *Assignment) (found bool) {
	limits := f.config.Rules.limits(job)
	freeBy := max(limits.pickupBy-job.Deadhead, 0).floor()
	finishBy := Hours(math.Inf(1))
	f.markets[job.Origin].eachLeaf(func(l leaf) {
		// Gathering candidates without a branch beats mispredicting on each truck.
		var slots [blockSize]uint8
		n := 0
		for slot, free := range l.free[:l.n] {
			slots[n&slotMask] = uint8(slot)
			n += int(uint32(free-freeBy-1) >> 31)
		}
		for _, slot := range slots[:n] {
			slot := int(slot & slotMask)
			if limits.earliestFinish(&l.exact[slot], job) >= finishBy {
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
}

func (r Rules) limits(job *Job) limits {
	inf := Hours(math.Inf(1))
	l := limits{job.PickupEarliest, job.PickupLatest + noise, job.Loading + job.Linehaul + job.Unloading, inf, inf, inf, inf}
	if r.NoWindows {
		l.pickupFrom, l.pickupBy = 0, inf
	}
	if r.Rewind {
		l.work = -inf
	}
	if r.NoHOS {
		return l
	}
	l.driveToPickup, l.dutyToPickup = DriveLimit-job.Deadhead+noise, DutyLimit-job.Deadhead+noise
	if l.pickupFrom-job.Hour < Rest-noise { // or else the wait may stand in for the rest
		l.driveToEnd, l.dutyToEnd = l.driveToPickup-job.Linehaul, l.dutyToPickup-l.work
	}
	return l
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
