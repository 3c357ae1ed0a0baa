package marginal

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
)

const (
	// batch is the episodes behind one step. It is fixed, so that the result does not
	// depend on the workers; more would learn less from each episode.
	batch = 2
	// learningRate is that of the first step. It falls in a line to zero.
	learningRate = 0.006
	// longEpisode is the tenders from which an episode counts as more than one.
	longEpisode = 1250
)

// Train fits a net for a way of dispatching to about the given number of a model's
// practice episodes. If progress is not nil it hears of each step.
func Train(ctx context.Context, model *engine.Model, dispatch engine.Dispatch, episodes, workers int, progress func(done, total int)) (*Net, error) {
	model, shape, err := trainingModel(model)
	if err != nil {
		return nil, err
	}
	shape.Dispatch = dispatch
	meanCounts, err := shape.calibrate(model)
	if err != nil {
		return nil, err
	}
	o := newOptimiser(arithmeticOf(model), shape, meanCounts)
	var learners [batch]*learner
	for i := range learners {
		learners[i] = newLearner(o.net, model)
	}
	length := max(shape.Rate*float64(shape.Hours)/longEpisode, 1)
	steps := int(math.Ceil(float64(episodes) / length / batch))
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var group errgroup.Group
		group.SetLimit(workers)
		for i, l := range learners {
			group.Go(func() error { return l.playEpisode(uint32(step*batch + i)) })
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		for _, l := range learners[1:] {
			o.addNet(learners[0].gradient, l.gradient)
		}
		o.step(learners[0].gradient, float32(learningRate*float64(steps-step)/float64(steps)))
		if progress != nil {
			progress(step+1, steps)
		}
	}
	return o.net, nil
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
