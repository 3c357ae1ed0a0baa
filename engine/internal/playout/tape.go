package playout

import (
	"math"

	"freightbid/soa"
)

// Ticks is soa's unit of time.
type Ticks = soa.Ticks

const (
	driveLimit    = Ticks(soa.DriveLimit * soa.TicksPerHour)
	dutyLimit     = Ticks(soa.DutyLimit * soa.TicksPerHour)
	rest          = Ticks(soa.Rest * soa.TicksPerHour)
	dutyOverDrive = dutyLimit - driveLimit

	// laneNever is the finish of a truck that misses, in a lane and in Go.
	laneNever Ticks = math.MaxUint16
	missed          = laneNever
	// narrowWorking leaves room for a fresh duty clock in a signed lane.
	narrowWorking = math.MaxInt16 - dutyLimit
)

// Tape is a run of a future's tenders, as columns. Those with exported names, and
// SetRoute and SetWindows, take each as an offer. A kernel then derives from the offers
// the jobs that the one-rest rule reads (closedform.go).
//
// As in the benchmark's distributions, a pickup must open within [LongestStage] and
// close within [LatestPickup], and the deadhead, the loading and the unloading must
// each be shorter than [LongestStage]. [Pair.Offer] takes any job.
//
// As in soa's query, a truck's time leaves out the stages, which are the same for all
// trucks, and a job's windows are shifted to match. Here it counts from the epoch.
// For example, in hours: a job is offered at 2, with stages of 1, 2, 4 and 1.5, a
// pickup window from 5 to 9 and a delivery window from 10 to 22. Then
//
//	pickupFrom, deliverFrom       = 4, 4      (5 less 1, and 10 less 1 + 2 + 4, but not before that)
//	pickupBy, pickupByIfResting   = 8, 5      (9 less 1, and 22 less 7 and a rest)
//	driven, hauled, unloaded      = 5, 7, 8.5
//
// A truck that is free at 3, with 3 hours left to drive, must rest on the linehaul. It
// starts at 4, which is not after 5, so its finish is 4 + 10, and it is free a
// duration of 8.5 later. TestTheTapesExample checks these figures.
type Tape struct {
	// The job.
	pickupFrom, pickupBy, pickupByIfResting, deliverFrom signedColumn

	reach    column // the driving that a truck must have left: the deadhead, if there are clocks
	driven   column // the deadhead, and the linehaul's last shift
	hauled   column // driven, and the loading
	duration column // hauled, and the unloading
	unloaded column // duration, or hauled if the unloading cannot bring a rest
	form     column

	// The offer. Hour counts from the epoch, and the windows from the hour.
	origin                             column
	Hour, Deadhead, Loading, Unloading column
	pickupEarliest, pickupLatest       column
	haulEarliest, haulLatest           signedColumn // the delivery window, less the linehaul and its rests
	lastShift, haul                    column
	far                                [MaxOffers]far
	Profit                             [MaxOffers]float64

	// Only the legal hours have these; see legal.go.
	offer               column
	lateFrom, deliverBy signedColumn

	unfit []soa.Job // by row, the offers that are beyond the limits. Times count from the epoch.
}

// column has a cache line more than it needs, so that one row's fields do not
// compete for a few sets of the cache.
type column [MaxOffers + 32]uint16

type signedColumn [len(column{})]int16

func store[T int16 | uint16](field *T, value Ticks) { *field = T(value) }

// The limits of an offer.
const (
	MaxOffers    = 256
	LatestPickup = never - 1 - LastHour
	LongestStage = 7 * soa.TicksPerHour
	// LongestWindow bounds the part of a delivery window that does not come from its
	// route. What does may open and close at most LongestLeeway after the linehaul.
	LongestWindow = 18 * soa.TicksPerHour
	LongestLeeway = 2 * soa.TicksPerHour
)

// A job's form says which rule it needs. A haul is one of the first three, or unfit.
const (
	local   = iota // one rest at most, and the truck stays in its market
	leaving        // the same, to another market
	long           // the same besides whole shifts, but the clocks need a query
	general        // the finish needs a query too, or under other rules the plain one
	unfit          // the job is beyond the limits of an offer; its form is general

	lastShortForm, lastBatchedForm = leaving, long
)

// What the closed form needs beside the limits.
const (
	zero    = 0
	tooLate = -1
)

// Route is what offers on one lane share.
type Route struct {
	origin, lastShift, haul uint16
	opens, closes           int16
	far                     far
}

// far is the part of a route that no kernel reads.
// It is one word, which Go copies at once.
type far uint64

func (f far) destination() soa.Market { return soa.Market(f) }

// wholeShifts is the time that those take, with the rest after each.
func (f far) wholeShifts() Ticks { return Ticks(f >> 32) }

// NewRoute takes a delivery window that opens and closes some time after the pickup
// window opens. Each offer may close it later.
func NewRoute(origin, destination soa.Market, linehaul, opens, closes Ticks, rules soa.Rules) Route {
	// Every truck rests after each whole shift of the linehaul.
	shifts, restAfter := max(linehaul-1, 0)/driveLimit, when(rules.NoHOS, 0, rest)
	takes := linehaul + shifts*restAfter
	return Route{
		origin: uint16(origin), lastShift: uint16(linehaul - shifts*driveLimit),
		haul: uint16(when(shifts > 0, long, when(origin == destination, local, leaving))),
		// Below these no truck would wait, and none be on time, whatever the offer.
		opens: int16(max(opens-takes, -LongestStage)), closes: int16(max(closes-takes, tooLate-LongestStage-LongestWindow)),
		far: far(destination) | far(shifts*(driveLimit+restAfter))<<32,
	}
}

// SetRoute gives an offer its route.
func (t *Tape) SetRoute(i uint8, r *Route) {
	t.origin[i] = r.origin
	t.lastShift[i] = r.lastShift
	t.haul[i] = r.haul
	t.far[i] = r.far
}

// SetWindows gives an offer its windows: when the pickup's opens, how long that is,
// and how much later than its route's the delivery's closes.
func (t *Tape) SetWindows(i uint8, r *Route, lead, pickup, delivery Ticks) {
	t.pickupEarliest[i], t.pickupLatest[i] = uint16(lead), uint16(lead+pickup)
	t.haulEarliest[i], t.haulLatest[i] = int16(lead)+r.opens, int16(lead+delivery)+r.closes
}

// dropClocks turns the first n jobs into ones that use no hours of service.
func (t *Tape) dropClocks(n int) {
	for _, c := range [...]*column{&t.reach, &t.driven, &t.hauled, &t.unloaded} {
		clear(c[:n])
	}
	for i, haul := range t.haul[:n] {
		if haul != unfit {
			t.form[i] = min(haul, leaving)
		}
	}
}

// query is soa's type of that name, which has an example.
type query struct {
	hour, pickupFrom, pickupBy, deliverFrom, deliverBy Ticks
	deadhead, loading, freshDrive, driven, worked      Ticks
	long                                               int32
}

// set makes the query that of a job that some truck could be on time for.
func (q *query) set(t *Tape, i uint8) {
	q.hour, q.deadhead, q.loading, q.driven = Ticks(t.Hour[i]), Ticks(t.Deadhead[i]), Ticks(t.Loading[i]), Ticks(t.driven[i])
	q.pickupFrom, q.pickupBy = Ticks(t.pickupFrom[i])-q.hour, Ticks(t.pickupLatest[i])-q.deadhead
	q.deliverFrom, q.deliverBy = max(Ticks(t.deliverFrom[i])-q.hour, 0), Ticks(t.haulLatest[i])-q.deadhead-q.loading
	q.freshDrive, q.worked = driveLimit+q.deadhead, q.driven+Ticks(t.Unloading[i])
	q.long = int32(when(t.haul[i] == long, -1, 0))
}

// when compiles to a conditional move.
func when(condition bool, then, otherwise Ticks) Ticks {
	if condition {
		return then
	}
	return otherwise
}
