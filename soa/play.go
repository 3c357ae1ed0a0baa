package soa

// Pair is two branches that face the same jobs.
type Pair struct {
	Tape   Tape
	Fleets [2]Fleet
	Earned [2]float64
}

// Play accepts every job on each pair's tape in both of its fleets. It adds to
// Earned the profit of each job that a truck serves, and takes off the penalty for
// each that none can. The fleets must have the markets that the jobs name.
func Play(pairs []Pair, penalty float64) {
	for len(pairs) > 0 {
		n := 0
		for n < min(len(pairs), pairsInStep) && pairs[n].isLegal() {
			n++
		}
		if n > 0 {
			playLegal(pairs[:n], penalty)
		} else {
			pairs[0].play(penalty)
		}
		pairs = pairs[max(n, 1):]
	}
}

func (p *Pair) play(penalty float64) {
	t := &p.Tape
	for i := len(t.jobs); i < len(t.tickJobs); i++ { // it was readied for other fleets
		t.jobs = append(t.jobs, t.tickJobs[i].inHours())
	}
	var a [2]Assignment
	var misses [2]int
	for step := range t.jobs {
		// Both searches come first, so that the processor can overlap them.
		job := &t.jobs[step]
		for side, found := range [2]bool{p.Fleets[0].Best(job, &a[0]), p.Fleets[1].Best(job, &a[1])} {
			if found {
				p.Earned[side] += t.profits[step]
				p.Fleets[side].Apply(&a[side])
			} else {
				misses[side]++
			}
		}
	}
	for side, n := range misses {
		p.Earned[side] -= float64(penalty * float64(n))
	}
}
