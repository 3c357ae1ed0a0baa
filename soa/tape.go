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
	t.plain = append(t.plain, *job)
	t.queries = append(t.queries, query{plain: int32(len(t.plain)), profit: profit})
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
	q.set(job, t.rules)
	q.profit = profit
	if q.plain != 0 || t.exact {
		t.plain = append(t.plain, job.Job())
		q.plain = int32(len(t.plain))
	}
}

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
// Earned the job's profit if a truck serves it, and takes the penalty if none
// can. All the fleets must descend from one.
func Play(pairs []Pair, penalty float64) {
	for len(pairs) > 0 {
		n := min(len(pairs), batchSize)
		playBatch(pairs[:n], penalty)
		pairs = pairs[n:]
	}
}

func playBatch(pairs []Pair, penalty float64) {
	var tasks [batchSize]task
	var owners [batchSize]*Pair
	steps := 0
	for i := range pairs {
		steps = max(steps, pairs[i].Tape.Len())
	}
	kernel := pairs[0].Fleets[0].Kernel
	for step := range steps {
		n := 0
		for i := range pairs {
			p := &pairs[i]
			if step >= len(p.Tape.queries) {
				continue
			}
			q := &p.Tape.queries[step]
			a, b := p.Fleets[0].markets[q.origin].block, p.Fleets[1].markets[q.origin].block
			if q.plain != 0 || a == nil || b == nil {
				p.playSlowly(q, penalty)
				continue
			}
			tasks[n].query, tasks[n].blocks, owners[n] = q, [2]*block{a, b}, p
			n++
		}
		if n == 0 {
			continue
		}
		kernel.scanPairs(tasks[:n])
		for i := range tasks[:n] {
			t, p := &tasks[i], owners[i]
			for side, best := range &t.best {
				if best >= noTruck {
					p.Earned[side] -= penalty
					continue
				}
				p.Earned[side] += t.query.profit
				p.Fleets[side].serve(t.query, best)
			}
		}
	}
}

// playSlowly plays a job that needs the plain rule or the index.
func (p *Pair) playSlowly(q *query, penalty float64) {
	var job *Job
	if q.plain != 0 {
		job = &p.Tape.plain[q.plain-1]
	}
	for side := range p.Fleets {
		f := &p.Fleets[side]
		var a Assignment
		if f.Exact && f.bestExact(job, &a) || !f.Exact && f.best(q, job, &a) {
			p.Earned[side] += q.profit
			f.Apply(&a)
		} else {
			p.Earned[side] -= penalty
		}
	}
}

// serve is Apply for a kernel's answer on a market of one block. A truck that
// stays in its market, as most do, is updated where it is.
func (f *Fleet) serve(q *query, best key) {
	m := &f.markets[q.origin]
	if q.origin != q.destination || m.nextRank == maxRank || len(f.tallies) > 0 {
		var a Assignment
		s := search{family: f.family, query: q, best: best, in: m.block}
		s.winner(&a)
		f.Apply(&a)
		return
	}
	b, slot := f.ownLeaf(&m.leaf).block, best.slot()
	driveLeft, dutyLeft := q.clocks(b.driveLeft[slot], b.dutyLeft[slot])
	b.set(slot, best.finish()+q.length, driveLeft, dutyLeft, m.nextRank)
	m.nextRank++
}
