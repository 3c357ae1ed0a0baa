package soa

// Activity is what a driver is doing.
type Activity uint8

// The activities. The first two are driving, the next two on duty, and the rest off duty.
const (
	Deadheading Activity = iota
	Hauling
	Loading
	Unloading
	Waiting // for a window to open
	OnBreak
	Resting
	Restarting
	Idling
)

// String returns the name that result tables use.
func (a Activity) String() string {
	return [...]string{"deadhead", "linehaul", "loading", "unloading", "wait", "break", "rest", "restart", "idle"}[a]
}

// Driving reports whether the driver is at the wheel.
func (a Activity) Driving() bool { return a <= Hauling }

// OnDuty reports whether the driver is at work, at the wheel or at a dock.
func (a Activity) OnDuty() bool { return a <= Unloading }

// Stretch is a time spent on one activity.
type Stretch struct {
	Activity   Activity
	Start, End Hours
}

// Stretches is [Rules.Schedule], and if the job is served also appends to buf what
// the truck did from its old free hour to its new one. The stretches adjoin, except
// where [Rules.Rewind] turns time back, and none is empty. One that ends by the
// trip's Start lies between loads.
func (r Rules) Stretches(truck Truck, job *Job, buf []Stretch) (Trip, []Stretch) {
	log := logbook(buf)
	trip := r.schedule(truck, job, &log)
	if trip.Outcome != Served {
		return trip, buf
	}
	return trip, log
}

// logbook collects stretches. A nil pointer to one drops them.
type logbook []Stretch

func (l *logbook) add(activity Activity, start, end Hours) {
	if l != nil && end > start {
		*l = append(*l, Stretch{activity, start, end})
	}
}
