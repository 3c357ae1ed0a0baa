package soa

import "math"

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
	// brief is a power of two. Stages below it pass most tests of narrowness, and
	// one OR checks them all.
	brief = 8 * TicksPerHour
)

// Route is what the jobs of one lane have in common, worked out once.
type Route struct {
	origin, destination Market
	long                int32
	lastShift           Ticks // the linehaul less its whole shifts
	travel              Ticks // the linehaul and the rests after those shifts
	early               Ticks // the delivery window's opening after the pickup's, less travel
	unusual             Ticks // brief if its jobs are never plainly narrow
	rules               Rules
}

// Route returns a route whose delivery window opens transit after its pickup window.
func (r Rules) Route(origin, destination Market, linehaul, transit Ticks) Route {
	shifts := max(linehaul-1, 0) / driveLimit
	if r.NoHOS {
		shifts = 0
	}
	route := Route{
		origin: origin, destination: destination, long: int32(-shifts >> 31), rules: r,
		lastShift: linehaul - shifts*driveLimit, travel: linehaul + shifts*rest,
	}
	route.early = transit - route.travel
	if r.NoHOS || r.NoWindows || route.early >= rest {
		route.unusual = brief
	}
	return route
}

// setJob sets the query to a job whose times lie on ticks.
func (q *query) setJob(j *Job, rules Rules) {
	exact := func(h Hours) Ticks { return Ticks(h * TicksPerHour) }
	route := rules.Route(j.Origin, j.Destination, exact(j.Linehaul), exact(j.DeliveryEarliest-j.PickupEarliest))
	q.set(&route, exact(j.Hour), exact(j.Deadhead), exact(j.PickupEarliest-j.Hour), exact(j.PickupLatest-j.PickupEarliest),
		exact(j.Loading), exact(j.DeliveryLatest-j.DeliveryEarliest), exact(j.Unloading))
}

// set takes its job in registers, since it runs once per imagined tender.
func (q *query) set(r *Route, hour, deadhead, lead, pickupWindow, loading, deliveryWindow, unloading Ticks) {
	large := (deadhead | lead | pickupWindow | loading | unloading | r.unusual) &^ (brief - 1)
	q.origin, q.destination, q.long, q.form = r.origin, r.destination, r.long, narrow
	q.hour, q.end = hour, hour+deadhead+loading+r.travel+unloading
	q.deadhead, q.loading, q.freshDrive = deadhead, loading, driveLimit+deadhead
	q.driven = deadhead + r.lastShift
	q.worked = q.driven + unloading

	from := lead - deadhead
	q.pickupFrom, q.pickupBy = max(from, 0), from+pickupWindow
	from += r.early - loading
	q.deliverFrom, q.deliverBy = max(from, 0), from+deliveryWindow
	if large != 0 || q.pickupBy < 0 || uint32(q.deliverBy) >= uint32(laneNever) || q.worked > narrowWorking {
		q.classify(r.rules)
	}
}

// classify finishes a query that is not plainly narrow.
func (q *query) classify(rules Rules) {
	if rules.NoWindows {
		q.pickupFrom, q.pickupBy, q.deliverFrom, q.deliverBy = 0, noDeadline, 0, noDeadline
	}
	if rules.NoHOS {
		q.deadhead, q.loading, q.freshDrive, q.driven, q.worked = 0, 0, driveLimit, 0, 0
	}
	longStage := q.deadhead > driveLimit || q.loading > dutyLimit || q.worked-q.driven > dutyLimit
	longWait := q.pickupFrom >= rest || q.deliverFrom-q.pickupFrom >= rest
	switch {
	case q.pickupBy < 0 || q.deliverBy < 0:
		// Nobody can make it. Lanes hold no negative deadline, so make all trucks late.
		q.hour, q.pickupBy, q.deliverBy = -laneNever, 0, 0
	case !rules.NoHOS && (longStage || longWait):
		q.form = plain
	case longWait || q.pickupBy > narrowPickup || q.worked > narrowWorking:
		q.form = wide
	default:
		q.deliverBy = min(q.deliverBy, laneNever-1)
	}
}

// job returns a job that schedules as the one a plain query was made from.
func (q *query) job() Job {
	j := Job{
		Origin: q.origin, Destination: q.destination, Hour: q.hour.Hours(),
		Deadhead: q.deadhead.Hours(), Loading: q.loading.Hours(), Unloading: (q.worked - q.driven).Hours(),
	}
	shifts := (q.end - q.hour - q.loading - q.worked) / (driveLimit + rest)
	j.Linehaul = (q.driven - q.deadhead + shifts*driveLimit).Hours()
	pickup, delivery := j.Hour+j.Deadhead, q.end.Hours()-j.Unloading
	j.PickupEarliest, j.PickupLatest = pickup+q.pickupFrom.Hours(), pickup+q.pickupBy.Hours()
	j.DeliveryEarliest, j.DeliveryLatest = delivery+q.deliverFrom.Hours(), delivery+q.deliverBy.Hours()
	return j
}
