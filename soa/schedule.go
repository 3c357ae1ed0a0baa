package soa

// Truck is one truck's state.
type Truck struct {
	ID     int32
	Market Market // ℓ
	Free   Hours  // τ, when its last load ends
	Drive  Hours  // used of DriveLimit
	Duty   Hours  // used of DutyLimit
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

// Rules selects the constraints of the schedule rule. The zero value has them all.
type Rules struct {
	NoWindows bool // no waits and no misses
	NoHOS     bool // no rests, and the clocks stay at zero
	// Rewind makes a wait set the time even to one in the past, as the Python
	// reference does when hours of service are off. It needs an exact fleet.
	Rewind bool
}

// Trip is one truck's attempt at one job. Past Outcome, its fields hold only if
// the job was served.
type Trip struct {
	Outcome Outcome
	Start   Hours // when the truck set off
	Rests   int   // forced rests; long waits are not counted
	Truck   Truck // its state afterwards
}

// Schedule is the plain rule: the truck drives to the pickup, waits for the
// window, loads, hauls, waits again and unloads, resting whenever a clock runs
// out. It does not check that the truck is at the job's origin.
func (r Rules) Schedule(truck Truck, job *Job) Trip {
	start := max(job.Hour, truck.Free)
	d := driver{Rules: r, now: start}
	if !r.NoHOS {
		d.drive, d.duty = truck.Drive, truck.Duty
	}

	d.move(job.Deadhead, true)
	if !r.NoWindows && d.now > job.PickupLatest {
		return Trip{Outcome: PickupMiss}
	}
	d.wait(job.PickupEarliest)
	d.move(job.Loading, false)
	d.move(job.Linehaul, true)
	if !r.NoWindows && d.now > job.DeliveryLatest {
		return Trip{Outcome: DeliveryMiss}
	}
	d.wait(job.DeliveryEarliest)
	d.move(job.Unloading, false)

	after := Truck{ID: truck.ID, Market: job.Destination, Free: d.now, Drive: d.drive, Duty: d.duty}
	return Trip{Outcome: Served, Start: start, Rests: d.rests, Truck: after}
}

// driver is a truck part of the way through a job.
type driver struct {
	Rules
	now, drive, duty Hours
	rests            int
}

// move spends hours on duty, and at the wheel if driving.
func (d *driver) move(hours Hours, driving bool) {
	const slack = 1e-9
	if d.NoHOS {
		d.now += hours
		return
	}
	for hours > slack {
		room := DutyLimit - d.duty
		if driving && DriveLimit-d.drive < room {
			room = DriveLimit - d.drive
		}
		if room <= slack {
			d.now += Rest
			d.drive, d.duty = 0, 0
			d.rests++
			continue
		}
		step := hours
		if room < step {
			step = room
		}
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
	d.now = until
}
