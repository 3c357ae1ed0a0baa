package playout

// Without windows every job is served, and the trucks' queues grow by days. So a free tick
// counts from the least value of 16 bits, and a lane holds 64 hours from the epoch. A truck's
// finish is its start, and a rest later if it needs one anywhere on the job.

// queueJobs gives the first n jobs their forms under that rule. The rest may fall on
// the deadhead, so the clocks need a query.
func (t *Tape) queueJobs(n int) {
	for i, haul := range t.haul[:n] {
		oneRest := max(Ticks(haul)-lastShortForm, Ticks(t.driven[i])-driveLimit, Ticks(t.duration[i])-dutyLimit) <= 0
		t.form[i] = uint16(when(oneRest, long, general))
	}
}

func scanQueuedScalar(first *uint16, stride, n int, t *Tape, step int) hit {
	best, s, i := noHit, strided{first, stride}, uint8(step)
	for slot := range n {
		start := max(s.signedTicks(freeColumn, slot)-signBit-Ticks(t.Hour[i]), 0)
		finish := min(t.queuedFinish(i, start, s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot)), laneNever)
		best = min(best, hit(finish)<<16|hit(s.ticks(orderColumn, slot)))
	}
	return best
}

// isExact reports whether no truck beyond the lanes could beat a finish, under rules without windows.
func (t *Tape) isExact(i uint8, r rule, finish Ticks) bool {
	if r == legalRule {
		return finish <= t.openFor(i)
	}
	return finish < laneNever-Ticks(t.Hour[i])
}

// openWindows stands in for that rule under the legal hours. It gives the first n offers
// windows that open at once, and are as long as the lanes allow.
func (t *Tape) openWindows(n int) {
	for i := range n {
		if t.haul[i] != unfit {
			closes := Ticks(t.Deadhead[i]) + t.openFor(uint8(i))
			t.pickupEarliest[i], t.pickupLatest[i] = 0, uint16(closes)
			t.haulEarliest[i], t.haulLatest[i] = 0, int16(closes+Ticks(t.Loading[i]))
			t.haul[i] = max(t.haul[i], leaving) // so that the kernel leaves its hit to be checked
		}
	}
}

// openFor is how long after the offer such a window closes, less the stages before it.
func (t *Tape) openFor(i uint8) Ticks { return min(legalNever-1-Ticks(t.Hour[i]), LatestPickup) }
