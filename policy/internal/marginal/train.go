package marginal

import (
	"context"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
)

// batch is the episodes that are played side by side. It is fixed, so that the result
// does not depend on the workers; more would learn less from each episode.
const batch = 2

// Train fits a net for a way of dispatching to about the given number of a model's
// practice episodes. If progress is not nil it hears of each batch.
func Train(ctx context.Context, model *engine.Model, dispatch engine.Dispatch, episodes, workers int, progress func(done, total int)) (*Net, error) {
	course, err := stages(model, dispatch)
	if err != nil {
		return nil, err
	}
	shape, meanCounts, err := newShape(course[0].practice, dispatch)
	if err != nil {
		return nil, err
	}
	t := training{optimiser: newOptimiser(arithmeticOf(model), shape, meanCounts), workers: workers, progress: progress}
	for _, s := range course {
		t.total += s.batches(episodes) * s.work()
	}
	for _, s := range course {
		if err := t.run(ctx, &s, s.batches(episodes)); err != nil {
			return nil, err
		}
	}
	return t.net, nil
}

// training is a net on its way through the stages.
type training struct {
	*optimiser
	workers int
	played  int // episodes

	progress    func(done, total int)
	done, total int // work
}

func (t *training) run(ctx context.Context, s *stage, batches int) error {
	var learners [batch]*learner
	var gradients [batch]*gradient
	for i := range learners {
		learners[i] = newLearner(t.net, s.practice, s.method)
		gradients[i] = newGradient(learners[i].features)
	}
	memory := newReplay()
	for n := range batches {
		if err := ctx.Err(); err != nil {
			return err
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
				memory.add(l.samples)
			}
			memory.teach(t.optimiser, gradients[0], rate)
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
