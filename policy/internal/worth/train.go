package worth

import (
	"context"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
)

// Train fits a net to a model's practice instances in the given number of steps.
// The result does not depend on the number of workers.
func Train(ctx context.Context, model *engine.Model, steps, workers int) (*Net, error) {
	model, shape, err := miniature(model)
	if err != nil {
		return nil, err
	}
	usual, err := shape.survey(model)
	if err != nil {
		return nil, err
	}
	o := newOptimiser(shape, usual)
	pupils := make([]*pupil, 1)
	for i := range pupils {
		pupils[i] = newPupil(o.net, model)
	}
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var group errgroup.Group
		group.SetLimit(workers)
		for i, p := range pupils {
			group.Go(func() error { return p.practise(uint32(step*len(pupils) + i)) })
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		sum := pupils[0].gradient
		for _, p := range pupils[1:] {
			for i := range sum.Rows {
				sum.Rows[i].add(&p.gradient.Rows[i], 1)
			}
			for i, g := range p.gradient.Base {
				sum.Base[i] += g
			}
		}
		o.step(sum, float32(0.004*float64(steps-step)/float64(steps)))
	}
	return o.net, nil
}
