package soa

import "math"

// query is a job as the closed form reads it (closedform.go, and the kernels).
//
// Scheduling a truck adds the same four stages to its time, and takes them off its
// clocks, whichever truck it is. Only its rests differ. So the query does that shared
// arithmetic once, on the windows and the limits, and leaves each truck a few comparisons:
//
//   - A truck's time is counted from the offer, less the stages done so far. It then
//     moves only when the truck waits or rests. The windows are shifted to match, and
//     end is added back to the result.
//   - Its clocks are tracked as if nothing had been driven. "Does the drive clock run
//     out on the linehaul?" becomes "is driveLeft below driven?"
//
// For example, in hours: a job is offered at 20, with stages of 1, 2, 4 and 1.5, a
// pickup window from 23 to 27 and a delivery window from 28 to 40. Then
//
//	pickupFrom, pickupBy    = 2, 6    (23 and 27, less 20 + 1)
//	deliverFrom, deliverBy  = 1, 13   (28 and 40, less 20 + 1 + 2 + 4)
//	driven, worked          = 5, 6.5  (1 + 4, and 1.5 more)
//	end                     = 28.5    (20 + 1 + 2 + 4 + 1.5)
//
// A truck is free at 21, with 3 hours left to drive and 9 on duty. Its time starts at
// 1 and waits until 2. After loading it has room for min(3, 9 − 2) = 3 hours, which is
// below driven, so it rests and its time is 12. That meets deliverBy, and it is free
// at 12 + 28.5 = 40.5. TestTheQuerysExample checks these figures.
type query struct {
	hour                   Ticks
	pickupFrom, pickupBy   Ticks
	deliverFrom, deliverBy Ticks
	end                    Ticks // the hour, all stages, and the rests that no truck can avoid

	deadhead   Ticks
	loading    Ticks
	freshDrive Ticks // the drive clock after a rest while loading
	driven     Ticks // the deadhead, and the linehaul less its whole shifts
	worked     Ticks // driven, and the unloading
	long       int32 // all ones if the linehaul is longer than one shift

	origin, destination Market
	form                form
}

// form says which statement of the schedule rule a query needs.
type form int32

const (
	// narrow fits the 16-bit lanes of the vector kernels, as nearly every drawn
	// tender does.
	narrow form = iota
	// openEnded fits them but for its deadlines, which are days away or absent.
	openEnded
	// wide needs the closed form in 32 bits.
	wide
	// plain needs the plain rule: there is room for a ten-hour wait, or the
	// deadhead or a yard outlasts a shift.
	plain
)

// Limits of a narrow query. Three rests after the pickup stay within an unsigned
// lane, and a fresh duty clock on top of the work within a signed one.
const (
	laneNever     Ticks = math.MaxUint16
	narrowPickup        = laneNever - 2 - 3*rest
	narrowWorking       = math.MaxInt16 - dutyLimit
)

// What the closed form needs beside the limits.
const (
	zero          = 0
	missed        = never
	dutyOverDrive = dutyLimit - driveLimit
)

// when compiles to a conditional move.
func when(condition bool, then, otherwise Ticks) Ticks {
	if condition {
		return then
	}
	return otherwise
}

// set makes the query that of a job whose times lie on ticks.
func (q *query) set(j *Job, rules Rules) {
	exact := func(h Hours) Ticks { return Ticks(h * TicksPerHour) }
	linehaul, unloading := exact(j.Linehaul), exact(j.Unloading)
	// Every truck rests after each whole shift of the linehaul.
	shifts := max(linehaul-1, 0) / driveLimit
	if rules.NoHOS || rules.FMCSA {
		shifts = 0
	}
	q.origin, q.destination, q.long = j.Origin, j.Destination, int32(when(shifts > 0, -1, 0))
	q.hour, q.deadhead, q.loading = exact(j.Hour), exact(j.Deadhead), exact(j.Loading)
	q.freshDrive = driveLimit + q.deadhead
	q.driven = q.deadhead + linehaul - shifts*driveLimit
	q.worked = q.driven + unloading

	toPickup := q.hour + q.deadhead
	toDelivery := toPickup + q.loading + linehaul + shifts*rest
	q.pickupFrom, q.pickupBy = max(exact(j.PickupEarliest)-toPickup, 0), exact(j.PickupLatest)-toPickup
	q.deliverFrom, q.deliverBy = max(exact(j.DeliveryEarliest)-toDelivery, 0), exact(j.DeliveryLatest)-toDelivery
	q.end = toDelivery + unloading

	if rules.NoWindows {
		q.pickupFrom, q.pickupBy, q.deliverFrom, q.deliverBy = 0, noDeadline, 0, noDeadline
	}
	if rules.NoHOS {
		q.deadhead, q.loading, q.freshDrive, q.driven, q.worked = 0, 0, driveLimit, 0, 0
	}
	q.classify(rules)
}

func (q *query) classify(rules Rules) {
	longStage := q.deadhead > driveLimit || q.loading > dutyLimit || q.worked-q.driven > dutyLimit
	longWait := q.pickupFrom >= rest || q.deliverFrom-q.pickupFrom >= rest
	switch {
	case q.pickupBy < 0 || q.deliverBy < 0:
		// Nobody can make it. Lanes hold no negative deadline, so make all trucks late.
		q.form, q.hour, q.pickupBy, q.deliverBy = narrow, -laneNever, 0, 0
	case rules.legalHours(), !rules.NoHOS && (longStage || longWait):
		q.form = plain
	case longWait || q.worked > narrowWorking:
		q.form = wide
	case q.pickupBy > narrowPickup:
		q.form = openEnded
	default:
		q.form, q.deliverBy = narrow, min(q.deliverBy, laneNever-1)
	}
}

// narrowed returns an open-ended query as a narrow one, whose time starts later by
// delay and whose pickup closes at narrowPickup. If no truck is free before that
// start, a finish up to narrowPickup is the true one less delay, and no truck that
// the earlier deadline shuts out could have beaten it. ok is false if a true
// deadline lies before the start.
func (q *query) narrowed(delay Ticks) (n query, ok bool) {
	n = *q
	n.hour += delay
	n.pickupFrom, n.pickupBy = max(q.pickupFrom-delay, 0), min(q.pickupBy-delay, narrowPickup)
	n.deliverFrom, n.deliverBy = max(q.deliverFrom-delay, 0), min(q.deliverBy-delay, laneNever-1)
	return n, n.pickupBy >= 0 && n.deliverBy >= 0
}
