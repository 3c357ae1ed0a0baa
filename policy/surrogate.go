package policy

import (
	"context"

	"freightbid/engine"
	"freightbid/internal/numeric/linear"
	"freightbid/internal/numeric/stats"
)

// surrogate is π^S: a ridge regression of the teacher's score on standardised
// features. It does not change once trained, so episodes share it.
type surrogate struct {
	mean, scale, weight features
	bias                float64
	labels              int
}

func newSurrogate(ctx context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	return setup.surrogate.get(ctx, setup.trainSurrogate)
}

func (s *Setup) trainSurrogate(ctx context.Context) (*surrogate, error) {
	labels, err := s.trainer.labels(ctx, s.training)
	if err != nil {
		return nil, err
	}
	return fitSurrogate(labels), nil
}

func fitSurrogate(labels []label) *surrogate {
	const ridge = 0.25
	m := &surrogate{labels: len(labels)}
	column := make([]float64, len(labels))
	for f := range featureCount {
		for i := range labels {
			column[i] = labels[i].features[f]
		}
		m.mean[f], m.scale[f] = stats.Mean(column), stats.PopStdDev(column)
		if m.scale[f] == 0 {
			m.scale[f] = 1
		}
	}

	regression := linear.NewRegression(featureCount)
	for i := range labels {
		var z features
		for f, x := range &labels[i].features {
			z[f] = (x - m.mean[f]) / m.scale[f]
		}
		regression.Add(z[:], labels[i].value/dollarUnit)
	}
	bias, weights := regression.Solve(ridge)
	m.bias, m.weight = bias, features(weights)
	return m
}

func (m *surrogate) predict(x *features) float64 {
	sum := m.bias
	for f := range x {
		sum += float64(m.weight[f] * ((x[f] - m.mean[f]) / m.scale[f]))
	}
	return float64(sum * dollarUnit)
}

func (m *surrogate) Decide(s *engine.State) (engine.Decision, error) {
	var x features
	x.observe(s)
	decision := threshold(engine.Dollars(m.predict(&x)))
	decision.Stage = engine.Surrogate
	if decision.Accept && !s.Feasible() {
		decision.Accept, decision.Stage = false, engine.Guard
	}
	return decision, nil
}
