package playout

import "freightbid/soa"

// serve settles a job that the scan of pairs has left.
func (p *Player) serve(b *branch, side int, i uint8) {
	pair, t := b.pair, &b.pair.Tape
	origin, destination, now := soa.Market(t.origin[i]), t.far[i].destination(), Ticks(t.Hour[i])
	small := &pair.markets[origin][side]
	var large *largeMarket
	var trucks view
	switch small.n {
	case 0:
		return
	case isLarge:
		large = pair.large[origin][side]
		trucks = large.view()
	default:
		trucks = small.view()
	}

	slot, after := p.choose(b, i, trucks, large)
	if slot < 0 {
		return
	}
	b.earned += t.Profit[i]
	b.served++
	switch {
	case large != nil && destination == origin:
		large.remove(slot)
		large.add(after)
		large.moved(now)
	case large != nil:
		large.remove(slot)
		pair.join(destination, side, after, now)
		large.moved(now)
	case destination == origin && small.hasAPlace():
		small.put(slot, after)
	default:
		small.remove(slot)
		pair.join(destination, side, after, now)
	}
}

// choose returns the slot of the truck that serves a job, or −1, and that truck afterwards.
func (p *Player) choose(b *branch, i uint8, trucks view, large *largeMarket) (slot int, after truck) {
	pair, t, h := b.pair, &b.pair.Tape, b.hit
	switch {
	case t.form[i] == general && (pair.isLegal || t.haul[i] == unfit):
		return p.choosePlainly(pair, i, trucks)
	case pair.isLegal:
	case t.pickupBy[i] < t.pickupFrom[i]:
		return -1, after
	case t.form[i] > lastShortForm:
		p.query.set(t, i)
	}

	switch {
	case large != nil && pair.isLegal:
		h = p.scanInTime(t, i, large, t.legalFreeBy(i))
	case large != nil:
		h = p.searchLarge(t, i, large)
	case h == deferred:
		h = p.scan(t, i, trucks.first, trucks.stride, len(trucks.trueFree))
	}
	if pair.rules.NoWindows && h.finish() > t.exactUntil(i)+when(pair.isLegal || t.form[i] == general, 0, Ticks(t.Hour[i])) {
		return p.choosePlainly(pair, i, trucks)
	}
	if h >= noHit {
		return -1, after
	}
	if slot = int(h & slotMask); large != nil {
		slot = int(large.slotOf[uint16(h)])
	}
	if pair.isLegal {
		return slot, t.afterLegalJob(i, h.finish(), trucks.truck(slot))
	}
	return slot, p.afterJob(t, i, h.finish(), trucks.ticks(driveColumn, slot), trucks.ticks(dutyColumn, slot))
}

// scan finds the best of n trucks for a job of any form.
func (p *Player) scan(t *Tape, i uint8, free *uint16, stride, n int) hit {
	switch {
	case t.form[i] <= lastBatchedForm:
		return p.scanOneRest(free, stride, n, t, int(i))
	case p.query.worked <= narrowWorking:
		return p.scanGeneral(free, stride, n, &p.query)
	}
	return scanGeneralScalar(free, stride, n, &p.query)
}

// afterJob is a truck once it has served a job with some finish, under the benchmark's hours.
func (p *Player) afterJob(t *Tape, i uint8, finish, driveLeft, dutyLeft Ticks) (after truck) {
	after.free = finish + Ticks(t.duration[i]) + t.far[i].wholeShifts()
	if t.form[i] <= lastShortForm {
		after.driveLeft, after.dutyLeft = t.clocksAfter(i, driveLeft, dutyLeft)
		return after
	}
	after.driveLeft, after.dutyLeft = p.query.clocksAfter(driveLeft, dutyLeft)
	if t.form[i] == general {
		after.free += p.query.hour
	}
	return after
}
