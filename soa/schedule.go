package soa

// Truck is one truck's state.
type Truck struct {
	ID     int32
	Market Market // ℓ
	Free   Hours  // τ, when its last load ends; see [Config.Admit] for one below zero
	Drive  Hours  // used of DriveLimit
	// Duty is what is used of DutyLimit. Under [Rules.FMCSA] it is the time since the
	// driver came on duty, and the driver is off duty from Free on.
	Duty Hours

	// These are zero but under [Rules.FMCSA].
	SinceBreak Hours // driving, used of BreakAfter
	Week       Hours // on duty since the last restart, used of WeekLimit
}

// Job is the part of a tender that scheduling needs.
type Job struct {
	Origin, Destination Market

	Hour                             Hours // t, when it is offered
	PickupEarliest, PickupLatest     Hours
	DeliveryEarliest, DeliveryLatest Hours

	// The four stages, in order. Loading and Unloading include yard delays.
	Deadhead, Loading, Linehaul, Unloading Hours
}

// Outcome is what became of a tender.
type Outcome uint8

// The outcomes. Scheduling one truck gives Served or one of the two misses.
const (
	Rejected Outcome = iota
	Served
	NoTruck
	PickupMiss
	DeliveryMiss
)

// String returns the name that result tables use.
func (o Outcome) String() string {
	return [...]string{"reject", "accept", "no_truck", "pickup_window_miss", "delivery_window_miss"}[o]
}

// Rules selects the constraints of the schedule rule. The zero value is the benchmark's.
type Rules struct {
	NoWindows bool // no waits and no misses
	NoHOS     bool // no rests, and the clocks stay at zero
	// Rewind makes a wait set the time even to one in the past, as the Python
	// reference does when hours of service are off. It needs an exact fleet.
	Rewind bool
	// FMCSA replaces the benchmark's two clocks with the US hours of service, unless
	// NoHOS is set. It needs a fleet that is not exact.
	FMCSA bool
}

func (r Rules) legalHours() bool { return r.FMCSA && !r.NoHOS }

// Trip is one truck's attempt at one job. Past Outcome, its fields hold only if
// the job was served.
type Trip struct {
	Outcome Outcome
	Start   Hours // when the truck set off
	Rests   int   // forced rests after that; long waits are not counted
	Truck   Truck // its state afterwards

	Restarts int // counted like Rests, and not among them
}

// Schedule is the plain rule: the truck drives to the pickup, waits for the
// window, loads, hauls, waits again and unloads, resting whenever a clock runs
// out. It does not check that the truck is at the job's origin.
func (r Rules) Schedule(truck Truck, job *Job) Trip { return r.schedule(truck, job, nil) }

func (r Rules) schedule(truck Truck, job *Job, log *logbook) Trip {
	if r.legalHours() {
		return r.scheduleFMCSA(truck, job, log)
	}
	start := max(job.Hour, truck.Free)
	log.add(Idling, truck.Free, start)
	d := driver{Rules: r, log: log, now: start}
	if !r.NoHOS {
		d.drive, d.duty = truck.Drive, truck.Duty
	}

	if outcome := d.serve(job); outcome != Served {
		return Trip{Outcome: outcome}
	}
	after := Truck{ID: truck.ID, Market: job.Destination, Free: d.now, Drive: d.drive, Duty: d.duty}
	return Trip{Outcome: Served, Start: start, Rests: d.rests, Truck: after}
}

// driver is a truck part of the way through a job.
type driver struct {
	Rules
	log              *logbook
	now, drive, duty Hours
	rests            int
}

func (d *driver) serve(job *Job) Outcome {
	d.move(Deadheading, job.Deadhead)
	if !d.NoWindows && d.now > job.PickupLatest {
		return PickupMiss
	}
	d.wait(job.PickupEarliest)
	d.move(Loading, job.Loading)
	d.move(Hauling, job.Linehaul)
	if !d.NoWindows && d.now > job.DeliveryLatest {
		return DeliveryMiss
	}
	d.wait(job.DeliveryEarliest)
	d.move(Unloading, job.Unloading)
	return Served
}

// move spends hours on duty.
func (d *driver) move(activity Activity, hours Hours) {
	const slack = 1e-9
	if d.NoHOS {
		d.log.add(activity, d.now, d.now+hours)
		d.now += hours
		return
	}
	driving := activity.Driving()
	for hours > slack {
		room := DutyLimit - d.duty
		if driving && DriveLimit-d.drive < room {
			room = DriveLimit - d.drive
		}
		if room <= slack {
			d.log.add(Resting, d.now, d.now+Rest)
			d.now += Rest
			d.drive, d.duty = 0, 0
			d.rests++
			continue
		}
		step := hours
		if room < step {
			step = room
		}
		d.log.add(activity, d.now, d.now+step)
		d.now += step
		d.duty += step
		if driving {
			d.drive += step
		}
		hours -= step
	}
}

func (d *driver) wait(until Hours) {
	if d.NoWindows || (d.now >= until && !d.Rewind) {
		return
	}
	if until-d.now >= Rest {
		d.drive, d.duty = 0, 0
	}
	d.log.add(Waiting, d.now, until)
	d.now = until
}
