package soa

// Tape is a run of jobs to be accepted in order, each with its profit.
type Tape struct {
	rules   Rules
	exact   bool
	queries []query
	plain   []Job
}

// Reset empties the tape, keeping its memory, and readies it for fleets like f.
func (t *Tape) Reset(f *Fleet) {
	t.rules, t.exact, t.queries, t.plain = f.Rules, f.Exact, t.queries[:0], t.plain[:0]
}

// Len returns the number of jobs.
func (t *Tape) Len() int { return len(t.queries) }

// Add appends a job.
func (t *Tape) Add(job *Job, profit float64) {
	if !t.exact {
		var ticks TickJob
		job.ticks(&ticks)
		t.AddTicks(&ticks, profit)
		return
	}
	t.queries = append(t.queries, query{form: plain + form(len(t.plain)), profit: profit})
	t.plain = append(t.plain, *job)
}

// AddTicks appends a job that is already in ticks.
func (t *Tape) AddTicks(job *TickJob, profit float64) {
	n := len(t.queries)
	if n < cap(t.queries) {
		t.queries = t.queries[:n+1]
	} else {
		t.queries = append(t.queries, query{})
	}
	q := &t.queries[n]
	q.profit = profit
	q.set(job, t.rules)
	if q.form == plain || t.exact {
		q.form = plain + form(len(t.plain))
		t.plain = append(t.plain, job.Job())
	}
}
