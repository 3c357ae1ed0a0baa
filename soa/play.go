package soa

import "math/bits"

// Pair is two branches that face the same jobs.
type Pair struct {
	Tape   Tape
	Fleets [2]Fleet
	Earned [2]float64
}

// batchSize is how many pairs advance in step. One assignment is a long chain of
// dependent instructions; independent ones in a row keep the processor busy.
const batchSize = 8

// Play accepts every job on each pair's tape in both of its fleets. It adds to
// Earned the profit of each job that a truck serves, and takes off the penalty for
// each that none can. All the fleets must descend from one, and have the markets
// that the jobs name.
func Play(pairs []Pair, penalty float64) {
	for len(pairs) > 0 {
		n := min(len(pairs), batchSize)
		var b batch
		b.play(pairs[:n], penalty)
		pairs = pairs[n:]
	}
}

// batch holds pairs by falling length of tape, so those still playing come first.
type batch struct {
	tasks    [batchSize]task
	branches [2 * batchSize]branch // 2×task + side
}

type branch struct {
	fleet  *Fleet
	tape   *Tape
	earned *float64
	served int
}

func (b *batch) play(pairs []Pair, penalty float64) {
	for i := range pairs {
		p, place := &pairs[i], 0
		for j := range pairs {
			if longer := pairs[j].Tape.Len() - p.Tape.Len(); longer > 0 || longer == 0 && j < i {
				place++
			}
		}
		b.tasks[place].queries = p.Tape.queries
		for side := range p.Fleets {
			f := &p.Fleets[side]
			f.tallies, f.directory = f.tallies[:0], nil
			b.tasks[place].markets[side] = f.markets[: int(p.Tape.top)+1 : len(f.markets)]
			b.branches[2*place+side] = branch{fleet: f, tape: &p.Tape, earned: &p.Earned[side]}
		}
	}
	kernel, step := pairs[0].Fleets[0].config.Kernel, 0
	for playing := len(pairs); playing > 0; playing-- {
		for ; step < len(b.tasks[playing-1].queries); step++ {
			kernel.scanPairs(b.tasks[:playing], step)
			b.apply(b.found(playing), step)
		}
	}
	for _, br := range b.branches[:2*len(pairs)] {
		*br.earned -= float64(penalty * float64(br.tape.Len()-br.served))
	}
}

// found has a bit for each branch with a hit. Whether a job is served is a coin
// toss, so this does not branch on it.
func (b *batch) found(playing int) (found uint64) {
	for i := playing - 1; i >= 0; i-- {
		hits := &b.tasks[i%batchSize].hits
		found = found<<2 | (uint64(hits[1])-uint64(noHit))>>62&2 | (uint64(hits[0])-uint64(noHit))>>63
	}
	return found
}

func (b *batch) apply(found uint64, step int) {
	for ; found != 0; found &= found - 1 {
		i := uint(bits.TrailingZeros64(found)) % (2 * batchSize)
		t, br := &b.tasks[i/2], &b.branches[i]
		q, h := &t.queries[step], t.hits[i%2]
		if h == deferred {
			br.playDeferred(step)
			continue
		}
		*br.earned += q.profit
		br.served++
		br.fleet.serve(q, h)
	}
}

// playDeferred plays a job that needs the index or the plain rule.
func (br *branch) playDeferred(step int) {
	f, q := br.fleet, &br.tape.queries[step]
	var a Assignment
	if f.config.Exact && f.bestExact(&br.tape.jobs[step], &a) || !f.config.Exact && f.best(q, &a) {
		*br.earned += q.profit
		br.served++
		f.Apply(&a)
	}
}

// serve is Apply for a kernel's hit. A truck that stays in its market, as most
// do, is updated where it is.
func (f *Fleet) serve(q *query, h hit) {
	m := &f.markets[q.origin]
	b, slot := m.block, h.slot()
	if q.origin != q.destination || b.owner != f.owner || b.nextPlace == places || m.nextRank == maxRank {
		f.move(q, h)
		return
	}
	b.free[slot] = h.finish() + q.end
	b.enlist(slot, m.nextRank)
	m.nextRank++
	q.advance(&b.driveLeft[slot], &b.dutyLeft[slot])
}

func (f *Fleet) move(q *query, h hit) {
	l, slot := f.ownLeaf(&f.markets[q.origin].leaf), h.slot()
	l.free[slot] = h.finish() + q.end
	q.advance(&l.driveLeft[slot], &l.dutyLeft[slot])
	r := l.record(slot)
	l.remove(slot)
	f.enter(q.destination, &r)
}
