package soa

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

// advance runs down the clocks of the truck that serves the job.
// Each condition guards one assignment, so that it compiles to a conditional move:
// whether a truck rests is too random to predict.
func (q *query) advance(driveClock, dutyClock *int16) {
	driveLeft, dutyLeft := Ticks(*driveClock), Ticks(*dutyClock)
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

	*driveClock = int16(when(dutyLeft < 0, driveLimit, driveLeft))
	*dutyClock = int16(when(dutyLeft < 0, dutyLeft+dutyLimit, dutyLeft))
}

func when(condition bool, then, otherwise Ticks) Ticks {
	if condition {
		return then
	}
	return otherwise
}
