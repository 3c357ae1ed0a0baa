// Package crmath gives the correctly rounded logarithm, exponential, sine and
// cosine, so that results are the same to the bit on every CPU.
//
// Each function follows Ziv's strategy: estimate with a known error bound, and
// return the estimate if the whole interval rounds to one float64. A table and
// a short polynomial nearly always suffice. Next comes a double-double series,
// and last math/big.
package crmath

import "math"

// dd is a double-double: the unevaluated sum hi + lo, good to about 104 bits.
type dd struct{ hi, lo float64 }

const (
	// seriesError bounds the relative error of the double-double series, whose
	// few dozen operations each lose under 2^-103.
	seriesError = 0x1p-97

	// Adding roundingShift rounds a number below 2^51 to an integer and leaves
	// that integer in the low bits of the sum.
	roundingShift = 0x1.8p52

	mantissaBits = 52
	exponentBias = 1023
)

// reciprocals[n] is 1/n, which spares the series their divisions.
var reciprocals = func() (table [44]dd) {
	for n := 1; n < len(table); n++ {
		table[n] = dd{hi: 1}.div(dd{hi: float64(n)})
	}
	return table
}()

// mulAdd is a*b + c with two roundings on every CPU.
func mulAdd(a, b, c float64) float64 { return float64(a*b) + c }

// nearestInteger returns x*scale rounded to an integer, as a float and modulo 2^32.
func nearestInteger(x, scale float64) (float64, int32) {
	shifted := mulAdd(x, scale, roundingShift)
	return shifted - roundingShift, int32(math.Float64bits(shifted))
}

// twoSum returns a + b exactly.
func twoSum(a, b float64) dd {
	sum := a + b
	fromB := sum - a
	return dd{sum, (a - (sum - fromB)) + (b - fromB)}
}

// fastTwoSum returns a + b exactly if a is a multiple of b's last place.
func fastTwoSum(a, b float64) dd {
	sum := a + b
	return dd{sum, b - (sum - a)}
}

// twoProduct returns a * b exactly.
func twoProduct(a, b float64) dd {
	product := float64(a * b)
	return dd{product, math.FMA(a, b, -product)}
}

func (a dd) neg() dd { return dd{-a.hi, -a.lo} }

// add keeps its relative accuracy when a and b cancel.
func (a dd) add(b dd) dd {
	high, low := twoSum(a.hi, b.hi), twoSum(a.lo, b.lo)
	high = fastTwoSum(high.hi, high.lo+low.hi)
	return fastTwoSum(high.hi, high.lo+low.lo)
}

func (a dd) mul(b dd) dd {
	product := twoProduct(a.hi, b.hi)
	return fastTwoSum(product.hi, product.lo+mulAdd(a.hi, b.lo, float64(a.lo*b.hi)))
}

func (a dd) div(b dd) dd {
	quotient := a.hi / b.hi
	rest := a.add(b.mul(dd{hi: -quotient}))
	return fastTwoSum(quotient, rest.hi/b.hi)
}

// round returns the float64 nearest to a, and whether every number within
// bound of a rounds to it as well.
func (a dd) round(bound float64) (float64, bool) {
	below, above := a.hi+(a.lo-bound), a.hi+(a.lo+bound)
	return below, below == above
}
