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
