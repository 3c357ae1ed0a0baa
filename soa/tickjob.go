package soa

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
// same for every truck is folded into its constants: a truck's time is tracked
// less the stages done so far, and its clocks as if nothing had been driven.
type query struct {
	hour                   Ticks
	pickupFrom, pickupBy   Ticks
	deliverFrom, deliverBy Ticks
	length                 Ticks // all stages, and the rests that no truck can avoid

	deadhead   Ticks
	loading    Ticks
	freshDrive Ticks // the drive clock after a rest while loading
	driven     Ticks // the deadhead, and the linehaul less its whole 11-hour shifts
	worked     Ticks // driven, and the unloading
	long       int32 // all ones if the linehaul is longer than one shift

	origin, destination Market
	// plain is nonzero for a job that the closed form does not cover: one with
	// room for a ten-hour wait, or whose deadhead or yard time outlasts a shift.
	// On a tape it is one more than the job's index among the plain jobs.
	plain  int32
	profit float64
}

func (q *query) set(j *TickJob, rules Rules) {
	shifts := Ticks(uint32(max(j.Linehaul-1, 0)) / uint32(driveLimit))
	deadhead, loading, unloading := j.Deadhead, j.Loading, j.Unloading
	lastShift := j.Linehaul - shifts*driveLimit
	if rules.NoHOS {
		shifts, deadhead, loading, lastShift, unloading = 0, 0, 0, 0, 0
	}
	toDelivery := j.Deadhead + j.Loading + j.Linehaul + shifts*rest

	q.origin, q.destination, q.hour = j.Origin, j.Destination, j.Hour
	q.pickupFrom, q.pickupBy = j.PickupEarliest-j.Deadhead, j.PickupLatest-j.Deadhead
	q.deliverFrom, q.deliverBy = j.DeliveryEarliest-toDelivery, j.DeliveryLatest-toDelivery
	if rules.NoWindows {
		q.pickupFrom, q.pickupBy, q.deliverFrom, q.deliverBy = j.Hour, noDeadline, j.Hour, noDeadline
	}
	q.length = toDelivery + j.Unloading
	q.deadhead, q.loading, q.freshDrive = deadhead, loading, driveLimit+deadhead
	q.driven = deadhead + lastShift
	q.worked = deadhead + lastShift + unloading
	q.long = int32(-shifts >> 31)

	// One sign test for all five conditions: this runs once per imagined tender.
	slack := (driveLimit - deadhead) | (dutyLimit - loading) | (dutyLimit - unloading) |
		(rest - 1 - (q.pickupFrom - q.hour)) | (rest - 1 - (q.deliverFrom - q.pickupFrom))
	q.plain = int32(uint32(slack) >> 31)
}

// finish is the schedule rule in closed form, and what every kernel computes for
// each truck: its new free tick less q.length, or never. A stage holds at most
// one rest beyond those in q.length, so each is a comparison and an addition.
func (q *query) finish(free, driveLeft, dutyLeft Ticks) Ticks {
	now := max(free, q.hour)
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
func (q *query) clocks(driveLeft, dutyLeft Ticks) (_, _ Ticks) {
	if room := min(driveLeft, dutyLeft); room < q.deadhead {
		driveLeft, dutyLeft = room+driveLimit, room+dutyLimit
	}
	dutyLeft -= q.loading
	if dutyLeft < q.deadhead {
		driveLeft, dutyLeft = q.freshDrive, dutyLeft+dutyLimit
	}
	room := min(driveLeft, dutyLeft)
	if q.long != 0 {
		driveLeft, dutyLeft = room, room+(dutyLimit-driveLimit)
	}
	if room < q.driven {
		driveLeft, dutyLeft = room+driveLimit, room+dutyLimit
	}
	driveLeft, dutyLeft = driveLeft-q.driven, dutyLeft-q.worked
	if dutyLeft < 0 {
		driveLeft, dutyLeft = driveLimit, dutyLeft+dutyLimit
	}
	return driveLeft, dutyLeft
}
