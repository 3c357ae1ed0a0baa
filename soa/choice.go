package soa

import (
	"cmp"
	"slices"
)

// location is where a fleet keeps a truck.
type location struct {
	market Market
	at     point
}

// Try schedules the truck with an id on a job, and fills in the assignment if the
// outcome is Served. A truck in another market than the job's origin gives NoTruck.
// known is false if the fleet has no such truck.
//
// The first call makes a directory of the trucks, which must differ in id. Later
// calls do not allocate, and take about as long in a fleet of any size.
func (f *Fleet) Try(id int32, job *Job, a *Assignment) (outcome Outcome, known bool) {
	if f.directory == nil {
		f.makeDirectory()
	}
	where, known := f.directory[id]
	if !known || where.market != job.Origin {
		return NoTruck, known
	}
	l := f.markets[where.market].leafAt(&where.at)
	return f.trySlot(l, slices.Index(l.id[:l.n], id), job, a), true
}

func (f *Fleet) makeDirectory() {
	f.directory = map[int32]location{}
	for m := range f.markets {
		f.markets[m].eachLeaf(func(l leaf) {
			for slot, id := range l.id[:l.n] {
				f.directory[id] = location{Market(m), l.point(slot)}
			}
		})
	}
}

// leafAt returns the leaf that holds the truck with a key.
func (m *market) leafAt(at *point) leaf {
	n := m.tree
	if n == nil {
		return m.leaf
	}
	for !n.isLeaf() {
		n = n.children[n.split.of(at)]
	}
	return n.leaf
}

func (s *shared) trySlot(l leaf, slot int, job *Job, a *Assignment) Outcome {
	before := l.truck(slot, job.Origin)
	trip := s.config.Rules.Schedule(before, job)
	if trip.Outcome == Served {
		*a = Assignment{Before: before, After: trip.Truck, at: l.point(slot), slot: slot}
	}
	return trip.Outcome
}

// triesPerCandidate is how many trucks Candidates schedules for each that it may list.
const triesPerCandidate = 4

// Candidates appends to buf the trucks that can serve a job, in the order that
// [Fleet.Best] prefers them. It allocates only to grow buf.
//
// With a limit of zero it lists them all. Otherwise it lists at most limit: the
// first is still Best's, and the others are spread evenly over the states of the
// rest. In a market of more than four times limit trucks they come from a sample,
// so the list may be shorter than limit although more trucks could serve.
func (f *Fleet) Candidates(job *Job, limit int, buf []Assignment) []Assignment {
	var first Assignment
	if !f.Best(job, &first) {
		return buf
	}
	start := len(buf)
	buf = append(buf, first)

	stride := 1
	if limit > 0 {
		reachable := 0
		f.eachLeafInReach(job, func(l leaf) { reachable += l.n })
		stride = (reachable-1)/triesPerCandidate/limit + 1
	}
	if m := &f.markets[job.Origin]; m.tree == nil && !f.config.Exact && !f.config.Rules.legalHours() {
		s := search{shared: f.shared, job: job, in: &m.leaf}
		if s.query.set(job, f.config.Rules); s.query.form != plain {
			return s.others(first.slot, stride, limit, buf)
		}
	}
	legal := legalSearch{shared: f.shared, job: job}
	if f.config.Rules.legalHours() {
		legal.query.set(job, f.config.Rules)
	}
	serves := func(l *leaf, slot int, a *Assignment) bool {
		if l.legal != nil {
			return legal.try(l, slot, a)
		}
		return f.trySlot(*l, slot, job, a) == Served
	}
	slot := 0
	f.eachLeafInReach(job, func(l leaf) {
		for ; slot < l.n; slot += stride {
			var a Assignment
			if l.rank[slot] != first.at[byRank] && serves(&l, slot, &a) {
				buf = append(buf, a)
			}
		}
		slot -= l.n
	})

	found := buf[start:]
	slices.SortFunc(found, func(a, b Assignment) int {
		return cmp.Or(cmp.Compare(a.After.Free, b.After.Free), cmp.Compare(a.at[byRank], b.at[byRank]))
	})
	if limit <= 0 || len(found) <= limit {
		return buf
	}
	for i := 1; i < limit; i++ {
		found[i] = found[i*(len(found)-1)/(limit-1)]
	}
	return buf[:start+limit]
}

// others is the rest of [Fleet.Candidates] for a market of one leaf. It sorts keys from the
// closed form, and fills in only the assignments that are kept.
func (s *search) others(first, stride, limit int, buf []Assignment) []Assignment {
	var keys [blockSize]uint64
	l, q, n := s.in, &s.query, 0
	for slot := 0; slot < l.n; slot += stride {
		if free := l.free[slot]; free <= q.hour+q.pickupBy && slot != first {
			finish := q.finish(free, Ticks(l.driveLeft[slot]), Ticks(l.dutyLeft[slot]))
			keys[n&slotMask] = uint64(finish)<<16 | uint64(l.order[slot])
			n += int(when(finish != missed, 1, 0))
		}
	}
	slices.Sort(keys[:n])
	kept := n
	if limit > 0 {
		kept = min(n, limit-1)
	}
	buf = slices.Grow(buf, kept)
	for i := 1; i <= kept; i++ {
		key := keys[i*n/kept-1]
		s.best, s.slot, buf = newKey(Ticks(key>>16), 0), int(key&slotMask), buf[:len(buf)+1]
		s.winner(&buf[len(buf)-1])
	}
	return buf
}

// eachLeafInReach visits the origin's leaves, less some that cannot serve the job.
func (f *Fleet) eachLeafInReach(job *Job, visit func(leaf)) {
	m := &f.markets[job.Origin]
	if m.tree == nil || f.config.Exact {
		m.eachLeaf(visit)
		return
	}
	var q query
	q.set(job, f.config.Rules)
	m.tree.eachLeafInReach(&q, visit)
}

func (n *node) eachLeafInReach(q *query, visit func(leaf)) {
	switch {
	case n.bound(q) >= noTruck:
	case n.isLeaf():
		visit(n.leaf)
	default:
		n.children[0].eachLeafInReach(q, visit)
		n.children[1].eachLeafInReach(q, visit)
	}
}
