package stats

import (
	"math"

	"freightbid/internal/numeric/crmath"
)

// TCritical returns the 97.5% point of Student's t with df degrees of freedom,
// to about 12 digits. It is 0 for df < 1: a single run has no half-width.
func TCritical(df int) float64 {
	const expansionFrom = 300
	if df < 1 {
		return 0
	}
	if df >= expansionFrom {
		return tExpansion(float64(df))
	}
	low, high := 0.0, math.Pi/2
	for range 60 {
		if middle := float64((low + high) / 2); tCoverage(df, middle) < 0.95 {
			low = middle
		} else {
			high = middle
		}
	}
	sin, cos := crmath.Sincos(high)
	return math.Sqrt(float64(df)) * sin / cos
}

// TCriticalReference is TCritical as the reference implementation has it:
// three decimals, and 1.96 above 10 degrees of freedom.
func TCriticalReference(df int) float64 {
	if df > 10 {
		return 1.96
	}
	return Round(TCritical(df), 3)
}

// tCoverage returns the probability that |t| < sqrt(df) * tan(angle), by the
// finite sums of Abramowitz and Stegun 26.7.3 and 26.7.4.
func tCoverage(df int, angle float64) float64 {
	sin, cos := crmath.Sincos(angle)
	odd := df%2 == 1
	sum, term := 0.0, sin
	if odd {
		sum, term = angle, float64(sin*cos)
	}
	for k := 2 + df%2; k <= df; k += 2 {
		sum += term
		term = term * cos * cos * float64(k-1) / float64(k)
	}
	if odd {
		return sum / (math.Pi / 2)
	}
	return sum
}

// tExpansion corrects the normal point z in powers of 1/df (Abramowitz and
// Stegun 26.7.5).
func tExpansion(df float64) float64 {
	const (
		z  = 1.959963984540054235
		z2 = z * z
		g1 = z * (z2 + 1) / 4
		g2 = z * ((5*z2+16)*z2 + 3) / 96
		g3 = z * (((3*z2+19)*z2+17)*z2 - 15) / 384
		g4 = z * ((((79*z2+776)*z2+1482)*z2-1920)*z2 - 945) / 92160
	)
	return z + (g1+(g2+(g3+g4/df)/df)/df)/df
}
