package soa

// Tape is a run of jobs to be accepted in order, each with its profit.
type Tape struct {
	jobs    []Job
	profits []float64
}

// Reset empties the tape, keeping its memory. Any fleet can play it.
func (t *Tape) Reset(*Fleet) { t.jobs, t.profits = t.jobs[:0], t.profits[:0] }

// Len returns the number of jobs.
func (t *Tape) Len() int { return len(t.jobs) }

// Add appends a job.
func (t *Tape) Add(job *Job, profit float64) {
	t.jobs, t.profits = append(t.jobs, *job), append(t.profits, profit)
}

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
	var a [2]Assignment
	for i := range pairs {
		p := &pairs[i]
		var misses [2]int
		for step := range p.Tape.jobs {
			// Both searches come first, so that the processor can overlap them.
			job := &p.Tape.jobs[step]
			for side, found := range [2]bool{p.Fleets[0].Best(job, &a[0]), p.Fleets[1].Best(job, &a[1])} {
				if found {
					p.Earned[side] += p.Tape.profits[step]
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
}
