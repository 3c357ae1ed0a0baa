package soa

import "math"

// TickJob is a [Job] in ticks.
type TickJob struct {
	Origin, Destination Market

	Hour                             Ticks
	PickupEarliest, PickupLatest     Ticks
	DeliveryEarliest, DeliveryLatest Ticks

	Deadhead, Loading, Linehaul, Unloading Ticks
}

// Job converts t exactly.
func (t *TickJob) Job() Job {
	return Job{
		Origin: t.Origin, Destination: t.Destination, Hour: t.Hour.Hours(),
		PickupEarliest: t.PickupEarliest.Hours(), PickupLatest: t.PickupLatest.Hours(),
		DeliveryEarliest: t.DeliveryEarliest.Hours(), DeliveryLatest: t.DeliveryLatest.Hours(),
		Deadhead: t.Deadhead.Hours(), Loading: t.Loading.Hours(),
		Linehaul: t.Linehaul.Hours(), Unloading: t.Unloading.Hours(),
	}
}

// ticks converts a job whose times lie on ticks.
func (j *Job) ticks(t *TickJob) {
	exact := func(h Hours) Ticks { return Ticks(h * TicksPerHour) }
	t.Origin, t.Destination, t.Hour = j.Origin, j.Destination, exact(j.Hour)
	t.PickupEarliest, t.PickupLatest = exact(j.PickupEarliest), exact(j.PickupLatest)
	t.DeliveryEarliest, t.DeliveryLatest = exact(j.DeliveryEarliest), exact(j.DeliveryLatest)
	t.Deadhead, t.Loading = exact(j.Deadhead), exact(j.Loading)
	t.Linehaul, t.Unloading = exact(j.Linehaul), exact(j.Unloading)
}

// query is a job as the kernels read it, one cache line long. All that is the
// same for every truck is folded into its constants: a truck's time is counted
// from the offer and less the stages done so far, and its clocks are tracked as
// if nothing had been driven.
type query struct {
	hour                   Ticks
	pickupFrom, pickupBy   Ticks
	deliverFrom, deliverBy Ticks
	end                    Ticks // the hour, all stages, and the rests that no truck can avoid

	deadhead   Ticks
	loading    Ticks
	freshDrive Ticks // the drive clock after a rest while loading
	driven     Ticks // the deadhead, and the linehaul less its whole 11-hour shifts
	worked     Ticks // driven, and the unloading
	long       int32 // all ones if the linehaul is longer than one shift

	origin, destination Market
	form                form
	profit              float64
}

// form says which statement of the schedule rule a query needs.
type form int32

const (
	// narrow fits the 16-bit lanes of the vector kernels, as nearly every drawn
	// tender does.
	narrow form = iota
	// wide needs the closed form in 32 bits: it may be picked up days from now.
	wide
	// plain and above need the plain rule: there is room for a ten-hour wait, or
	// the deadhead or a yard outlasts a shift. On a tape, the excess over plain
	// is the job's index.
	plain
)

// Limits of a narrow query. Three rests after the pickup stay within an unsigned
// lane, and a fresh duty clock on top of the work within a signed one.
const (
	laneNever     Ticks = math.MaxUint16
	narrowPickup        = laneNever - 1 - 3*rest
	narrowWorking       = math.MaxInt16 - dutyLimit
)

func (q *query) set(j *TickJob, rules Rules) {
	shifts := Ticks(uint32(max(j.Linehaul-1, 0)) / uint32(driveLimit))
	deadhead, loading, unloading := j.Deadhead, j.Loading, j.Unloading
	driven := deadhead + j.Linehaul - shifts*driveLimit
	if rules.NoHOS {
		shifts, deadhead, loading, driven, unloading = 0, 0, 0, 0, 0
	}
	q.origin, q.destination, q.hour = j.Origin, j.Destination, j.Hour
	q.deadhead, q.loading, q.freshDrive = deadhead, loading, driveLimit+deadhead
	q.driven, q.worked, q.long = driven, driven+unloading, int32(-shifts>>31)

	// Sign bits gather the conditions: this runs once per imagined tender.
	notPlain := (driveLimit - deadhead) | (dutyLimit - loading) | (dutyLimit - unloading)
	at := j.Hour + j.Deadhead
	pickupFrom, pickupBy := max(j.PickupEarliest-at, 0), j.PickupLatest-at
	at += j.Loading + j.Linehaul + shifts*rest
	deliverFrom, deliverBy := max(j.DeliveryEarliest-at, 0), j.DeliveryLatest-at
	q.end = at + j.Unloading
	if rules.NoWindows {
		pickupFrom, pickupBy, deliverFrom, deliverBy = 0, noDeadline, 0, noDeadline
	}
	notPlain |= (rest - 1 - pickupFrom) | (rest - 1 + pickupFrom - deliverFrom)
	q.pickupFrom, q.pickupBy, q.deliverFrom = pickupFrom, pickupBy, deliverFrom
	q.deliverBy, q.form = min(deliverBy, laneNever-1), narrow
	if notPlain|(narrowPickup-pickupBy)|(narrowWorking-q.worked)|pickupBy|deliverBy >= 0 {
		return
	}
	switch {
	case pickupBy|deliverBy < 0:
		// Nobody can make it. Lanes hold no negative deadline, so make all trucks late.
		q.hour, q.pickupBy, q.deliverBy = -laneNever, 0, 0
	case notPlain < 0:
		q.deliverBy, q.form = deliverBy, plain
	default:
		q.deliverBy, q.form = deliverBy, wide
	}
}

// finish is the schedule rule in closed form, and what every kernel computes for
// each truck: its new free tick less q.end, or never. A stage holds at most one
// rest beyond those in q.end, so each is a comparison and an addition.
func (q *query) finish(free, driveLeft, dutyLeft Ticks) Ticks {
	now := max(free-q.hour, 0)
	if room := min(driveLeft, dutyLeft); room < q.deadhead {
		now, driveLeft, dutyLeft = now+rest, room+driveLimit, room+dutyLimit
	}
	if now > q.pickupBy {
		return never
	}
	rested, dutyLeft := q.loadAndHaul(driveLeft, dutyLeft)
	now = max(now, q.pickupFrom) + rested
	if now > q.deliverBy {
		return never
	}
	now = max(now, q.deliverFrom)
	if dutyLeft < q.worked {
		now += rest
	}
	return now
}

// loadAndHaul returns the time rested from pickup to delivery, and the duty clock.
func (q *query) loadAndHaul(driveLeft, dutyLeft Ticks) (rested, _ Ticks) {
	dutyLeft -= q.loading
	if dutyLeft < q.deadhead {
		rested, driveLeft, dutyLeft = rest, q.freshDrive, dutyLeft+dutyLimit
	}
	room := min(driveLeft, dutyLeft)
	if q.long != 0 {
		dutyLeft = room + (dutyLimit - driveLimit)
	}
	if room < q.driven {
		rested, dutyLeft = rested+rest, room+dutyLimit
	}
	return rested, dutyLeft
}

// clocks returns what the job leaves on the clocks of the truck that serves it.
// Each condition guards one assignment, so that it compiles to a conditional move:
// whether a truck rests is too random to predict.
func (q *query) clocks(driveLeft, dutyLeft Ticks) (_, _ Ticks) {
	room := min(driveLeft, dutyLeft)
	driveLeft = when(room < q.deadhead, room+driveLimit, driveLeft)
	dutyLeft = when(room < q.deadhead, room+dutyLimit, dutyLeft) - q.loading

	driveLeft = when(dutyLeft < q.deadhead, q.freshDrive, driveLeft)
	dutyLeft = when(dutyLeft < q.deadhead, dutyLeft+dutyLimit, dutyLeft)

	room = min(driveLeft, dutyLeft)
	if q.long != 0 {
		driveLeft, dutyLeft = room, room+(dutyLimit-driveLimit)
	}
	driveLeft = when(room < q.driven, room+driveLimit, driveLeft) - q.driven
	dutyLeft = when(room < q.driven, room+dutyLimit, dutyLeft) - q.worked

	return when(dutyLeft < 0, driveLimit, driveLeft), when(dutyLeft < 0, dutyLeft+dutyLimit, dutyLeft)
}

func when(condition bool, then, otherwise Ticks) Ticks {
	if condition {
		return then
	}
	return otherwise
}
