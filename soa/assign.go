package soa

import "slices"

// Assignment is the truck that would serve a job.
type Assignment struct {
	Before, After Truck

	at   point
	slot int
}

// key orders the trucks of a market for one job: by finish, then by rank.
type key uint64

// noTruck is below the key of any truck that misses, and above all others.
const noTruck = key(never) << 32

func newKey(finish, rank Ticks) key { return key(finish)<<32 | key(rank) }

func (k key) finish() Ticks { return Ticks(k >> 32) }

// Best finds, among the trucks in the job's origin, the one that can serve it
// with the earliest new free hour; ties go to the one that joined first. It
// reports whether there is one, and leaves the fleet unchanged.
func (f *Fleet) Best(job *Job, a *Assignment) bool {
	if f.config.Exact {
		return f.bestExact(job, a)
	}
	if f.config.Rules.legalHours() {
		return f.bestLegal(job, a)
	}
	s := search{shared: f.shared, job: job, best: noTruck}
	s.query.set(job, f.config.Rules)
	if m := &f.markets[job.Origin]; m.tree == nil {
		s.scan(&m.leaf)
	} else if m.tree.bound(&s.query) < noTruck {
		s.descend(m.tree)
	}
	if s.best == noTruck {
		return false
	}
	s.winner(a)
	return true
}

// search is a branch-and-bound walk over one market.
type search struct {
	*shared
	job   *Job
	query query
	best  key
	in    *leaf
	slot  int
}

func (s *search) descend(n *node) {
	for !n.isLeaf() {
		near, far := n.children[0], n.children[1]
		nearBound, farBound := near.bound(&s.query), far.bound(&s.query)
		if farBound < nearBound {
			near, far, nearBound, farBound = far, near, farBound, nearBound
		}
		if nearBound >= s.best {
			return
		}
		if farBound >= s.best {
			n = near
			continue
		}
		s.descend(near)
		if farBound >= s.best {
			return
		}
		n = far
	}
	s.scan(&n.leaf)
}

func (s *search) scan(b *leaf) {
	q := &s.query
	if q.form == narrow {
		if h := s.config.Kernel.scan(b.block, q); h < noHit {
			s.consider(b, h.slot(), h.finish())
		}
		return
	}
	if q.form == openEnded && s.scanOpenEnded(b) {
		return
	}
	for slot := range b.n {
		if q.form != plain {
			s.consider(b, slot, q.finish(b.free[slot], Ticks(b.driveLeft[slot]), Ticks(b.dutyLeft[slot])))
		} else if trip := s.config.Rules.Schedule(b.truck(slot, 0), s.job); trip.Outcome == Served {
			s.consider(b, slot, trip.Truck.Free.floor()-q.end)
		}
	}
}

// scanOpenEnded runs the kernel from the offer, and if the block's trucks are all
// busy for long, from when the first is free. It reports whether that settled it.
func (s *search) scanOpenEnded(b *leaf) bool {
	from := func(delay Ticks) bool {
		q, ok := s.query.narrowed(delay)
		if !ok {
			return true
		}
		h := s.config.Kernel.scan(b.block, &q)
		if h.finish() > narrowPickup {
			return false
		}
		s.consider(b, h.slot(), h.finish()+delay)
		return true
	}
	if b.n == 0 || from(0) {
		return true
	}
	delay := slices.Min(b.free[:b.n]) - s.query.hour
	return delay > 0 && from(delay)
}

func (s *search) consider(b *leaf, slot int, finish Ticks) {
	if k := newKey(finish, b.rank[slot]); k < s.best {
		s.best, s.in, s.slot = k, b, slot
	}
}

func (s *search) winner(a *Assignment) {
	q, slot := &s.query, s.slot
	a.at, a.slot = s.in.point(slot), slot
	s.in.read(slot, q.origin, &a.Before)
	if q.form == plain {
		a.After = s.config.Rules.Schedule(a.Before, s.job).Truck
		return
	}
	driveLeft, dutyLeft := q.clocksAfter(a.at[byDrive], a.at[byDuty])
	t := &a.After // filled in where it lies, as in leaf.read
	t.ID, t.Market, t.Free = a.Before.ID, q.destination, (s.best.finish() + q.end).Hours()
	t.Drive, t.Duty, t.SinceBreak, t.Week = (driveLimit - driveLeft).Hours(), (dutyLimit - dutyLeft).Hours(), 0, 0
}

// Miss says why no truck can serve a job: the origin is empty, or else the miss
// of the truck that joined it last.
func (f *Fleet) Miss(job *Job) Outcome {
	m := &f.markets[job.Origin]
	l := m.leaf
	if n := m.tree; n != nil {
		for !n.isLeaf() {
			side := 0
			if n.children[1].high[byRank] == n.high[byRank] {
				side = 1
			}
			n = n.children[side]
		}
		l = n.leaf
	}
	if l.n == 0 {
		return NoTruck
	}
	_, last := span(l.order[:l.n])
	return f.config.Rules.Schedule(l.truck(int(last&slotMask), job.Origin), job).Outcome
}
