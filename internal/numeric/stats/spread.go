package stats

import "math"

// StdDev returns the sample standard deviation, which divides by n - 1, or 0
// for fewer than two values.
func StdDev(xs []float64) float64 { return deviation(xs, len(xs)-1) }

// PopStdDev returns the population standard deviation, which divides by n. It
// is exactly 0 if no two values differ.
func PopStdDev(xs []float64) float64 { return deviation(xs, len(xs)) }

func deviation(xs []float64, divisor int) float64 {
	if len(xs) < 2 {
		return 0
	}
	mean := Mean(xs)
	var squares accumulator
	for _, x := range xs {
		squares.add((x - mean) * (x - mean))
	}
	return math.Sqrt(squares.dividedBy(divisor))
}

// Percentile returns the sorted value at index q * (n - 1), rounded half to
// even, or 0 for none. The fraction q is from 0 to 1.
func Percentile(sorted []float64, q float64) float64 {
	if len(sorted) == 0 {
		return 0
	}
	return sorted[rank(int64(len(sorted)), q)]
}

// rank returns the index of percentile q among n > 0 values.
func rank(n int64, q float64) int64 {
	if q > 0 {
		return int64(math.RoundToEven(min(q, 1) * float64(n-1)))
	}
	return 0
}
