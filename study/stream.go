package study

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"freightbid/policy"
)

// Stream plays the cells that the sink wants, and hands each over as it ends.
//
// A worker plays a whole cell by itself while there are cells to begin, and then
// helps with the parts that are left of the others'. So workers seldom wait for
// one another's training, and none is idle while an episode has yet to start.
func (p *Plan) Stream(ctx context.Context, sink Sink) error {
	r, err := newRunner(p, sink)
	if err != nil {
		return err
	}
	if !p.Apart {
		return r.round(ctx, 0, p.Cells(), r.allParts)
	}
	for model := range p.Models {
		for i := range r.allParts {
			if err := r.round(ctx, model*p.SeedCount, (model+1)*p.SeedCount, r.allParts[i:i+1]); err != nil {
				return err
			}
		}
	}
	return nil
}

// round does some parts of the cells from one index up to another.
func (r *runner) round(ctx context.Context, from, to int, parts []part) error {
	r.parts, r.forgetTraining = parts, new(sync.Once)
	if !parts[0].batched() {
		r.next, r.end = from, to
		return r.work(ctx)
	}
	// A batch has room for this many episodes, and for fewer if their fleets are large.
	const mostEpisodes, mostTrucks = 256, 4_000_000
	for r.next, r.end = to, to; from < to; {
		var jobs []*job
		for trucks, model := 0, from/r.plan.SeedCount; from < min(to, (model+1)*r.plan.SeedCount) && len(jobs) < mostEpisodes && trucks < mostTrucks; from++ {
			if r.sink.Wants(from) {
				jobs, trucks = append(jobs, r.newJob(from)), trucks+r.plan.Models[model].FleetSize()
			}
		}
		if err := r.inStep(ctx, jobs); err != nil {
			return err
		}
	}
	return nil
}

// inStep plays each batched policy on all of some cells at once, and leaves their other parts to the workers.
func (r *runner) inStep(ctx context.Context, jobs []*job) error {
	for i := range r.parts {
		if !r.parts[i].batched() {
			r.open = jobs
			return r.work(ctx)
		}
		group, ctx := errgroup.WithContext(ctx)
		for _, j := range jobs {
			j.taken++
			group.Go(func() error { return r.do(ctx, j, &r.parts[i]) })
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) work(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	for range r.workers {
		group.Go(func() error {
			for j, next := r.take(nil); j != nil; j, next = r.take(j) {
				if err := r.do(ctx, j, next); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// part is a piece of a cell that one worker does: a run, or the surrogate's fit.
type part struct {
	run    int // an index into the entries, or fitPart
	spec   policy.Spec
	weight int // its rough cost for each tender
}

func (p part) batched() bool { return p.spec.Traits.Has(policy.Batched) }

const (
	fitPart = -1

	cheapWeight, fitWeight, rolloutWeight = 1, 10, 40
)

type runner struct {
	plan     *Plan
	sink     Sink
	entries  []Entry
	allParts []part
	trainers []*policy.Trainer // by model
	workers  int

	done, total atomic.Int64

	// The round in hand.
	parts          []part
	end            int
	forgetTraining *sync.Once // so that its memory does not count as the episodes'

	mutex sync.Mutex
	next  int    // the first cell not yet considered
	open  []*job // cells with parts that no worker has taken
}

func newRunner(p *Plan, sink Sink) (*runner, error) {
	entries, err := p.Entries()
	if err != nil {
		return nil, err
	}
	r := &runner{plan: p, sink: sink, entries: entries, workers: cmp.Or(max(p.Workers, 0), runtime.GOMAXPROCS(0))}
	if err := r.divide(); err != nil {
		return nil, err
	}
	rollouts := 0
	for index := range p.Cells() {
		if !sink.Wants(index) {
			continue
		}
		for i, part := range r.allParts {
			if r.total.Add(int64(r.weight(index/p.SeedCount, &r.allParts[i]))); part.weight == rolloutWeight {
				rollouts++
			}
		}
	}
	if p.Apart {
		rollouts = min(rollouts, p.SeedCount)
	}
	settings := p.Settings
	settings.Teacher.Workers = max(1, r.workers/max(rollouts, 1))
	settings.Workers = r.workers // a scenario's cells all wait for its training
	for _, model := range p.Models {
		trainer, err := policy.NewTrainer(model, settings)
		if err != nil {
			return nil, err
		}
		r.trainers = append(r.trainers, trainer)
	}
	return r, nil
}

// divide lists a cell's parts. The fit comes first, as it trains the surrogate,
// and then the dearest, so that the last to start are the soonest over.
func (r *runner) divide() error {
	for i, entry := range r.entries {
		spec, err := policy.Find(r.plan.Policies, entry.Policy)
		if err != nil {
			return err
		}
		weight := cheapWeight
		if entry.Traits.Has(policy.RollsOut) || entry.Traits.Has(policy.UsesTeacher) {
			weight = rolloutWeight
		}
		r.allParts = append(r.allParts, part{i, spec, weight})
	}
	if r.plan.Apart { // the order then gains nothing, and a fit would be no policy's own
		return nil
	}
	slices.SortStableFunc(r.allParts, func(a, b part) int { return b.weight - a.weight })
	if slices.ContainsFunc(r.entries, func(e Entry) bool { return e.Traits.Has(policy.UsesSurrogate) }) {
		r.allParts = slices.Insert(r.allParts, 0, part{run: fitPart, weight: fitWeight})
	}
	others := slices.DeleteFunc(slices.Clone(r.allParts), part.batched)
	r.allParts = append(slices.DeleteFunc(r.allParts, func(p part) bool { return !p.batched() }), others...)
	return nil
}

// take returns a worker's next part: of its own cell, of a new one, or of another
// worker's. The job is nil when no part is left.
func (r *runner) take(j *job) (*job, *part) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if j == nil || j.taken == len(r.parts) {
		for r.next < r.end && !r.sink.Wants(r.next) {
			r.next++
		}
		if r.next < r.end {
			j = r.newJob(r.next)
			r.next, r.open = r.next+1, append(r.open, j)
		} else if len(r.open) > 0 {
			j = slices.MinFunc(r.open, func(a, b *job) int { return a.taken - b.taken })
		} else {
			return nil, nil
		}
	}
	if j.taken++; j.taken == len(r.parts) {
		r.open = slices.DeleteFunc(r.open, func(other *job) bool { return other == j })
	}
	return j, &r.parts[j.taken-1]
}

// weight is a part's rough cost on a model, in units of progress. A rollout's own cost grows with the scale.
func (r *runner) weight(model int, p *part) int {
	const least, most = 100, 1e12
	m := r.plan.Models[model]
	scale := m.Options().Scale
	cost := float64(p.weight) * max(m.Scenario().LoadsPerHour*float64(m.Scenario().HorizonHours)*scale, least)
	if p.spec.Traits.Has(policy.RollsOut) {
		cost *= max(scale, 1)
	}
	return int(min(cost, most))
}

func (r *runner) advance(units int) {
	if r.plan.Progress != nil && units > 0 {
		r.plan.Progress(int(r.done.Add(int64(units))), int(r.total.Load()))
	}
}

// skip takes a run that was saved out of the total, or the time left would seem too short.
func (r *runner) skip(units int) { r.total.Add(-int64(units)) }
