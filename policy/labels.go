package policy

import (
	"context"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/rollout"
)

// label is one decision of the teacher, rounded as the reference stores it.
type label struct {
	features features
	accept   bool
	value    float64
}

// labels follows the teacher through the start of an instance.
func (t *Trainer) labels(ctx context.Context, instance engine.Instance) ([]label, error) {
	teacher, err := rollout.NewTeacher(t.settings.Teacher)
	if err != nil {
		return nil, err
	}
	var labels []label
	record := func(s *engine.State) (engine.Decision, error) {
		decision, err := teacher.Decide(s)
		l := label{accept: decision.Accept, value: unservable}
		if score := float64(decision.Score); !math.IsInf(score, -1) {
			l.value = stats.Round(score, 2)
		}
		l.features.observe(s)
		for i, x := range l.features {
			l.features[i] = stats.Round(x, 8)
		}
		labels = append(labels, l)
		return decision, err
	}
	_, err = instance.WithLimit(t.settings.LabelLimit).Play(ctx, engine.PolicyFunc(record), nil)
	return labels, err
}

// Fit is how well the surrogate predicts the teacher on a stream it was not
// trained on.
type Fit struct {
	TrainLabels, EvalLabels int
	Agreement               float64 // the share of decisions that are the teacher's
	MAE, P90AbsError        engine.Dollars
}

// SurrogateFit trains the surrogate if need be, and tests it on the start of an
// instance, whatever that instance's limit. On a scaled model, where labels would
// cost that many times more, it uses the stream that the same seed has at scale 1.
func (s *Setup) SurrogateFit(ctx context.Context, evaluation engine.Instance) (Fit, error) {
	model, err := s.surrogate.get(ctx, s.trainSurrogate)
	if err != nil {
		return Fit{}, err
	}
	if t := s.trainer; t.unscaled != t.model {
		evaluation = evaluation.WithModel(t.unscaled)
	}
	labels, err := s.trainer.labels(ctx, evaluation)
	if err != nil {
		return Fit{}, err
	}
	var agrees, errors []float64
	for i := range labels {
		l := &labels[i]
		prediction := model.predict(&l.features)
		agrees = append(agrees, indicator(prediction >= 0 == l.accept))
		errors = append(errors, math.Abs(prediction-l.value))
	}
	slices.Sort(errors)
	return Fit{
		TrainLabels: model.labels, EvalLabels: len(labels), Agreement: stats.Mean(agrees),
		MAE: engine.Dollars(stats.Mean(errors)), P90AbsError: engine.Dollars(stats.Percentile(errors, 0.9)),
	}, nil
}
