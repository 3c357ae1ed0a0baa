package playout

import (
	"math"

	"freightbid/soa"
)

// Under the legal hours, a job takes the closed form of soa's legalQuery if a rested driver
// needs no stop on it. Its pickupFrom is that query's time zero, counted from the epoch, and
// its other times count from there.
//
// A driver's time off matters for up to a restart, so a free tick may be negative. It counts
// from legalEpoch before the epoch, which makes the least of 16 bits a restart before it.
const (
	breakAfter = Ticks(soa.BreakAfter * soa.TicksPerHour)
	breakTime  = Ticks(soa.Break * soa.TicksPerHour)
	weekLimit  = Ticks(soa.WeekLimit * soa.TicksPerHour)
	restart    = Ticks(soa.Restart * soa.TicksPerHour)

	// The week is split at the 32 hours that a lane holds, which no job for the kernels needs.
	laneWeek, beyondLaneWeek = math.MaxInt16, weekLimit - math.MaxInt16

	legalEpoch = restart + signBit
	legalNever = never - legalEpoch // counted from the epoch
)

// legalClocks is what is left on the two further clocks.
type legalClocks struct{ breakLeft, weekLeft Ticks }

func (c legalClocks) inLanes() (breakLeft, weekLeft, weekBeyond uint16) {
	within := min(c.weekLeft, laneWeek)
	return uint16(c.breakLeft), uint16(within), uint16(c.weekLeft - within)
}

// inLane counts a free tick from a restart before a job's time zero.
func (t *Tape) inLane(i uint8, free Ticks) Ticks { return max(free-signBit-Ticks(t.pickupFrom[i]), 0) }

// legalFreeBy is the last free tick of a truck that may serve a job.
func (t *Tape) legalFreeBy(i uint8) Ticks {
	return legalEpoch + Ticks(t.pickupFrom[i]) + Ticks(t.pickupBy[i])
}

func scanLegalScalar(first *uint16, stride, n int, t *Tape, step int) hit {
	best, s, i := noHit, strided{first, stride}, uint8(step)
	for slot := range n {
		if free := s.signedTicks(freeColumn, slot); free <= t.legalFreeBy(i) {
			finish := t.legalFinish(i, t.inLane(i, free),
				s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot), s.ticks(breakColumn, slot), s.ticks(weekColumn, slot))
			best = min(best, hit(finish)<<16|hit(s.ticks(orderColumn, slot)))
		}
	}
	return best
}

// afterLegalJob fills in a slot's truck once it has served a job with some finish.
func (t *Tape) afterLegalJob(i uint8, finish Ticks, s strided, slot int, after *truck) {
	driveLeft, dutyLeft, weekLeft := t.legalClocksAfter(i, finish, t.inLane(i, s.signedTicks(freeColumn, slot)),
		s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot), s.ticks(breakColumn, slot), s.week(slot))
	after.free = finish + Ticks(t.duration[i])
	after.driveLeft, after.dutyLeft, after.legal.breakLeft, after.legal.weekLeft = driveLeft, max(dutyLeft, 0), breakAfter, max(weekLeft, 0)
}
