// Package linear fits ridge regressions. Its sums have a fixed order and no fused
// multiply-add, so unlike a BLAS it gives the same bits on every processor.
package linear

import "math"

// Regression accumulates the normal equations of y ≈ bias + w·x.
type Regression struct {
	gram   [][]float64 // the lower triangle of XᵀX; column 0 of X is the constant 1
	moment []float64   // Xᵀy
	row    []float64
}

// NewRegression starts a regression on n features.
func NewRegression(n int) *Regression {
	r := &Regression{moment: make([]float64, n+1), row: make([]float64, n+1)}
	for i := range n + 1 {
		r.gram = append(r.gram, make([]float64, i+1))
	}
	r.row[0] = 1
	return r
}

// Add adds one observation.
func (r *Regression) Add(x []float64, y float64) {
	copy(r.row[1:], x)
	for i, a := range r.row {
		r.moment[i] += float64(a * y)
		for j, b := range r.row[:i+1] {
			r.gram[i][j] += float64(a * b)
		}
	}
}

// Solve minimises the squared error plus ridge times the squared weights, by
// Cholesky factorisation in O(n³). The bias is not penalised. A coefficient that
// the observations do not determine is zero.
func (r *Regression) Solve(ridge float64) (bias float64, weights []float64) {
	n := len(r.moment)
	factor, w := make([][]float64, n), make([]float64, n)
	for i := range n {
		row := make([]float64, i+1)
		for j := range i {
			row[j] = (r.gram[i][j] - dot(row[:j], factor[j])) / factor[j][j]
		}
		diagonal := r.gram[i][i]
		if i > 0 {
			diagonal += ridge
		}
		row[i] = math.Inf(1) // dividing by it gives the zeros of an undetermined column
		if pivot := diagonal - dot(row[:i], row); pivot > 1e-13*diagonal {
			row[i] = math.Sqrt(pivot)
		}
		factor[i], w[i] = row, (r.moment[i]-dot(row[:i], w))/row[i]
	}
	for i := n - 1; i >= 0; i-- {
		w[i] /= factor[i][i]
		for j, l := range factor[i][:i] {
			w[j] -= float64(l * w[i])
		}
	}
	return w[0], w[1:]
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}
