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
// each that none can. All the fleets must descend from one.
func Play(pairs []Pair, penalty float64) {
	for len(pairs) > 0 {
		b := batch{pairs: pairs[:min(len(pairs), batchSize)]}
		b.play(penalty)
		pairs = pairs[len(b.pairs):]
	}
}

// batch numbers its branches 2×pair + side.
type batch struct {
	pairs  []Pair
	tasks  [batchSize]task
	pairOf [batchSize]int
	served [2 * batchSize]int
}

func (b *batch) play(penalty float64) {
	steps := 0
	for i := range b.pairs {
		steps = max(steps, b.pairs[i].Tape.Len())
		for side := range 2 {
			f := &b.pairs[i].Fleets[side]
			f.tallies = f.tallies[:0]
		}
	}
	kernel := b.pairs[0].Fleets[0].Kernel
	for step := range steps {
		if n := b.gather(step); n > 0 {
			kernel.scanPairs(b.tasks[:n])
			b.apply(n)
		}
	}
	for i := range b.pairs {
		p := &b.pairs[i]
		for side := range 2 {
			p.Earned[side] -= float64(penalty * float64(p.Tape.Len()-b.served[2*i+side]))
		}
	}
}

// gather makes a task of each pair's job at a step, and returns their number.
// It plays at once the jobs that need the index or the plain rule.
func (b *batch) gather(step int) (n int) {
	for i := range b.pairs {
		p := &b.pairs[i]
		if uint(step) >= uint(len(p.Tape.queries)) {
			continue
		}
		q := &p.Tape.queries[step]
		first, second := p.Fleets[0].markets[q.origin].block, p.Fleets[1].markets[q.origin].block
		if q.form != narrow || first == nil || second == nil {
			b.playSlowly(i, q)
			continue
		}
		t := &b.tasks[n%batchSize]
		t.query, t.blocks[0], t.blocks[1], b.pairOf[n%batchSize] = q, first, second, i
		n++
	}
	return n
}

func (b *batch) playSlowly(pair int, q *query) {
	p := &b.pairs[pair]
	var job *Job
	if q.form >= plain {
		job = &p.Tape.plain[q.form-plain]
	}
	for side := range p.Fleets {
		f := &p.Fleets[side]
		var a Assignment
		if f.Exact && f.bestExact(job, &a) || !f.Exact && f.best(q, job, &a) {
			p.Earned[side] += q.profit
			b.served[2*pair+side]++
			f.Apply(&a)
		}
	}
}

// apply moves the trucks that the first n tasks found. Whether a job is served is
// a coin toss, so the hits are first collected as bits, without a branch.
func (b *batch) apply(n int) {
	var found uint
	for i := n - 1; i >= 0; i-- {
		hits := &b.tasks[i%batchSize].hits
		found = found<<2 | uint((uint64(hits[1])-uint64(noHit))>>62&2|(uint64(hits[0])-uint64(noHit))>>63)
	}
	for ; found != 0; found &= found - 1 {
		bit := uint(bits.TrailingZeros(found))
		i, side := bit/2%batchSize, bit%2
		t, pair := &b.tasks[i], b.pairOf[i]
		p, q, h, block := &b.pairs[pair], t.query, t.hits[side], t.blocks[side]
		p.Earned[side] += q.profit
		b.served[(2*uint(pair)+side)%(2*batchSize)]++

		// A truck that stays in its market, as most do, is updated where it is.
		f := &p.Fleets[side]
		m, slot := &f.markets[q.origin], h.slot()
		if q.origin != q.destination || block.owner != f.owner || block.nextPlace == places || m.nextRank == maxRank {
			f.move(q, h)
			continue
		}
		driveLeft, dutyLeft := q.clocks(Ticks(block.driveLeft[slot]), Ticks(block.dutyLeft[slot]))
		block.set(slot, h.finish()+q.end, driveLeft, dutyLeft, m.nextRank)
		m.nextRank++
	}
}

// move is Apply for a kernel's hit in a market of one block.
func (f *Fleet) move(q *query, h hit) {
	l := f.ownLeaf(&f.markets[q.origin].leaf)
	r := l.record(h.slot())
	r.point[byFree] = h.finish() + q.end
	r.point[byDrive], r.point[byDuty] = q.clocks(r.point[byDrive], r.point[byDuty])
	l.remove(h.slot())
	f.enter(q.destination, &r)
}
