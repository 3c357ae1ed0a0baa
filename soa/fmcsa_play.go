package soa

// pairsInStep is how many pairs playLegal takes. One assignment is a chain of dependent
// instructions, and the processor overlaps those of different branches.
const pairsInStep = 5

func (p *Pair) isLegal() bool {
	rules := p.Fleets[0].config.Rules
	return rules.legalHours() && rules == p.Fleets[1].config.Rules
}

// move is a branch that may serve its job, and the kernel's answer.
type move struct {
	pair, side uint8
	hit        hit
}

// playLegal is [Play] under [Rules.FMCSA]. Each step first scans every branch and lists
// those that may serve their job, and then moves their trucks. Whether one does is too
// random to predict, and the list is made without asking.
func playLegal(pairs []Pair, penalty float64) {
	var (
		queries [pairsInStep]legalQuery
		served  [pairsInStep][2]int
		moves   [2 * pairsInStep]move
	)
	steps := 0
	for i := range pairs {
		steps = max(steps, pairs[i].Tape.Len())
	}
	for step := range steps {
		for i := range pairs {
			if p := &pairs[i]; step < p.Tape.Len() {
				queries[i].set(&p.Tape.jobs[step], p.Fleets[0].config.Rules)
			}
		}
		n := 0
		for i := range pairs {
			p, q := &pairs[i], &queries[i]
			if step >= p.Tape.Len() || q.deliverBy < 0 {
				continue
			}
			for side := range p.Fleets {
				f, h := &p.Fleets[side], noHit
				m := &f.markets[p.Tape.jobs[step].Origin]
				soonest := Ticks(0)
				if q.short && m.tree == nil {
					h = f.config.Kernel.scanLegal(m.legal, q)
					soonest = min(h.finish(), q.exactBelow)
				}
				moves[n] = move{uint8(i), uint8(side), h}
				n += int(when(soonest <= q.deliverBy, 1, 0))
			}
		}
		for _, m := range moves[:n] {
			p := &pairs[m.pair]
			if p.Fleets[m.side].serve(&p.Tape.jobs[step], &queries[m.pair], m.hit) {
				p.Earned[m.side] += p.Tape.profits[step]
				served[m.pair][m.side]++
			}
		}
	}
	for i := range pairs {
		for side, n := range served[i] {
			pairs[i].Earned[side] -= float64(penalty * float64(pairs[i].Tape.Len()-n))
		}
	}
}

// serve is [Fleet.Best] and [Fleet.Apply], given the kernel's answer or noHit. Where
// that settles the choice it stays on ticks, and a truck that keeps its market keeps
// its slot.
func (f *Fleet) serve(job *Job, q *legalQuery, h hit) bool {
	m := &f.markets[job.Origin]
	if h.finish() >= q.exactBelow || f.directory != nil || len(f.freeCounts) > 0 {
		var a Assignment
		found := f.bestLegal(job, &a)
		if found {
			f.Apply(&a)
		}
		return found
	}
	if m.owner != f.owner {
		f.ownLeaf(&m.leaf)
	}
	b, slot, free := m.legal, h.slot(), h.finish()+q.end
	driveLeft, dutyLeft, weekLeft := q.served(b, slot, h.finish())
	clocks := legalClocks{breakAfter, weekLeft}
	if job.Destination != job.Origin || b.nextPlace == places || m.nextRank == maxRank {
		r := record{point: point{byFree: free, byDrive: driveLeft, byDuty: dutyLeft}, id: b.id[slot], legal: clocks}
		m.remove(slot)
		f.enter(job.Destination, &r)
		return true
	}
	b.free[slot], b.driveLeft[slot], b.dutyLeft[slot] = free, int16(driveLeft), int16(dutyLeft)
	b.setClocks(slot, clocks)
	b.joinLast(slot, m.nextRank)
	m.nextRank++
	return true
}
