package soa

// bound returns a key that no truck below n can beat on q, or noTruck if none of
// them can serve it.
//
// The schedule rule is not monotone, since a tired truck may rest where a fresh
// one would wait. So the bound splits at each wait, and between waits uses this
// lemma: of two trucks that start the same stages, the one with more left on both
// clocks takes its k-th rest no earlier in the work, for every k. (By induction:
// after resting no earlier it has used no more of either clock.) So it rests no
// more often, and if equally often, it ends with no less on its duty clock.
//
// Up to the pickup, a truck either rests or does not. Each case that the box
// admits has an earliest arrival and most generous clocks, from which
// fromPickup bounds the remainder.
func (n *node) bound(q *query) key {
	start := max(n.low[byFree]-q.hour, 0)
	if start > q.pickupBy {
		return noTruck
	}
	finish := never
	if q.form == plain {
		finish = max(start, q.pickupFrom, q.deliverFrom) // at best, no rest beyond q.end
	} else {
		room := min(n.high[byDrive], n.high[byDuty])
		if room >= q.deadhead {
			finish = q.fromPickup(start, n.high[byDrive], n.high[byDuty])
		}
		if start+rest <= q.pickupBy && min(n.low[byDrive], n.low[byDuty]) < q.deadhead {
			room = min(room, q.deadhead)
			finish = min(finish, q.fromPickup(start+rest, room+driveLimit, room+dutyLimit))
		}
	}
	return newKey(finish, n.low[byRank])
}

// fromPickup bounds the finish of trucks that reach the pickup no earlier than
// now, with no more on their clocks. By the lemma they arrive no earlier than
// this one. If it must rest while unloading, each of them either does too, or
// has rested once more before: in both cases it ends a rest after that arrival.
func (q *query) fromPickup(now, driveLeft, dutyLeft Ticks) Ticks {
	rested, dutyLeft := q.loadAndHaul(driveLeft, dutyLeft)
	now = max(now, q.pickupFrom) + rested
	if now > q.deliverBy {
		return never
	}
	if dutyLeft < q.worked {
		now += rest
	}
	return max(now, q.deliverFrom)
}
