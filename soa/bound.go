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
// Up to the pickup, a truck either rests or does not. Each case that the box admits
// has an earliest arrival and most generous clocks, and boundFromPickup follows that
// ideal truck. By the lemma the real ones deliver no earlier. If it must rest while
// unloading, each of them either does too, or has rested once more before: in both
// cases it ends at least a rest after the ideal truck's arrival.
//
// For example, take the job in the comment on query, and a box of trucks that are
// free from hour 21 to 25, with 2 to 4 hours left to drive and 5 to 9 on duty. None
// needs a rest to reach the pickup. The ideal truck is free at 21 with 4 and 9 hours,
// and even it cannot drive the 5 that the job takes. So none finishes before 12, in
// the query's time, and a search that has found 7 elsewhere skips the box. With up to
// 6 hours to drive the bound would be 2, though perhaps no one truck is that good.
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
			finish = q.boundFromPickup(start, n.high[byDrive], n.high[byDuty])
		}
		if start+rest <= q.pickupBy && min(n.low[byDrive], n.low[byDuty]) < q.deadhead {
			room = min(room, q.deadhead)
			finish = min(finish, q.boundFromPickup(start+rest, room+driveLimit, room+dutyLimit))
		}
	}
	return newKey(finish, n.low[byRank])
}
