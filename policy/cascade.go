package policy

import (
	"cmp"
	"context"
	"math"

	"freightbid/engine"
	"freightbid/rollout"
)

func newTeacher(_ context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	return rollout.NewTeacher(setup.trainer.settings.Teacher)
}

// DefaultSampleTrucks is the size of sampled_teacher's sample. It holds the whole
// fleet of each of the benchmark's scenarios.
const DefaultSampleTrucks = 90

func newSampledTeacher(_ context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	settings := &setup.trainer.settings
	config := settings.Teacher
	config.Trucks = cmp.Or(settings.SampleTrucks, DefaultSampleTrucks)
	return rollout.NewTeacher(config)
}

// cascade is π^{β,κ}: the surrogate, except that close calls and scarce origins
// go to the teacher.
type cascade struct {
	Variant
	surrogate engine.Policy
	teacher   engine.Policy
}

func newCascade(ctx context.Context, setup *Setup, variant Variant) (engine.Policy, error) {
	surrogate, err := setup.surrogate.get(ctx, setup.trainSurrogate)
	if err != nil {
		return nil, err
	}
	return setup.Cascade(surrogate, variant)
}

// Teacher returns the teacher that a cascade hands its close calls to, for one episode.
func (s *Setup) Teacher() (engine.Policy, error) {
	if s.trainer.settings.SampledCascade {
		return newSampledTeacher(context.Background(), s, Variant{})
	}
	return newTeacher(context.Background(), s, Variant{})
}

// Cascade returns the paper's cascade over any surrogate whose scores are in dollars, for one
// episode. A band below zero turns that trigger off.
func (s *Setup) Cascade(surrogate engine.Policy, variant Variant) (engine.Policy, error) {
	teacher, err := s.Teacher()
	return &cascade{variant, surrogate, teacher}, err
}

func (c *cascade) Decide(s *engine.State) (engine.Decision, error) {
	if idlePerScale(s) <= float64(c.ScarcityThreshold) {
		return c.teacher.Decide(s)
	}
	decision, err := c.surrogate.Decide(s)
	if err == nil && math.Abs(float64(decision.Score)) <= float64(c.Band) {
		return c.teacher.Decide(s)
	}
	return decision, err
}
