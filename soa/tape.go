package soa

import "slices"

// Tape is a run of jobs to be accepted in order, each with its profit.
type Tape struct {
	rules   Rules
	exact   bool
	queries []query
	top     Market // the highest origin, since the kernels do not check bounds
	jobs    []Job  // for exact fleets, one for each query
}

// Reset empties the tape, keeping its memory, and readies it for fleets like f.
func (t *Tape) Reset(f *Fleet) {
	*t = Tape{rules: f.config.Rules, exact: f.config.Exact, queries: t.queries[:0], jobs: t.jobs[:0]}
}

// Len returns the number of jobs.
func (t *Tape) Len() int { return len(t.queries) }

// Add appends a job.
func (t *Tape) Add(job *Job, profit float64) {
	q := query{form: plain, profit: profit}
	if t.exact {
		t.jobs = append(t.jobs, *job)
	} else {
		q.setJob(job, t.rules)
	}
	t.queries, t.top = append(t.queries, q), max(t.top, job.Origin)
}

// AddOnRoute is a quicker Add, for fleets that are not exact. The pickup window
// opens lead after hour, and each window stays open for the time given.
func (t *Tape) AddOnRoute(r *Route, hour, deadhead, lead, pickupWindow, loading, deliveryWindow, unloading Ticks, profit float64) {
	n := len(t.queries)
	if n == cap(t.queries) {
		t.queries = slices.Grow(t.queries, 256)
	}
	t.queries, t.top = t.queries[:n+1], max(t.top, r.origin)
	q := &t.queries[n]
	q.profit = profit
	q.set(r, hour, deadhead, lead, pickupWindow, loading, deliveryWindow, unloading)
}
