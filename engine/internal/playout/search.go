package playout

const (
	// plainScan is the most slots for which one scan is quicker than a search in pieces.
	plainScan = 640
	// piece is how many are scanned before a search looks at what it has found.
	piece = 192
)

// searchLarge scans only the slots of a large market whose trucks could win. A truck
// finishes no earlier than it is free, and a rest later if it needs one, so each find
// rules out the later ones.
func (p *Player) searchLarge(t *Tape, i uint8, l *largeMarket) hit {
	pickupFrom, pickupBy := Ticks(t.pickupFrom[i]), Ticks(t.pickupBy[i])
	if t.form[i] == general {
		return p.scanInTime(t, i, l, pickupBy)
	}
	stride, inTime, joiners := l.stride()*laneBytes, l.freeAfter(pickupBy), int(l.starts[buckets])

	from, best := l.withRoom(Ticks(t.reach[i])), noHit
	if inTime-from <= plainScan {
		best = p.scanOneRest(&l.free[from], stride, inTime-from, t, int(i))
	} else {
		best = p.searchSorted(t, i, l, from, inTime)
	}
	// A truck that has joined since the sort loses any tie.
	if l.joinersFree <= pickupBy && max(l.joinersFree, pickupFrom, Ticks(t.deliverFrom[i])) < best.finish() {
		best = min(best, p.scanOneRest(&l.free[joiners], stride, l.slots-joiners, t, int(i)))
	}
	return best
}

// scanInTime scans all trucks that may be free by some tick, for a job that leaves even a spent one time to rest.
func (p *Player) scanInTime(t *Tape, i uint8, l *largeMarket, freeBy Ticks) hit {
	stride, joiners := l.stride()*laneBytes, int(l.starts[buckets])
	best := p.scan(t, i, &l.free[0], stride, l.freeAfter(freeBy))
	if l.joinersFree <= freeBy {
		best = min(best, p.scan(t, i, &l.free[joiners], stride, l.slots-joiners))
	}
	return best
}

// searchSorted takes first the trucks that may need no rest, and then those before them.
func (p *Player) searchSorted(t *Tape, i uint8, l *largeMarket, from, to int) hit {
	pickupFrom, driven := Ticks(t.pickupFrom[i]), Ticks(t.driven[i])
	rested := l.firstAble(driven, Ticks(t.unloaded[i]), to)
	best := p.scanRun(t, i, l, rested, to, 0, noHit)
	if best.finish() < pickupFrom+rest {
		return best
	}
	if Ticks(t.pickupByIfResting[i]) < pickupFrom {
		from = l.firstAble(driven, Ticks(t.hauled[i]), to)
	}
	return p.scanRun(t, i, l, from, min(rested, to), rest, best)
}

// scanRun improves on a hit from some sorted slots, whose trucks all finish at least a
// delay after they are free. It goes a piece at a time, to stop early.
func (p *Player) scanRun(t *Tape, i uint8, l *largeMarket, from, to int, delay Ticks, best hit) hit {
	earliest := max(Ticks(t.pickupFrom[i])+delay, Ticks(t.deliverFrom[i]))
	for ; from < to && best.finish() > earliest; from += piece {
		best = min(best, p.scanOneRest(&l.free[from], l.stride()*laneBytes, min(to-from, piece), t, int(i)))
		to = min(to, l.freeAfter(min(max(best.finish(), earliest)-delay, never)))
	}
	if from >= to || best.finish() != earliest {
		return best
	}

	// No truck can finish sooner, so only one that joined earlier can win.
	for bucket := l.bucketOf(from); from < to; bucket++ {
		end := int(l.starts[bucket+1])
		for n := widestVector; from < end && l.order[from] < uint16(best); from, n = from+n, 2*n {
			best = min(best, p.scanOneRest(&l.free[from], l.stride()*laneBytes, min(end-from, n), t, int(i)))
		}
		from = end
	}
	return best
}
