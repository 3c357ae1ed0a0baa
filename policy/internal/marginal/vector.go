package marginal

import (
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// width is the number of hidden units, a multiple of lanes.
const width, lanes = 32, 8

// vector is one number for each hidden unit.
type vector [width]float32

// arithmetic is the net's operations on vectors. The Go in this file defines them.
// Their AVX and NEON twins do the same operations in the same order, so all give
// the same bits.
type arithmetic struct{ simd bool }

// Kernel names the arithmetic that goes with the fleet's kernel, which is thus the one
// choice of vector code. A processor that runs either x86 kernel has AVX.
func Kernel(fleet soa.Kernel) string {
	switch fleet {
	case soa.Auto:
		return Kernel(soa.Kernels()[0])
	case soa.AVX2, soa.AVX512:
		return "avx"
	}
	return fleet.String()
}

func arithmeticOf(model *engine.Model) arithmetic {
	return arithmetic{simd: Kernel(model.Options().Kernel) != soa.Scalar.String()}
}

// add adds a multiple of u to v.
func (a arithmetic) add(v, u *vector, times float32) {
	if a.simd {
		addSIMD(v, u, times)
		return
	}
	for i := range v {
		v[i] += float32(u[i] * times)
	}
}

// term adds one entry of a table, times a coefficient, to an entry of another.
type term struct {
	to, from int32
	times    float32
}

// addTerms applies terms in order. They must lie within the tables.
func (a arithmetic) addTerms(to, from []vector, terms []term) {
	if a.simd && len(terms) > 0 {
		addTermsSIMD(&to[0], &from[0], &terms[0], len(terms))
		return
	}
	for _, t := range terms {
		a.add(&to[t.to], &from[t.from], t.times)
	}
}

// addCounts adds to v each bin's row, times its count and a scale.
func (a arithmetic) addCounts(v *vector, rows *[bins]vector, counts *[bins]int32, scale float32) {
	if a.simd {
		addCountsSIMD(v, rows, counts, scale)
		return
	}
	for bin, count := range counts {
		if count != 0 {
			a.add(v, &rows[bin], float32(count)*scale)
		}
	}
}

// spreadCounts adds v to each bin's row, times its count and a scale.
func (a arithmetic) spreadCounts(rows *[bins]vector, v *vector, counts *[bins]int32, scale float32) {
	if a.simd {
		spreadCountsSIMD(rows, v, counts, scale)
		return
	}
	for bin, count := range counts {
		if count != 0 {
			a.add(&rows[bin], v, float32(count)*scale)
		}
	}
}

// mix sets into to base plus multiples of u and v.
func (a arithmetic) mix(into, base, u, v *vector, timesU, timesV float32) {
	if a.simd {
		mixSIMD(into, base, u, v, timesU, timesV)
		return
	}
	for i := range into {
		into[i] = base[i] + float32(u[i]*timesU) + float32(v[i]*timesV)
	}
}

// activate sums five rows, rectifies the sum and weighs it by out. The rectifier
// keeps the negative side, which is the cheaper one in Go.
func (a arithmetic) activate(p, q, r, s, t, out *vector) float32 {
	if a.simd {
		return activateSIMD(p, q, r, s, t, out)
	}
	var sum [lanes]float32
	for i := range out {
		sum[i%lanes] += float32(min(p[i]+q[i]+r[i]+s[i]+t[i], 0) * out[i])
	}
	return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]))
}

// rectify rectifies hidden, and gives slope the weights of its active units.
func (a arithmetic) rectify(hidden, slope, out *vector) {
	if a.simd {
		rectifySIMD(hidden, slope, out)
		return
	}
	for i, h := range hidden {
		if slope[i] = out[i]; h >= 0 {
			hidden[i], slope[i] = 0, 0
		}
	}
}

// adamStep holds the constants of one step of Adam (Kingma and Ba, 2015).
type adamStep struct {
	rate, keep           float32 // the learning rate, and what weight decay leaves
	meanRate, squareRate float32 // 1 − β₁ and 1 − β₂
	tiny                 float32 // ε; it also keeps idle moments from going subnormal, which is slow
}

// change updates the running means of a parameter's gradient and of its square, and
// returns what to add to the parameter.
func (s *adamStep) change(mean, square *float32, gradient float32) float32 {
	*mean += float32(s.meanRate * (gradient + s.tiny - *mean))
	*square += float32(s.squareRate * (float32(gradient*gradient) + s.tiny - *square))
	return s.rate * *mean / float32(math.Sqrt(float64(*square)))
}

// adam takes a step for a row of parameters.
func (a arithmetic) adam(row, mean, square, gradient *vector, step *adamStep) {
	if a.simd {
		adamSIMD(row, mean, square, gradient, step)
		return
	}
	for i := range row {
		row[i] = float32(row[i]*step.keep) + step.change(&mean[i], &square[i], gradient[i])
	}
}
