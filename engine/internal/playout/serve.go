package playout

import "freightbid/soa"

// serve settles a job that the scan of pairs has left.
func (p *Player) serve(b *branch, m *market, side int, i uint8) {
	pair, t := b.pair, &b.pair.Tape
	if t.form[i] > lastShortForm && !pair.isPlain(i) {
		p.query.set(t, i)
	}
	var after truck
	h, slot := b.hit, 0
	if h == deferred && !pair.isPlain(i) {
		h = p.scan(t, i, &m.free[0], slots*laneBytes, m.n)
	}
	switch {
	case !pair.isSettledBy(i, h):
		if slot = p.choosePlainly(pair, i, m.lanes(), m.trueFree[:m.n], &after); slot < 0 {
			return
		}
	case h >= noHit:
		return
	default:
		slot = int(h & slotMask)
		p.afterJob(pair, i, h.finish(), m.lanes(), slot, &after)
	}
	b.earned += t.Profit[i]
	b.served++
	destination := t.far[i].destination()
	if destination == soa.Market(t.origin[i]) && m.hasAPlace() {
		m.put(slot, &after)
		return
	}
	m.remove(slot)
	pair.join(destination, side, &after, Ticks(t.Hour[i]))
}

func (p *Player) serveFromLarge(b *branch, side int, i uint8) {
	pair, t := b.pair, &b.pair.Tape
	if t.form[i] > lastShortForm && !pair.isPlain(i) {
		p.query.set(t, i)
	}
	var after truck
	l, h, slot := pair.large[t.origin[i]][side], deferred, 0
	switch {
	case pair.isPlain(i):
	case pair.rule == benchmarkRule:
		h = p.searchLarge(t, i, l)
	case pair.rule == legalRule:
		h = p.scanInTime(t, i, l, min(t.legalFreeBy(i)+when(t.Deadhead[i] < leastRoom, rest, 0), never))
	default:
		h = p.scan(t, i, &l.free[0], l.stride()*laneBytes, l.slots)
	}
	switch {
	case !pair.isSettledBy(i, h):
		if slot = p.choosePlainly(pair, i, l.lanes(), l.trueFree[:l.slots], &after); slot < 0 {
			return
		}
	case h >= noHit:
		return
	default:
		slot = int(l.slotOf[uint16(h)])
		p.afterJob(pair, i, h.finish(), l.lanes(), slot, &after)
	}
	b.earned += t.Profit[i]
	b.served++
	now := Ticks(t.Hour[i])
	l.remove(slot)
	if to := t.far[i].destination(); to == soa.Market(t.origin[i]) {
		l.add(&after)
	} else {
		pair.join(to, side, &after, now)
	}
	l.moved(now)
}

// isHopeless reports whether the benchmark's rule shows that no truck at all could be on time.
func (p *Pair) isHopeless(i uint8) bool {
	return p.Tape.pickupBy[i] < p.Tape.pickupFrom[i] && p.rule == benchmarkRule && p.Tape.haul[i] != unfit
}

// isPlain reports whether a job has no closed form here.
func (p *Pair) isPlain(i uint8) bool {
	return p.Tape.form[i] == general && (p.rule != benchmarkRule || p.Tape.haul[i] == unfit)
}

// isSettledBy reports whether a kernel's answer is the plain rule's.
func (p *Pair) isSettledBy(i uint8, h hit) bool {
	return !p.isPlain(i) && (!p.rules.NoWindows || p.Tape.isExact(i, p.rule, h.finish()))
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

// afterJob fills in a slot's truck once it has served a job with some finish.
func (p *Player) afterJob(pair *Pair, i uint8, finish Ticks, s strided, slot int, after *truck) {
	t := &pair.Tape
	if pair.rule == legalRule {
		t.afterLegalJob(i, finish, s, slot, after)
		return
	}
	if pair.rule == queuedRule || t.form[i] == general { // the finish counts from the offer
		finish += pair.atEpoch + Ticks(t.Hour[i])
	}
	after.free = finish + Ticks(t.duration[i]) + t.far[i].wholeShifts()
	if driveLeft, dutyLeft := s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot); t.form[i] <= lastShortForm {
		after.driveLeft, after.dutyLeft = t.clocksAfter(i, driveLeft, dutyLeft)
	} else {
		after.driveLeft, after.dutyLeft = p.query.clocksAfter(driveLeft, dutyLeft)
	}
}
