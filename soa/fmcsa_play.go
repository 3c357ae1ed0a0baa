package soa

import "math/bits"

// pairsInStep is how many pairs playLegal takes. One assignment is a chain of dependent
// instructions, and the processor overlaps those of different branches.
const pairsInStep = 5

func (p *Pair) isLegal() bool {
	return p.Tape.onTicks && p.Fleets[0].config.Rules.legalHours() && p.Fleets[0].config.Rules == p.Fleets[1].config.Rules
}

// legalPair is a pair at one step of its tape.
type legalPair struct {
	*Pair
	job    *tickJob // nil once the tape has ended
	query  legalQuery
	hits   [2]hit // the kernel's answers, or noHit if it was not asked
	served [2]int
}

// playLegal is [Play] under [Rules.FMCSA]. Each step first scans every branch and marks
// those that may serve their job, and then moves their trucks. Whether one does is too
// random to predict, and the marks are made without asking.
func playLegal(pairs []Pair, penalty float64) {
	var buffer [pairsInStep]legalPair
	inStep, steps := buffer[:len(pairs)], 0
	for i := range pairs {
		inStep[i].Pair, steps = &pairs[i], max(steps, pairs[i].Tape.Len())
	}
	for step := range steps {
		for i := range inStep {
			p := &inStep[i]
			if p.job = nil; step < len(p.Tape.tickJobs) {
				p.job = &p.Tape.tickJobs[step]
				p.query.setTicks(p.job, p.Fleets[0].config.Rules.NoWindows)
			}
		}
		var marks uint // two bits for each pair
		for i := len(inStep) - 1; i >= 0; i-- {
			marks = marks<<2 | inStep[i].scan()
		}
		for ; marks != 0; marks &= marks - 1 {
			branch := bits.TrailingZeros(marks)
			p, side := &inStep[branch>>1], branch&1
			if p.Fleets[side].serve(p.job, &p.query, p.hits[side]) {
				p.Earned[side] += p.Tape.profits[step]
				p.served[side]++
			}
		}
	}
	for i := range inStep {
		p := &inStep[i]
		for side, n := range p.served {
			p.Earned[side] -= float64(penalty * float64(p.Tape.Len()-n))
		}
	}
}

// scan returns a bit for each branch that may serve the job.
func (p *legalPair) scan() uint {
	q := &p.query
	if p.job == nil || q.deliverBy < 0 {
		return 0
	}
	first, second := &p.Fleets[0].markets[p.job.origin], &p.Fleets[1].markets[p.job.origin]
	if !q.short || first.tree != nil || second.tree != nil {
		p.hits = [2]hit{noHit, noHit}
		return 0b11
	}
	hits := p.Fleets[0].config.Kernel.scanShortHauls(first.legal, second.legal, q)
	p.hits = [2]hit{hit(hits), hit(hits >> 32)}
	latest := when(q.exactBelow <= q.deliverBy, laneNever, q.deliverBy)
	return uint(when(p.hits[0].finish() <= latest, 0b01, 0) | when(p.hits[1].finish() <= latest, 0b10, 0))
}

// serve is [Fleet.Best] and [Fleet.Apply], given the kernel's answer or noHit. Where
// that settles the choice it stays on ticks, and a truck that keeps its market keeps
// its slot.
func (f *Fleet) serve(job *tickJob, q *legalQuery, h hit) bool {
	m := &f.markets[job.origin]
	if h.finish() >= q.exactBelow || f.directory != nil || len(f.freeCounts) > 0 {
		return f.searchAndServe(job)
	}
	if m.owner != f.owner {
		f.ownLeaf(&m.leaf)
	}
	b, slot, free := m.legal, h.slot(), h.finish()+q.end
	driveLeft, dutyLeft, weekLeft := q.served(b, slot, h.finish())
	clocks := legalClocks{breakAfter, weekLeft}
	if job.destination != job.origin || b.nextPlace == places || m.nextRank == maxRank {
		r := record{point: point{byFree: free, byDrive: driveLeft, byDuty: dutyLeft}, id: b.id[slot], legal: clocks}
		m.remove(slot)
		f.enter(job.destination, &r)
		return true
	}
	b.free[slot], b.driveLeft[slot], b.dutyLeft[slot] = free, int16(driveLeft), int16(dutyLeft)
	b.setClocks(slot, clocks)
	b.joinLast(slot, m.nextRank)
	m.nextRank++
	return true
}

func (f *Fleet) searchAndServe(j *tickJob) bool {
	var a Assignment
	job := j.inHours()
	found := f.bestLegal(&job, &a)
	if found {
		f.Apply(&a)
	}
	return found
}
