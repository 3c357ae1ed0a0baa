package marginal

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/store/checkpoint"
)

// batch is the episodes that are played side by side. It is fixed, so that the result
// does not depend on the workers; more would learn less from each episode.
const batch = 2

// Train fits a net for a way of dispatching to about the given number of a model's
// practice episodes. If progress is not nil it hears of each batch. It goes on from the
// checkpoint, to the same net as without a break.
func Train(ctx context.Context, model *engine.Model, dispatch engine.Dispatch, episodes, workers int, progress func(done, total int), saved *checkpoint.File) (*Net, error) {
	course, err := stages(model, dispatch)
	if err != nil {
		return nil, err
	}
	shape, meanCounts, err := newShape(course[0].practice, dispatch)
	if err != nil {
		return nil, err
	}
	t := training{optimiser: newOptimiser(arithmeticOf(model), shape, meanCounts), workers: workers, progress: progress, saved: saved, memory: newReplay()}
	if err := t.resume(); err != nil {
		return nil, err
	}
	for _, s := range course {
		t.total += s.batches(episodes) * s.work()
	}
	before := 0
	for _, s := range course {
		if err := t.run(ctx, &s, before, s.batches(episodes)); err != nil {
			return nil, err
		}
		before += s.batches(episodes)
	}
	return t.net, t.save()
}

// training is a net on its way through the stages.
type training struct {
	*optimiser
	workers int
	played  int // episodes
	memory  *replay
	saved   *checkpoint.File

	progress    func(done, total int)
	done, total int // work
}

// run plays a stage's batches, which come after some of earlier stages.
func (t *training) run(ctx context.Context, s *stage, before, batches int) error {
	var learners [batch]*learner
	var gradients [batch]*gradient
	for i := range learners {
		learners[i] = newLearner(t.net, s.practice, s.method)
		gradients[i] = newGradient(learners[i].features)
	}
	first := min(t.played/batch-before, batches)
	if t.done += first * s.work(); first == 0 {
		t.memory = newReplay()
	}
	for n := first; n < batches; n++ {
		if ctx.Err() != nil || t.saved.Due() {
			if err := cmp.Or(t.save(), ctx.Err()); err != nil {
				return err
			}
		}
		var group errgroup.Group
		group.SetLimit(t.workers)
		for i, l := range learners {
			group.Go(func() error {
				err := l.playEpisode(uint32(t.played + i))
				if !s.replays {
					l.sumGradient(gradients[i])
				}
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		t.played += batch

		if rate := float32(s.rate * float64(batches-n) / float64(batches)); s.replays {
			for _, l := range learners {
				t.memory.add(l.samples)
			}
			t.memory.teach(t.optimiser, gradients[0], rate)
		} else {
			for _, g := range gradients[1:] {
				t.addNet(gradients[0].sum, g.sum)
			}
			t.step(gradients[0].sum, rate)
		}
		if t.done += s.work(); t.progress != nil {
			t.progress(t.done, t.total)
		}
	}
	return nil
}

// addNet adds another net's tables to those of n, entry by entry.
func (a arithmetic) addNet(n, other *Net) {
	for i := range n.Rows {
		a.add(&n.Rows[i], &other.Rows[i], 1)
	}
	for i, x := range other.Base {
		n.Base[i] += x
	}
}
