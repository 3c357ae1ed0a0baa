package soa

// legalSearch is [search] under [Rules.FMCSA]. The kernel settles a block if it can,
// and else the plain rule is run on the trucks that a bound does not rule out.
type legalSearch struct {
	*shared
	job   *Job
	query legalQuery
	best  key // starts just past the delivery deadline
	in    *leaf
	slot  int
}

func (f *Fleet) bestLegal(job *Job, a *Assignment) bool {
	s := legalSearch{shared: f.shared, job: job}
	q := &s.query
	q.set(job, f.config.Rules)
	s.best = newKey(q.deliverBy+1, 0)
	switch m := &f.markets[job.Origin]; {
	case q.deliverBy < 0:
	case m.tree == nil:
		s.scan(&m.leaf)
	case s.bound(m.tree) < s.best:
		s.descend(m.tree)
	}
	if s.in == nil {
		return false
	}
	s.assign(s.in, s.slot, s.best.finish(), a)
	return true
}

// assign fills in the assignment of a truck that serves the job with a given finish.
func (s *legalSearch) assign(l *leaf, slot int, finish Ticks, a *Assignment) {
	q := &s.query
	a.at, a.slot, a.Before = l.point(slot), slot, l.truck(slot, s.job.Origin)
	if !q.short || finish >= q.exactBelow {
		a.After = s.config.Rules.Schedule(a.Before, s.job).Truck
		return
	}
	driveLeft, dutyLeft, weekLeft := q.served(l.legal, slot, finish)
	a.After = Truck{
		ID: a.Before.ID, Market: s.job.Destination, Free: (finish + q.end).Hours(),
		Drive: (driveLimit - driveLeft).Hours(), Duty: (dutyLimit - dutyLeft).Hours(), Week: (weekLimit - weekLeft).Hours(),
	}
}

// try reports whether one truck can serve the job, and if so fills in its assignment.
func (s *legalSearch) try(l *leaf, slot int, a *Assignment) bool {
	q, finish := &s.query, Ticks(0)
	if l.free[slot] > q.freeBy {
		return false
	}
	if q.exactBelow > 0 {
		finish = min(q.finishAt(l.legal, slot), q.exactBelow)
	}
	switch {
	case finish > q.deliverBy:
		return false
	case finish < q.exactBelow:
		s.assign(l, slot, finish, a)
		return true
	}
	return s.trySlot(*l, slot, s.job, a) == Served
}

// served is what is left on a truck's clocks after a short haul with an exact finish.
func (q *legalQuery) served(b *legalBlock, slot int, finish Ticks) (driveLeft, dutyLeft, weekLeft Ticks) {
	slot &= slotMask
	driveLeft, dutyLeft, weekLeft = q.clocksAfter(finish, q.inLane(b.free[slot]), Ticks(b.driveLeft[slot]), Ticks(b.dutyLeft[slot]), Ticks(b.breakLeft[slot]), b.fullWeekLeft[slot])
	return driveLeft, max(dutyLeft, 0), max(weekLeft, 0)
}

// bound returns a key that no truck below n can beat.
//
// In the closed form, more on a clock never makes a plan later. An earlier free hour
// does so only by leaving less of the window, so the ideal truck of a box sets off as
// the first of its trucks, with the window of the last. A truck that the closed form
// puts at exactBelow or later finishes no sooner than that.
func (s *legalSearch) bound(n *node) key {
	q := &s.query
	finish := q.looseBound(n.low[byFree], n.high[byDrive], n.high[byDuty], n.mostWeekLeft)
	if q.exactBelow > finish {
		ideal := q.bound(q.inLane(n.low[byFree]), q.inLane(n.high[byFree]), n.high[byDrive], n.high[byDuty], breakAfter, n.mostWeekLeft)
		finish = max(finish, min(ideal, q.exactBelow))
	}
	return newKey(finish, n.low[byRank])
}

func (s *legalSearch) descend(n *node) {
	if n.isLeaf() {
		s.scan(&n.leaf)
		return
	}
	near, far := n.children[0], n.children[1]
	nearBound, farBound := s.bound(near), s.bound(far)
	if farBound < nearBound {
		near, far, nearBound, farBound = far, near, farBound, nearBound
	}
	if nearBound < s.best {
		s.descend(near)
	}
	if farBound < s.best {
		s.descend(far)
	}
}

func (s *legalSearch) scan(l *leaf) {
	q := &s.query
	if q.exactBelow > q.soonest {
		if h := s.config.Kernel.scanLegal(l.legal, q); h.finish() < q.exactBelow {
			s.consider(l, h.slot(), h.finish())
			return
		}
	}
	if newKey(q.exactBelow, 0) >= s.best {
		return
	}
	for slot, free := range l.free[:l.n] {
		least := max(q.looseBound(free, Ticks(l.driveLeft[slot]), Ticks(l.dutyLeft[slot]), l.legal.fullWeekLeft[slot]), q.exactBelow)
		if newKey(least, l.rank[slot]) >= s.best {
			continue
		}
		if trip := s.config.Rules.Schedule(l.truck(slot, 0), s.job); trip.Outcome == Served {
			s.consider(l, slot, trip.Truck.Free.floor()-q.end)
		}
	}
}

func (s *legalSearch) consider(l *leaf, slot int, finish Ticks) {
	if k := newKey(finish, l.rank[slot]); k < s.best {
		s.best, s.in, s.slot = k, l, slot
	}
}
