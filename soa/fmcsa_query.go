package soa

import "math"

// legalQuery is a job as the closed form of the legal hours reads it
// (internal/kernelgen/fmcsa.go, and the kernels).
//
// As in [query], a truck's time is counted less the stages done so far, so that it moves
// only when the truck stops. Time zero is when a truck must leave to be at the shipper
// as the window opens, or the offer if that is later.
//
// The closed form follows two plans: go on, or first finish a rest, which is a restart
// if the week is too short for the job. It leaves out the schedules below, and knows
// how soon each could finish. The least of these is exactBelow: a finish before it is
// the plain rule's, and a truck with a later one has none before it by the plain rule.
//
//   - Two rests or a restart on the linehaul take 20 hours at least.
//   - A rest or a restart on the deadhead or at the shipper ends 10 hours after the offer
//     at best. It cannot beat taking it first, unless the deadhead costs a fresh driver a stop.
//   - A departure after legalPickup does not fit the lanes.
//
// For example, in hours: a job is offered at 18, with stages of 1, 1, 5 and 1, a pickup
// window from 21 to 25 and a delivery window from 26 to 40. Time zero is hour 20, and
//
//	pickupBy                = 4       (25, less 20 + 1)
//	deliverFrom, deliverBy  = 0, 13   (26 and 40, less 20 + 1 + 1 + 5)
//	end                     = 28
//
// A truck is free at 12 with 2 hours left of its window, so it cannot go on. Its rest
// ends at time 2, a fresh driver needs no stop, and it is free at 2 + 28 = 30.
// TestTheLegalQuerysExample checks these figures.
type legalQuery struct {
	hour  Ticks // a restart before time zero, where the lanes begin
	offer lanes // counted from hour

	deadhead, loading, unloading lanes
	weekNeeded                   lanes
	pickupBy, tooLate            lanes // the latest departure, and a tick more
	deliverFrom                  lanes
	freshStops                   lanes // on the linehaul, of a driver who left rested

	// A driver's room is the driving that the first shift holds, deadhead included. From
	// these amounts of it on, the linehaul needs no rest, one rest and no break, or one
	// rest and breaks. The first and last count the window as less by loadingAndBreak.
	noRestFrom, noBreakFrom, oneRestFrom lanes
	noRestStops, oneRestStops            lanes
	loadingAndBreak                      lanes

	exactBelow Ticks // zero if the closed form does not hold for the job
	short      bool  // it holds, the linehaul needs no break, and unloading is one

	// The job's true limits, for the plain rule.
	freeBy, deliverBy Ticks
	end               Ticks
	soonest           Ticks // the least finish of any truck
	leastStops        Ticks
	wholeShifts       Ticks // of the linehaul, before its last
	driven, worked    Ticks // until the receiver
}

// lanes holds a value twice. A load of 32 bits into every lane needs no shuffle.
type lanes uint32

func twice(t Ticks) lanes { return lanes(t) * 0x10001 }

func (l lanes) ticks() Ticks { return Ticks(uint16(l)) }

// inLane counts a free hour from where the lanes begin. Any earlier one is as good.
func (q *legalQuery) inLane(free Ticks) Ticks { return max(free-q.hour, 0) }

const (
	// legalPickup keeps the end of a window that opens then within a lane.
	legalPickup = laneNever - restart - dutyLimit - TicksPerHour
	// beyondRoom is more than any driver has.
	beyondRoom Ticks = math.MaxInt16
)

// set makes the query that of a job whose times lie on ticks.
func (q *legalQuery) set(j *Job, rules Rules) {
	exact := func(h Hours) Ticks { return Ticks(h * TicksPerHour) }
	offer, deadhead, loading, linehaul, unloading := exact(j.Hour), exact(j.Deadhead), exact(j.Loading), exact(j.Linehaul), exact(j.Unloading)
	q.driven, q.worked = deadhead+linehaul, deadhead+loading+linehaul

	leave := max(offer, exact(j.PickupEarliest)-deadhead)
	pickupBy := exact(j.PickupLatest) - deadhead - leave
	deliverFrom, deliverBy := max(exact(j.DeliveryEarliest)-leave-q.worked, 0), exact(j.DeliveryLatest)-leave-q.worked
	if rules.NoWindows {
		leave, pickupBy, deliverFrom, deliverBy = offer, noDeadline-offer, 0, noDeadline-offer
	}
	lead := leave - offer
	q.hour, q.end, q.freeBy = leave-restart, leave+q.worked+unloading, leave+pickupBy
	q.leastStops, q.wholeShifts, q.exactBelow, q.short = 0, 0, 0, false
	if linehaul > breakAfter {
		q.leastStops, q.wholeShifts = leastStops(linehaul.Hours()).floor(), (linehaul-1)/driveLimit
	}
	// Only the arrival is held to the deadline, so a window that closes before it opens
	// can still be met.
	q.soonest, q.deliverBy = max(q.leastStops, deliverFrom), max(deliverBy, deliverFrom)
	switch {
	case q.freeBy < offer || deliverBy < q.leastStops:
		q.deliverBy = -1
		return
	case linehaul == 0:
		q.worked = deadhead // as loading needs no hours of the week
		return
	case pickupBy < 0 || deliverFrom > min(deliverBy, 2*rest) || deadhead > breakAfter || loading < breakTime,
		linehaul > 2*driveLimit || q.worked >= beyondRoom:
		return
	}

	q.offer, q.deadhead, q.loading, q.weekNeeded = twice(max(restart-lead, 0)), twice(deadhead), twice(loading), twice(q.worked)
	q.pickupBy, q.deliverFrom = twice(min(pickupBy, legalPickup)), twice(deliverFrom)
	q.tooLate, q.unloading = q.pickupBy+twice(1), twice(unloading)
	q.short = linehaul <= breakAfter && unloading >= breakTime && unloading <= laneNever
	q.exactBelow = when(pickupBy > legalPickup, legalPickup+1, 2*rest)
	freshStops := when(min(driveLimit, dutyLimit-loading) < q.driven, rest, 0)
	q.noRestStops, q.noBreakFrom, q.loadingAndBreak = 0, 0, q.loading
	if linehaul > breakAfter {
		freshStops = q.setLongHaul(deadhead, loading, linehaul)
	}
	q.freshStops, q.noRestFrom = twice(freshStops), twice(q.driven)
	if freshStops > q.leastStops && rest-lead <= pickupBy {
		q.exactBelow = min(q.exactBelow, max(rest-lead, 0)+q.leastStops)
	}
}

// setLongHaul fills in how the stops on a linehaul of 8 to 22 hours depend on a driver's
// room, and returns those of one who left rested. A shift holds 8 hours of the
// linehaul, or 11 with a break.
func (q *legalQuery) setLongHaul(deadhead, loading, linehaul Ticks) Ticks {
	noBreak := when(linehaul > 2*breakAfter, beyondRoom, deadhead+linehaul-breakAfter)
	oneRest, oneRestStops, firstBreak := deadhead+linehaul-driveLimit, rest+breakTime, Ticks(0)
	switch {
	case linehaul <= driveLimit:
		oneRest, firstBreak = 0, breakTime
	case linehaul > driveLimit+breakAfter:
		oneRestStops, firstBreak = rest+2*breakTime, breakTime
	}
	q.noBreakFrom, q.oneRestFrom = twice(noBreak), twice(oneRest)
	q.noRestStops, q.oneRestStops, q.loadingAndBreak = twice(breakTime), twice(oneRestStops), twice(loading+firstBreak)

	room := max(min(driveLimit, dutyLimit-loading), 0)
	switch roomAfterBreak := max(min(driveLimit, dutyLimit-loading-firstBreak), 0); {
	case roomAfterBreak >= q.driven:
		return breakTime
	case room >= noBreak:
		return rest
	case roomAfterBreak >= oneRest:
		return oneRestStops
	}
	return 2 * rest // or more
}

// looseBound is no more than the finish of a truck that is free no earlier and has no
// more on its clocks, by any legal schedule. It counts the time off between the free
// hour and the receiver. Each whole shift of the linehaul needs a rest, and so does what
// is left over unless the clocks hold it. If the week is too short, one is a restart.
func (q *legalQuery) looseBound(free, driveLeft, dutyLeft, weekLeft Ticks) Ticks {
	tired := min(driveLeft-q.driven, dutyLeft-q.worked)+q.wholeShifts*driveLimit < 0
	rests := q.wholeShifts*rest + when(tired, rest, 0)
	timeOff := when(weekLeft < q.worked, restart+max(rests-rest, 0), rests)
	start := free - q.hour - restart
	return when(free > q.freeBy, missed, max(start+max(timeOff, q.leastStops), q.soonest))
}

func (q *legalQuery) finishAt(b *legalBlock, slot int) Ticks {
	slot &= slotMask
	return q.finish(q.inLane(b.free[slot]), Ticks(b.driveLeft[slot]), Ticks(b.dutyLeft[slot]), Ticks(b.breakLeft[slot]), Ticks(b.weekLeft[slot]))
}

// scanLegalScalar is the Go equivalent of the vector scans.
func scanLegalScalar(b *legalBlock, q *legalQuery) hit {
	best := noHit
	for slot, free := range b.free[:b.n] {
		if free <= q.freeBy {
			best = min(best, hit(min(q.finishAt(b, slot), laneNever))<<16|hit(b.order[slot]))
		}
	}
	return best
}
