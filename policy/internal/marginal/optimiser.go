package marginal

import "freightbid/internal/numeric/rng"

const (
	initialSpread = 0.2  // of the random first weights
	outputRate    = 0.3  // the output weights' learning rate, against the others'
	weightDecay   = 0.01 // per unit of learning rate
)

// optimiser holds the parameters behind a net, and moves them by Adam.
type optimiser struct {
	arithmetic
	net *Net

	rows    parameters[vector]
	base    parameters[float32]
	outputs int // the first of the output weights among the rows' parameters
}

// parameters are what one of a net's tables is made from.
type parameters[T any] struct {
	toTable, fromTable []term
	// The means and squares are the running means of the gradients and of their squares.
	values, gradients, means, squares []T
}

func newParameters[T any](b basis) parameters[T] {
	n := b.parameters
	return parameters[T]{b.terms, b.transposed(), make([]T, n), make([]T, n), make([]T, n), make([]T, n)}
}

func newOptimiser(a arithmetic, s Shape, meanCounts [][bins]float64) *optimiser {
	rows, outputs := rowBasis(&s, meanCounts)
	o := &optimiser{
		arithmetic: a, net: newNet(s), outputs: outputs,
		rows: newParameters[vector](rows), base: newParameters[float32](baseBasis(&s)),
	}
	random := rng.NewPCG(0, rng.Training, 0)
	for p := range o.outputs + 1 {
		for i := range width {
			o.rows.values[p][i] = float32((float64(random.Float64()) - 0.5) * initialSpread)
		}
	}
	o.publish()
	return o
}

// step moves the parameters along a gradient of the tables.
func (o *optimiser) step(gradient *Net, rate float32) {
	hidden := adamStep{rate: rate, keep: 1 - float32(rate*weightDecay), meanRate: 0.1, squareRate: 0.01, tiny: 1e-12}
	output := hidden
	output.rate *= outputRate

	rows := &o.rows
	clear(rows.gradients)
	o.addTerms(rows.gradients, gradient.Rows, rows.fromTable)
	for p := range rows.values {
		step := &hidden
		if p >= o.outputs {
			step = &output
		}
		o.adam(&rows.values[p], &rows.means[p], &rows.squares[p], &rows.gradients[p], step)
	}

	base := &o.base
	setSums(base.gradients, gradient.Base, base.fromTable)
	for p := range base.values {
		base.values[p] += hidden.change(&base.means[p], &base.squares[p], base.gradients[p])
	}
	o.publish()
}

// publish writes the net's tables from the parameters.
func (o *optimiser) publish() {
	clear(o.net.Rows)
	o.addTerms(o.net.Rows, o.rows.values, o.rows.toTable)
	setSums(o.net.Base, o.base.values, o.base.toTable)
}

// setSums makes each entry of a table of numbers the sum of its terms.
func setSums(to, from []float32, terms []term) {
	clear(to)
	for _, t := range terms {
		to[t.to] += float32(from[t.from] * t.times)
	}
}
