package worth

import (
	"math"

	"freightbid/internal/rng"
)

// term adds a parameter, times a coefficient, to an entry of a table.
type term struct {
	entry, parameter int32
	times            float32
}

// basis writes a table's entries as sums of parameters that neighbouring entries
// share, so that what is learnt of one hour or market carries to the next. It
// costs nothing once training is over, as only the sums are kept.
type basis struct {
	terms      []term
	parameters int
}

func (b *basis) fresh() int {
	b.parameters++
	return b.parameters - 1
}

func (b *basis) add(entry, parameter int, times float64) {
	if times != 0 {
		b.terms = append(b.terms, term{int32(entry), int32(parameter), float32(times)})
	}
}

// curve gives the n entries from each start the same piecewise linear curves, one
// for each spacing of knots.
func (b *basis) curve(starts []int, n int, times float64, spacings ...int) {
	for _, spacing := range spacings {
		first := b.parameters
		b.parameters += (n+spacing-2)/spacing + 1
		for _, start := range starts {
			for i := range n {
				along := float64(i%spacing) / float64(spacing)
				b.add(start+i, first+i/spacing, times*(1-along))
				b.add(start+i, first+i/spacing+1, times*along)
			}
		}
	}
}

// rowBasis is the basis of a net's rows. The output weights' parameters come
// last, from the index returned.
func rowBasis(s *Shape, usual [][cells]float64) (b basis, outputs int) {
	l := s.layout()
	b.add(progressRow, b.fresh(), 1)
	b.curve([]int{driveAt}, driveRows, 1, 2, 11, driveRows-1)
	b.curve([]int{dutyAt}, dutyRows, 1, 2, 8, 28)
	b.curve([]int{waitAt}, waitRows, 1, 4, 16)
	b.curve([]int{l.nowAt}, s.Hours, 1, 2, 8)
	b.curve([]int{l.freeAt}, l.freeHours, 1, 1, 4, 16)

	byWait, byTired := b.parameters, b.parameters+waitClasses
	b.parameters += waitClasses + tiredClasses
	for cell := range cells {
		for _, parameter := range []int{b.fresh(), byWait + cell/tiredClasses, byTired + cell%tiredClasses} {
			b.add(crowdAt+cell, parameter, 1)
			for slot := range usual {
				b.add(l.slotAt+slot, parameter, -usual[slot][cell]*float64(s.Crowding[slot]))
			}
		}
	}
	bySlot := func(at int) {
		shared := b.fresh()
		for slot := range usual {
			b.add(at+slot, shared, 1)
			b.add(at+slot, b.fresh(), 1)
		}
	}
	bySlot(l.slotAt)
	outputs = b.parameters
	bySlot(l.outputAt)
	b.merge()
	return b, outputs
}

// merge joins terms of the same entry and parameter.
func (b *basis) merge() {
	at := map[[2]int32]int{}
	merged := b.terms[:0]
	for _, t := range b.terms {
		key := [2]int32{t.entry, t.parameter}
		if i, ok := at[key]; ok {
			merged[i].times += t.times
			continue
		}
		at[key] = len(merged)
		merged = append(merged, t)
	}
	b.terms = merged
}

func baseBasis(s *Shape) basis {
	var b basis
	var starts []int
	hours := s.layout().freeHours
	for slot := range s.Crowding {
		starts = append(starts, slot*hours)
		b.curve(starts[slot:], hours, 1, 4, 24)
	}
	b.curve(starts, hours, 1, 1, 8)
	b.curve(starts, hours, 4, 32)
	return b
}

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

func newOptimiser(s Shape, usual [][cells]float64) *optimiser {
	o := &optimiser{net: newNet(s), baseBasis: baseBasis(&s)}
	o.rowBasis, o.outputs = rowBasis(&s, usual)
	n := o.rowBasis.parameters
	o.rows, o.rowGradients, o.rowMoments = make([]vector, n), make([]vector, n), make([][width]moments, n)
	n = o.baseBasis.parameters
	o.base, o.baseGradients, o.baseMoments = make([]float32, n), make([]float32, n), make([]moments, n)

	random := rng.NewPCG(0, rng.Training, 0)
	for p := range o.outputs + 1 {
		for i := range width {
			o.rows[p][i] = float32((random.Float64() - 0.5) * 0.2)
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
	outRate := rate * 0.3
	keep := 1 - float32(rate*0.01)
	for p := range o.rows {
		rate := rate
		if p >= o.outputs {
			rate = outRate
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
