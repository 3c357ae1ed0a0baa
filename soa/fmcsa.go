package soa

import "math"

// This file is the plain rule under the US hours of service, 49 CFR 395.3.
// docs/hours.md describes it for users.
//
// The law says when a driver may not drive, and leaves open when to rest. On the road
// the best choice is clear: drive until a limit is reached, then take the shortest
// stop that helps. Before the pickup it is not, since a rest there may cost less than
// one later, or may miss the window. So the rule follows each of a few plans for that
// part, and keeps the one that finishes first.

// plan is how a driver spends the time before loading.
type plan struct {
	// offDuty is how long the spell that began at the truck's free hour lasts at least:
	// zero, Rest or Restart.
	offDuty Hours
	// atPickup, if it is Rest or Restart, sets off as early as can be, and stretches the
	// wait at the shipper to that length.
	atPickup Hours
}

// scheduleFMCSA tries the plans in order of preference, which settles ties: the longer
// time off first, and time off at the pickup last.
func (r Rules) scheduleFMCSA(truck Truck, job *Job, log *logbook) Trip {
	truck.reconcileClocks()
	best, chosen, soonest := Trip{Outcome: PickupMiss}, plan{}, r.soonestFinish(job)
plans:
	for _, atPickup := range [...]Hours{0, Rest, Restart} {
		if atPickup > 0 && (r.NoWindows || job.Deadhead == 0 || job.Hour+job.Deadhead+atPickup > job.PickupLatest) {
			break
		}
		for _, offDuty := range [...]Hours{Restart, Rest, 0} {
			p := plan{offDuty, atPickup}
			if !r.worthTrying(p, &truck, job) {
				continue
			}
			switch trip := r.follow(p, &truck, job, nil); {
			case trip.Outcome == Served && (best.Outcome != Served || trip.Truck.Free < best.Truck.Free):
				if best, chosen = trip, p; best.Truck.Free <= soonest {
					break plans
				}
			case trip.Outcome == DeliveryMiss && best.Outcome == PickupMiss:
				best = trip
			}
		}
	}
	if log != nil && best.Outcome == Served {
		r.follow(chosen, &truck, job, log)
	}
	return best
}

// soonestFinish is an hour that no plan can beat: that of a fresh driver who loads as the window opens.
func (r Rules) soonestFinish(job *Job) Hours {
	if r.NoWindows {
		return Hours(math.Inf(-1))
	}
	return max(job.PickupEarliest+job.Loading+job.Linehaul+leastStops(job.Linehaul), job.DeliveryEarliest) + job.Unloading
}

// reconcileClocks raises clocks that are too low to be true: driving since a break is
// driving since a rest, and all of it lies in the window.
func (t *Truck) reconcileClocks() {
	t.Drive = max(t.Drive, t.SinceBreak)
	t.Duty = max(t.Duty, t.Drive)
}

// weekNeeded is the time on duty until the last of a job's driving.
func (j *Job) weekNeeded() Hours {
	if j.Linehaul == 0 {
		return j.Deadhead
	}
	return j.Deadhead + j.Loading + j.Linehaul
}

func (r Rules) worthTrying(p plan, truck *Truck, job *Job) bool {
	arrival := max(job.Hour, truck.Free+p.offDuty) + job.Deadhead // at best
	switch {
	case max(p.offDuty, p.atPickup) == Restart && truck.Week+job.weekNeeded() <= WeekLimit:
		return false // the week has hours enough
	case p.offDuty == Rest && truck.Duty == 0:
		return false // rested already
	case p.offDuty == 0 && truck.Duty > 0 && truck.Free+Rest <= job.Hour:
		return false // the same as the plan with a rest
	case p.atPickup > 0:
		return arrival < job.PickupEarliest && arrival+p.atPickup <= job.PickupLatest
	}
	return r.NoWindows || arrival <= job.PickupLatest
}

// follow schedules a job by one plan.
func (r Rules) follow(p plan, truck *Truck, job *Job, log *logbook) Trip {
	d := legalDriver{
		log: log, now: truck.Free,
		driveLeft: DriveLimit - truck.Drive, windowLeft: DutyLimit - truck.Duty,
		breakLeft: BreakAfter - truck.SinceBreak, weekLeft: WeekLimit - truck.Week,
	}
	d.offUntil(r.setOff(p, truck, job))
	start := d.now

	d.drive(Deadheading, job.Deadhead)
	switch {
	case d.now+p.atPickup <= job.PickupEarliest: // the wait is long enough as it is
	case p.atPickup == Rest:
		d.stop(Resting)
	case p.atPickup == Restart:
		d.stop(Restarting)
	}
	if !r.NoWindows {
		if d.now > job.PickupLatest {
			return Trip{Outcome: PickupMiss}
		}
		d.offUntil(Waiting, job.PickupEarliest)
	}
	d.work(Loading, job.Loading)
	d.drive(Hauling, job.Linehaul)
	if !r.NoWindows {
		if d.now > job.DeliveryLatest {
			return Trip{Outcome: DeliveryMiss}
		}
		d.offUntil(Waiting, job.DeliveryEarliest)
	}
	d.work(Unloading, job.Unloading)

	return Trip{Outcome: Served, Start: start, Rests: d.rests, Restarts: d.restarts, Truck: Truck{
		ID: truck.ID, Market: job.Destination, Free: d.now,
		Drive: DriveLimit - d.driveLeft, Duty: DutyLimit - max(d.windowLeft, 0),
		SinceBreak: BreakAfter - d.breakLeft, Week: WeekLimit - max(d.weekLeft, 0),
	}}
}

// setOff returns when a truck leaves for the pickup, and what keeps it until then.
func (r Rules) setOff(p plan, truck *Truck, job *Job) (Activity, Hours) {
	// A rested driver arrives just in time, since leaving opens the 14-hour window.
	// One whose window is open has nothing to gain by staying.
	leave, rested := job.Hour, p.offDuty > 0 || truck.Duty == 0
	if !r.NoWindows && p.atPickup == 0 && (rested || job.Deadhead == 0) {
		leave = max(leave, job.PickupEarliest-job.Deadhead-leastStops(job.Deadhead))
	}
	activity, ready := Idling, truck.Free+p.offDuty
	switch {
	case p.offDuty == Restart:
		activity = Restarting
	case p.offDuty == Rest:
		activity = Resting
	case job.Deadhead <= BreakAfter && truck.SinceBreak+job.Deadhead > BreakAfter:
		activity, ready = OnBreak, truck.Free+Break // taken first, it can use the time spent idle
	}
	if ready <= leave {
		return Idling, leave
	}
	return activity, ready
}

// shifts is how many shifts some hours of driving take.
func shifts(driving Hours) Hours { return Hours(math.Ceil(float64(max(driving, 0) / DriveLimit))) }

// leastStops is the time that a fresh driver spends on rests and breaks in one drive.
// A shift holds 8 hours of driving, or 11 with a break.
func leastStops(driving Hours) Hours {
	if driving <= BreakAfter {
		return 0
	}
	n := shifts(driving)
	breaks := Hours(math.Ceil(float64(max(driving-Hours(n*BreakAfter), 0) / (DriveLimit - BreakAfter))))
	return Hours((n-1)*Rest) + Hours(breaks*Break)
}

// legalDriver is a truck part of the way through a plan.
type legalDriver struct {
	log *logbook
	now Hours
	// What is left of each limit. The window is whole until a rested driver comes on
	// duty. Dock work may take it and the week below zero.
	driveLeft, windowLeft, breakLeft, weekLeft Hours
	// The lengths so far of the current spells off duty and away from the wheel.
	offDuty, notDriving Hours
	rests, restarts     int
}

// drive covers some hours at the wheel, with the stops that they need.
func (d *legalDriver) drive(activity Activity, hours Hours) {
	for hours > 0 {
		step := min(hours, d.driveLeft, d.windowLeft, d.breakLeft, d.weekLeft)
		if step <= 0 {
			d.stop(d.nextStop(hours))
			continue
		}
		d.log.add(activity, d.now, d.now+step)
		d.now, hours = d.now+step, hours-step
		d.driveLeft, d.windowLeft, d.breakLeft, d.weekLeft = d.driveLeft-step, d.windowLeft-step, d.breakLeft-step, d.weekLeft-step
		d.offDuty, d.notDriving = 0, 0
	}
}

// nextStop picks the stop for a driver who may not go on, and has some hours to go.
//
// A break is taken only if it saves a rest. With 12 hours to drive, say, a break
// after 8 would put the rest off and not spare it, so the driver rests there. And a
// rest becomes a restart if the week would run out in the shift after it.
func (d *legalDriver) nextStop(toGo Hours) Activity {
	if d.breakLeft <= 0 {
		afterBreak := min(d.driveLeft, d.windowLeft-(Break-d.notDriving), d.weekLeft)
		if shifts(toGo-afterBreak) < shifts(toGo) {
			return OnBreak
		}
	}
	if d.weekLeft < min(toGo, DriveLimit) {
		return Restarting
	}
	return Resting
}

// stop completes a break, a rest or a restart, of which the current spell is a part.
func (d *legalDriver) stop(activity Activity) {
	hours := Break - d.notDriving
	switch activity {
	case Resting:
		hours = Rest - d.offDuty
		d.rests++
	case Restarting:
		hours = Restart - d.offDuty
		d.restarts++
	}
	d.off(activity, hours)
}

func (d *legalDriver) offUntil(activity Activity, hour Hours) {
	if hour > d.now {
		d.off(activity, hour-d.now)
	}
}

func (d *legalDriver) off(activity Activity, hours Hours) {
	if d.windowLeft < DutyLimit {
		d.windowLeft -= hours
	}
	// Comparing with what is lacking keeps a stop whole in spite of rounding.
	if hours >= Rest-d.offDuty {
		d.driveLeft, d.windowLeft = DriveLimit, DutyLimit
	}
	if hours >= Restart-d.offDuty {
		d.weekLeft = WeekLimit
	}
	d.offDuty += hours
	d.leaveWheel(activity, hours)
}

// work spends hours at a dock, which no limit bars.
func (d *legalDriver) work(activity Activity, hours Hours) {
	if hours > 0 {
		d.windowLeft, d.weekLeft, d.offDuty = d.windowLeft-hours, d.weekLeft-hours, 0
		d.leaveWheel(activity, hours)
	}
}

func (d *legalDriver) leaveWheel(activity Activity, hours Hours) {
	if hours >= Break-d.notDriving {
		d.breakLeft = BreakAfter
	}
	d.log.add(activity, d.now, d.now+hours)
	d.now, d.notDriving = d.now+hours, d.notDriving+hours
}
