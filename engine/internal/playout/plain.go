package playout

import (
	"math"
	"slices"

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
	b.isLegal, b.offer, b.driven, b.worked = p.rule == legalRule, exact(j.Hour), deadhead+linehaul, deadhead+loading+linehaul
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

// keys appends a key for each truck that may be on time. It orders them by their bounds and
// then by joining, and ends with the slot. Under the legal hours a truck's time off counts from
// its free tick, and else only from the offer.
func (b *lowerBound) keys(keys []uint64, s strided, trueFree []Ticks, atEpoch Ticks) []uint64 {
	keys = grown(keys[:cap(keys)], len(trueFree))
	n, from := 0, when(b.isLegal, gap, b.offer)
	for slot, free := range trueFree {
		tired := min(s.ticks(driveColumn, slot)-b.driven, s.ticks(dutyColumn, slot)-b.worked)+b.shifts < 0
		timeOff := b.rests + when(tired, rest, 0)
		if b.isLegal {
			timeOff = when(s.week(slot) < b.worked, restart+max(timeOff-rest, 0), timeOff)
		}
		finish := max(max(free-atEpoch, from)+timeOff, b.soonest)
		keys[n] = keyOf(finish, s, slot)
		n += int(when(max(free-atEpoch-b.freeBy, finish-b.by) <= 0, when(free != gap, 1, 0), 0))
	}
	return keys[:n]
}

func keyOf(finish Ticks, s strided, slot int) uint64 {
	return uint64(finish)<<32 | uint64(s.ticks(orderColumn, slot))<<16 | uint64(slot)
}

// choosePlainly finds a job's truck by the plain rule, which it spares those that a lower
// bound rules out. It fills in that truck afterwards, and returns its slot or −1.
func (p *Player) choosePlainly(pair *Pair, i uint8, s strided, trueFree []Ticks, after *truck) int {
	var job soa.Job
	var bound lowerBound
	if pair.Tape.job(i, pair.rules, &job); !bound.set(&job, pair) {
		return -1
	}
	if p.keys = bound.keys(p.keys, s, trueFree, pair.atEpoch); len(p.keys) == 0 {
		return -1
	}
	least := slices.Index(p.keys, slices.Min(p.keys))
	p.keys[0], p.keys[least] = p.keys[least], p.keys[0]
	best, toBeat := -1, uint64(math.MaxUint64)
	for _, key := range p.keys {
		if key > toBeat {
			continue
		}
		slot := int(uint16(key))
		trip := pair.rules.Schedule(pair.inHours(s.truck(slot, trueFree[slot])), &job)
		if trip.Outcome != soa.Served {
			continue
		}
		trip.Truck.Free = min(trip.Truck.Free, Ticks(noDeadline).Hours())
		if key := keyOf(exact(trip.Truck.Free)-bound.stages, s, slot); key < toBeat {
			toBeat, best, *after = key, slot, pair.onTicks(&trip.Truck, 0)
		}
	}
	return best
}
