package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"freightbid/engine"
	"freightbid/internal/host/rss"
	"freightbid/policy"
)

// job is a cell being played.
type job struct {
	cell  Cell
	taken int // parts; the runner's mutex guards it
	ended atomic.Int64

	begin    func() error // sets the rest, once
	started  time.Time
	setup    *policy.Setup
	instance engine.Instance
	recorder Recorder
}

func (r *runner) newJob(index int) *job {
	j := new(job)
	j.begin = sync.OnceValue(func() error { return r.begin(j, index) })
	return j
}

func (r *runner) begin(j *job, index int) (err error) {
	p := r.plan
	scenario, seed := index/p.SeedCount, p.FirstSeed+2*uint64(index%p.SeedCount)
	model := p.Models[scenario]
	j.started, j.setup, j.instance = time.Now(), r.trainers[scenario].Setup(seed), model.Instance(seed+1)
	j.cell = Cell{
		Index: index, Model: scenario, Scenario: model.Scenario().Name, TrainSeed: seed, EvalSeed: seed + 1,
		Trucks: model.FleetSize(), Runs: make([]Run, len(r.entries)),
	}
	for i, entry := range r.entries {
		j.cell.Runs[i].Entry = entry
	}
	if p.Instance != nil {
		if j.instance, err = p.Instance(model, seed+1); err != nil {
			return err
		}
		j.cell.Trucks = len(j.instance.Trucks())
	}
	if p.LoadLimit > 0 {
		j.instance = j.instance.WithLimit(p.LoadLimit)
	}
	if p.Days {
		j.instance = j.instance.WithDays()
	}
	j.recorder, err = r.sink.Begin(&j.cell, j.instance)
	return err
}

// do does one part of a cell, and ends the cell if that was the last.
func (r *runner) do(ctx context.Context, j *job, part *part) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := j.begin(); err != nil {
		return err
	}
	name, work := part.spec.Name, r.play
	if part.run == fitPart {
		name, work = "the surrogate's fit", r.fit
	}
	if err := work(ctx, j, part); err != nil {
		return fmt.Errorf("%s on %s, seed %d: %w", name, r.plan.label(j.cell.Model), j.cell.EvalSeed, err)
	}
	if int(j.ended.Add(1)) < len(r.parts) {
		return nil
	}
	j.cell.setRetention(j.setup.Model().Options().Mode)
	j.cell.Seconds = time.Since(j.started).Seconds()
	return j.recorder.End()
}

func (r *runner) fit(ctx context.Context, j *job, part *part) error {
	fit, err := j.setup.SurrogateFit(ctx, j.instance)
	j.cell.Fit = &fit
	r.advance(r.weight(j.cell.Model, part))
	return err
}

func (r *runner) play(ctx context.Context, j *job, part *part) (err error) {
	// A user's policy may panic. As an error it lets the other episodes close
	// their policies, and the finished cells stay.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	run := &j.cell.Runs[part.run]
	weight := r.weight(j.cell.Model, part)
	if run.Played {
		r.skip(weight)
		return nil
	}
	if r.plan.Playing != nil {
		r.plan.Playing(run.Policy + " on " + r.plan.label(j.cell.Model))
	}
	player, err := part.spec.New(ctx, j.setup, run.Variant)
	if err != nil {
		return err
	}
	if closer, ok := player.(io.Closer); ok {
		defer func() {
			if closing := closer.Close(); closing != nil && !errors.Is(err, closing) {
				err = errors.Join(err, closing)
			}
		}()
	}
	if r.plan.Apart {
		r.forgetTraining.Do(rss.Reset)
	}
	start := time.Now()
	episode, err := j.instance.NewEpisode()
	if err != nil {
		return err
	}
	tracer, tracing := j.recorder.(Tracer)
	if tracing {
		episode.WatchLoads(func(load engine.Load) { tracer.Load(part.run, load) })
	}
	if run.Traits.Has(policy.ByBudget | policy.UsesValueNet) {
		run.Deadline = r.plan.Settings.Deadline
	}
	viewer, viewing := j.recorder.(Viewer)
	view := func() error {
		if state, waiting := episode.Next(); waiting {
			return viewer.View(part.run, state)
		}
		return nil
	}
	if episode.Follow(player); viewing {
		if err := view(); err != nil {
			return err
		}
	}
	reported := 0
	run.Result, err = episode.Play(ctx, player, func(event *engine.Event) error {
		if run.Deadline > 0 && event.Latency > run.Deadline {
			run.OverDeadline++
		}
		if err := j.recorder.Event(part.run, event); err != nil {
			return err
		}
		if tracing {
			if err := tracer.Trace(part.run, event, episode.Explain(player)); err != nil {
				return err
			}
		}
		const every = 256 // tenders
		if event.TenderID%every == every-1 {
			units := max(reported, int(r.shareDone(episode)*float64(weight)))
			r.advance(units - reported)
			reported = units
		}
		if viewing {
			return view()
		}
		return nil
	})
	if run.Elapsed = time.Since(start); r.plan.Apart {
		run.Memory = rss.Held()
	}
	if run.Played = err == nil; run.Played {
		run.Stopped = countStopped(j.instance, episode, &run.Result)
	}
	r.advance(weight - reported)
	return err
}

// shareDone estimates how much of an episode is over. One long episode may be a
// whole study.
func (r *runner) shareDone(episode *engine.Episode) float64 {
	state, ok := episode.Next() // the same state that Play is about to ask for
	if !ok {
		return 1
	}
	scenario := state.Model().Scenario()
	share := float64(state.Tender.Hour) / float64(scenario.HorizonHours)
	if r.plan.LoadLimit > 0 {
		share = max(share, float64(state.Index())/float64(r.plan.LoadLimit))
	}
	return min(share, 1)
}
