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

// Offer is a tender of a future. Its windows are counted from its hour.
//
// As in the benchmark's distributions, the pickup must close within [LatestPickup],
// no wait may last as long as a rest, and the deadhead, the loading and the unloading
// must each be shorter than [LongestStage].
type Offer struct {
	Profit                                 float64
	Hour                                   Ticks
	PickupEarliest, PickupLatest           Ticks
	DeliveryEarliest, DeliveryLatest       Ticks
	Deadhead, Loading, Linehaul, Unloading Ticks
	Origin, Destination                    soa.Market
}

// The limits of an offer.
const (
	LatestPickup = never - 1 - (EpochLength - soa.TicksPerHour)
	LongestStage = 7 * soa.TicksPerHour
)

// job is an offer as the one-rest rule reads it (closedform.go, and the kernels).
// As in soa's query, a truck's time leaves out the stages, which are the same for all
// trucks, and the windows are shifted to match. Here it counts from the epoch.
//
// For example, in hours: a job is offered at 2, with stages of 1, 2, 4 and 1.5, a
// pickup window from 5 to 9 and a delivery window from 10 to 22. Then
//
//	pickupFrom, deliverFrom       = 4, 3      (5 less 1, and 10 less 1 + 2 + 4)
//	pickupBy, pickupByIfResting   = 8, 5      (9 less 1, and 22 less 7 and a rest)
//	driven, hauled, unloaded      = 5, 7, 8.5
//
// A truck that is free at 3, with 3 hours left to drive, must rest on the linehaul. It
// starts at 4, which is not after 5, so its finish is 4 + 10, and it is free a
// duration of 8.5 later. TestTheJobsExample checks these figures.
type job struct {
	pickupFrom, pickupBy, pickupByIfResting, deliverFrom int16

	deadhead int16
	driven   int16 // the deadhead, and the linehaul less its whole shifts
	hauled   int16 // driven, and the loading
	unloaded int16 // hauled, and the unloading unless that cannot bring a rest

	profit              float64
	duration            Ticks // all stages, and the rests that no truck can avoid
	origin, destination soa.Market
	form                form
	query               uint16 // its place among the pair's, from the form long on
}

// form says which rule a job needs.
type form uint8

const (
	local   form = iota // one rest at most, and the truck stays in its market
	leaving             // the same, to another market
	long                // the same besides whole shifts, but the clocks need the query
	general             // the finish needs the query too
	wide                // and does not fit a lane

	lastBatchedForm = long
)

// query is soa's type of that name, which has an example.
type query struct {
	hour, pickupFrom, pickupBy, deliverFrom, deliverBy Ticks
	deadhead, loading, freshDrive, driven, worked      Ticks
	long                                               int32
}

// when compiles to a conditional move.
func when(condition bool, then, otherwise Ticks) Ticks {
	if condition {
		return then
	}
	return otherwise
}

// SetOffers gives the pair the next run of its future, at most [MaxOffers] that
// lie in its epoch.
func (p *Pair) SetOffers(offers []Offer) {
	p.jobs, p.queries = p.buffer[:len(offers)], p.queries[:0]
	for i := range offers {
		o, j := &offers[i], &p.jobs[i]
		j.profit, j.origin, j.destination = o.Profit, o.Origin, o.Destination
		j.form = form(when(o.Origin == o.Destination, Ticks(local), Ticks(leaving)))
		j.setTimes(o, o.Hour-p.epoch, 0)
		j.deadhead = int16(o.Deadhead)
		j.driven = j.deadhead + int16(o.Linehaul)
		j.hauled = j.driven + int16(o.Loading)
		j.unloaded = j.hauled + int16(o.Unloading)
		if p.noHOS || o.Linehaul > driveLimit || !o.holdsOneRest(o.Linehaul) {
			p.setRare(j, o)
		}
	}
}

// setTimes shifts the windows. Every truck takes the given rests on the linehaul.
func (j *job) setTimes(o *Offer, hour, rests Ticks) {
	toDelivery := o.Deadhead + o.Loading + o.Linehaul + rests
	pickupBy, deliverBy := hour+o.PickupLatest-o.Deadhead, max(hour+o.DeliveryLatest-toDelivery, -1)
	j.pickupFrom = int16(hour + max(o.PickupEarliest-o.Deadhead, 0))
	j.pickupBy, j.pickupByIfResting = int16(min(pickupBy, deliverBy)), int16(min(pickupBy, deliverBy-rest))
	j.deliverFrom = int16(max(hour+o.DeliveryEarliest-toDelivery, 0))
	j.duration = toDelivery + o.Unloading
}

// holdsOneRest reports whether a truck that rests before the pickup is late, and one
// that rests after it needs no second rest.
func (o *Offer) holdsOneRest(lastShift Ticks) bool {
	return o.PickupLatest-o.Deadhead < rest && o.Loading+lastShift+o.Unloading <= dutyLimit
}

// setRare corrects a job that is long, may hold two rests, or has no clocks.
func (p *Pair) setRare(j *job, o *Offer) {
	if p.noHOS {
		j.deadhead, j.driven, j.hauled, j.unloaded = 0, 0, 0, 0
		return
	}
	hour, shifts := o.Hour-p.epoch, max(o.Linehaul-1, 0)/driveLimit
	lastShift := o.Linehaul - shifts*driveLimit
	driven := o.Deadhead + lastShift
	j.setTimes(o, hour, shifts*rest)
	j.driven, j.hauled, j.unloaded = int16(driven), int16(driven+o.Loading), int16(driven+o.Loading)
	if Ticks(j.pickupBy) < hour {
		return // no truck is on time
	}

	switch {
	// After a whole shift the duty clock has dutyOverDrive more left than the drive clock.
	case o.holdsOneRest(lastShift) && o.Unloading <= dutyOverDrive:
		j.form = long
	case driven+o.Unloading <= narrowWorking:
		j.form = general
	default:
		j.form = wide
	}
	toDelivery := j.duration - o.Unloading
	j.query = uint16(len(p.queries))
	p.queries = append(p.queries, query{
		hour:       hour,
		pickupFrom: Ticks(j.pickupFrom) - hour, pickupBy: o.PickupLatest - o.Deadhead,
		deliverFrom: max(o.DeliveryEarliest-toDelivery, 0), deliverBy: min(o.DeliveryLatest-toDelivery, laneNever-1),
		deadhead: o.Deadhead, loading: o.Loading, freshDrive: driveLimit + o.Deadhead,
		driven: driven, worked: driven + o.Unloading, long: int32(when(shifts > 0, -1, 0)),
	})
}
