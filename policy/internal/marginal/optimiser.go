package marginal

import (
	"math"

	"freightbid/internal/numeric/rng"
)

const (
	initialSpread = 0.2  // of the random first weights
	outputRate    = 0.3  // the output weights' learning rate, against the others'
	weightDecay   = 0.01 // per unit of learning rate
)

// moments are the running means of a parameter's gradient and of its square.
type moments struct{ mean, square float32 }

// adam returns the change to a parameter by Kingma and Ba's method.
func (m *moments) adam(gradient, rate float32) float32 {
	const tiny = 1e-12 // also keeps idle parameters' moments from going subnormal, which is slow
	m.mean += float32(0.1 * (gradient + tiny - m.mean))
	m.square += float32(0.01 * (float32(gradient*gradient) + tiny - m.square))
	return rate * m.mean / float32(math.Sqrt(float64(m.square)))
}

// optimiser holds the parameters behind a net.
type optimiser struct {
	net *Net

	rowBasis           basis
	rows, rowGradients []vector
	rowMoments         [][width]moments
	outputs            int

	baseBasis           basis
	base, baseGradients []float32
	baseMoments         []moments
}

func newOptimiser(s Shape, meanCounts [][bins]float64) *optimiser {
	o := &optimiser{net: newNet(s), baseBasis: baseBasis(&s)}
	o.rowBasis, o.outputs = rowBasis(&s, meanCounts)
	n := o.rowBasis.parameters
	o.rows, o.rowGradients, o.rowMoments = make([]vector, n), make([]vector, n), make([][width]moments, n)
	n = o.baseBasis.parameters
	o.base, o.baseGradients, o.baseMoments = make([]float32, n), make([]float32, n), make([]moments, n)

	random := rng.NewPCG(0, rng.Training, 0)
	for p := range o.outputs + 1 {
		for i := range width {
			o.rows[p][i] = float32((float64(random.Float64()) - 0.5) * initialSpread)
		}
	}
	o.publish()
	return o
}

// step moves the parameters along a gradient of the tables.
func (o *optimiser) step(gradient *Net, rate float32) {
	clear(o.rowGradients)
	for _, t := range o.rowBasis.terms {
		o.rowGradients[t.parameter].add(&gradient.Rows[t.entry], t.times)
	}
	keep := 1 - float32(rate*weightDecay)
	for p := range o.rows {
		rate := rate
		if p >= o.outputs {
			rate *= outputRate
		}
		row, moments, gradients := &o.rows[p], &o.rowMoments[p], &o.rowGradients[p]
		for i := range row {
			row[i] = float32(row[i]*keep) + moments[i].adam(gradients[i], rate)
		}
	}

	clear(o.baseGradients)
	for _, t := range o.baseBasis.terms {
		o.baseGradients[t.parameter] += float32(gradient.Base[t.entry] * t.times)
	}
	for p := range o.base {
		o.base[p] += o.baseMoments[p].adam(o.baseGradients[p], rate)
	}
	o.publish()
}

// publish writes the net's tables from the parameters.
func (o *optimiser) publish() {
	clear(o.net.Rows)
	for _, t := range o.rowBasis.terms {
		o.net.Rows[t.entry].add(&o.rows[t.parameter], t.times)
	}
	clear(o.net.Base)
	for _, t := range o.baseBasis.terms {
		o.net.Base[t.entry] += float32(o.base[t.parameter] * t.times)
	}
}
