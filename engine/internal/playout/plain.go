package playout

import (
	"math"

	"freightbid/soa"
)

// Offer appends any job on ticks to the tape. The epoch must cover its hour.
func (p *Pair) Offer(j *soa.Job, profit float64) {
	t, i := &p.Tape, uint8(p.Offers)
	p.Offers++
	t.Hour[i], t.Profit[i] = uint16(exact(j.Hour)-p.epoch), profit
	lead, pickup := exact(j.PickupEarliest-j.Hour), exact(j.PickupLatest-j.PickupEarliest)
	linehaul, opens, closes := exact(j.Linehaul), exact(j.DeliveryEarliest-j.PickupEarliest), exact(j.DeliveryLatest-j.PickupEarliest)
	window := min(max(closes-linehaul, 0), LongestWindow)
	route := NewRoute(j.Origin, j.Destination, linehaul, opens, closes-window, p.rules)
	t.SetRoute(i, &route)

	fitsWindows := min(lead, pickup) >= 0 && lead <= LongestStage && lead+pickup <= LatestPickup && max(opens, closes-window) <= linehaul+LongestLeeway
	if (fitsWindows || p.rules.NoWindows) && exact(max(j.Deadhead, j.Loading, j.Unloading)) < LongestStage {
		t.Deadhead[i], t.Loading[i], t.Unloading[i] = uint16(exact(j.Deadhead)), uint16(exact(j.Loading)), uint16(exact(j.Unloading))
		t.SetWindows(i, &route, lead, pickup, window)
		return
	}
	// A pickup window with room for a rest gives the row the general form.
	t.haul[i], t.Deadhead[i], t.pickupLatest[i] = unfit, 0, uint16(rest)
	t.unfit = grown(t.unfit, MaxOffers)
	u := &t.unfit[i]
	*u = *j
	for _, h := range [...]*soa.Hours{&u.Hour, &u.PickupEarliest, &u.PickupLatest, &u.DeliveryEarliest, &u.DeliveryLatest} {
		*h -= p.epoch.Hours()
	}
}

// job fills in a row's job, with times that count from the epoch.
func (t *Tape) job(i uint8, rules soa.Rules, j *soa.Job) {
	if t.haul[i] == unfit {
		*j = t.unfit[i]
		return
	}
	at := func(after Ticks) soa.Hours { return (Ticks(t.Hour[i]) + after).Hours() }
	takes, linehaul := Ticks(t.lastShift[i])+t.far[i].wholeShifts(), Ticks(t.lastShift[i])
	linehaul += when(rules.NoHOS, t.far[i].wholeShifts(), t.far[i].wholeShifts()/(driveLimit+rest)*driveLimit)
	j.Hour, j.PickupEarliest, j.PickupLatest = at(0), at(Ticks(t.pickupEarliest[i])), at(Ticks(t.pickupLatest[i]))
	j.DeliveryEarliest, j.DeliveryLatest = at(Ticks(t.haulEarliest[i])+takes), at(Ticks(t.haulLatest[i])+takes)
	j.Deadhead, j.Loading, j.Linehaul, j.Unloading = Ticks(t.Deadhead[i]).Hours(), Ticks(t.Loading[i]).Hours(), linehaul.Hours(), Ticks(t.Unloading[i]).Hours()
}

// lowerBound gives a time before which a truck cannot reach a job's receiver, less the stages
// on the way. It counts the rests that no schedule can avoid.
type lowerBound struct {
	isLegal                bool
	offer, freeBy          Ticks
	soonest, by            Ticks // of any truck
	rests                  Ticks // after the linehaul's whole shifts
	driven, worked, shifts Ticks // until the receiver, and the driving of those shifts
	stages                 Ticks
}

// set reports whether any truck could be on time.
func (b *lowerBound) set(j *soa.Job, p *Pair) bool {
	deadhead, loading, linehaul := exact(j.Deadhead), exact(j.Loading), exact(j.Linehaul)
	b.isLegal, b.offer, b.driven, b.worked = p.isLegal, exact(j.Hour), deadhead+linehaul, deadhead+loading+linehaul
	b.stages, b.shifts = b.worked+exact(j.Unloading), max(linehaul-1, 0)/driveLimit*driveLimit
	b.rests = b.shifts / driveLimit * rest
	if p.rules.NoHOS || linehaul == 0 {
		b.rests, b.driven, b.worked = 0, 0, 0
	}
	b.soonest, b.freeBy, b.by = b.offer+b.rests, noDeadline, noDeadline
	if p.rules.NoWindows {
		return true
	}
	toReceiver := deadhead + loading + linehaul
	b.freeBy, b.by = exact(j.PickupLatest)-deadhead, exact(j.DeliveryLatest)-toReceiver
	b.soonest = max(b.offer, exact(j.PickupEarliest)-deadhead) + b.rests
	inTime := b.offer <= b.freeBy && b.soonest <= b.by
	b.soonest = max(b.soonest, exact(j.DeliveryEarliest)-toReceiver)
	b.by = max(b.by, b.soonest)
	return inTime
}

// noDeadline is later than any truck is free.
const noDeadline = 1_500_000_000

// of takes a truck whose free tick counts from the epoch. Under the legal hours its time
// off counts from there, and else only from the offer.
func (b *lowerBound) of(t truck) Ticks {
	tired := min(t.driveLeft-b.driven, t.dutyLeft-b.worked)+b.shifts < 0
	timeOff := b.rests + when(tired, rest, 0)
	if !b.isLegal {
		return max(max(t.free, b.offer)+timeOff, b.soonest)
	}
	timeOff = when(t.legal.weekLeft < b.worked, restart+max(timeOff-rest, 0), timeOff)
	return max(t.free+timeOff, b.soonest)
}

// choosePlainly finds a job's truck by the plain rule, which it spares those that a lower
// bound rules out. The slot is negative if there is none.
func (p *Player) choosePlainly(pair *Pair, i uint8, trucks view) (best int, after truck) {
	var job soa.Job
	var bound lowerBound
	if pair.Tape.job(i, pair.rules, &job); !bound.set(&job, pair) {
		return -1, after
	}
	// A key orders trucks by finish and then by joining, and ends with the slot.
	keyOf := func(finish Ticks, slot int) uint64 {
		return uint64(finish)<<32 | uint64(trucks.ticks(orderColumn, slot))<<16 | uint64(slot)
	}
	p.keys = p.keys[:0]
	least, toBeat := uint64(math.MaxUint64), uint64(math.MaxUint64)
	for slot, free := range trucks.trueFree {
		if free == gap || free-pair.atEpoch > bound.freeBy {
			continue
		}
		t := trucks.truck(slot)
		if t.free -= pair.atEpoch; bound.of(t) <= bound.by {
			key := keyOf(bound.of(t), slot)
			p.keys, least = append(p.keys, key), min(least, key)
		}
	}
	best = -1
	try := func(slot int) {
		trip := pair.rules.Schedule(pair.inHours(trucks.truck(slot)), &job)
		if trip.Outcome != soa.Served {
			return
		}
		trip.Truck.Free = min(trip.Truck.Free, Ticks(noDeadline).Hours())
		if key := keyOf(exact(trip.Truck.Free)-bound.stages, slot); key < toBeat {
			toBeat, best, after = key, slot, pair.onTicks(&trip.Truck, 0)
		}
	}
	if len(p.keys) > 0 {
		try(int(uint16(least)))
	}
	for _, key := range p.keys {
		if key < toBeat && key != least {
			try(int(uint16(key)))
		}
	}
	return best, after
}
