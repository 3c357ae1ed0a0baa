// Package stats summarises runs: exact sums and means, deviations,
// percentiles, Student's t and latency histograms. Results are the same to the
// bit on every CPU.
package stats

import (
	"math"
	"math/bits"
)

// Sum returns the exact sum of xs, rounded once, so their order does not matter.
func Sum(xs []float64) float64 { return sumOver(xs, 1) }

// Mean returns the exact mean of xs, rounded once, or 0 for none.
func Mean(xs []float64) float64 { return sumOver(xs, len(xs)) }

func sumOver(xs []float64, divisor int) float64 {
	var sum accumulator
	for _, x := range xs {
		sum.add(x)
	}
	return sum.dividedBy(divisor)
}

const (
	digitBits     = 32
	digitMask     = 1<<digitBits - 1
	leastExponent = -1074
)

// An accumulator is a fixed-point number wide enough to add 2^31 float64s
// without rounding (Kulisch's long accumulator).
type accumulator struct {
	// digits[i] counts units of 2^(32i - 1074). Carries wait in the upper half.
	digits    [68]int64
	nonFinite float64
}

func (a *accumulator) add(x float64) {
	word := math.Float64bits(x)
	mantissa, place := word&(1<<52-1), word>>52&0x7ff
	if place == 0x7ff {
		a.nonFinite += x
		return
	}
	if place > 0 {
		mantissa, place = mantissa|1<<52, place-1
	}
	sign := int64(word)>>63 | 1 // −1 or 1
	i, shift := place/digitBits, place%digitBits
	upper := mantissa >> (digitBits - shift)
	a.digits[i] += sign * int64(mantissa<<shift&digitMask)
	a.digits[i+1] += sign * int64(upper&digitMask)
	a.digits[i+2] += sign * int64(upper>>digitBits)
}

// magnitude returns the digits of sign times the sum with all carries made,
// and whether sign was the right one.
func (a *accumulator) magnitude(sign int64) (digits [68]uint32, ok bool) {
	var carry int64
	for i := range digits {
		carry += sign * a.digits[i]
		digits[i] = uint32(carry)
		carry >>= digitBits
	}
	return digits, carry == 0
}

// dividedBy returns the sum divided by divisor, rounded once. An empty sum is 0
// whatever the divisor.
func (a *accumulator) dividedBy(divisor int) float64 {
	if a.nonFinite != 0 {
		return a.nonFinite
	}
	digits, positive := a.magnitude(1)
	if !positive {
		digits, _ = a.magnitude(-1)
	}
	top := len(digits) - 1
	for ; digits[top] == 0; top-- {
		if top == 0 {
			return 0
		}
	}
	// Four digits leave the quotient more than 64 bits. Of the other digits it
	// only matters whether any is set.
	var hi, lo, rest uint64
	for i := top; i > top-4; i-- {
		hi, lo = hi<<digitBits|lo>>digitBits, lo<<digitBits
		if i >= 0 {
			lo |= uint64(digits[i])
		}
	}
	for i := range top - 3 {
		rest |= uint64(digits[i])
	}
	n := uint64(divisor)
	lo, remainder := bits.Div64(hi%n, lo, n)
	x := nearestFloat(hi/n, lo, digitBits*(top-3)+leastExponent, rest|remainder != 0)
	if !positive {
		return -x
	}
	return x
}

// nearestFloat rounds (hi * 2^64 + lo) * 2^exponent, ties to even, for hi > 0.
// If more is set, the true value is larger by less than one unit of lo.
func nearestFloat(hi, lo uint64, exponent int, more bool) float64 {
	spare := bits.LeadingZeros64(hi)
	lead := hi<<spare | lo>>(64-spare)
	exponent += 64 - spare
	if more || lo<<spare != 0 {
		lead |= 1
	}
	drop := max(64-53, leastExponent-exponent)
	if drop > 64 {
		return 0
	}
	kept, dropped := lead>>drop, lead<<(64-drop)
	const half = 1 << 63
	if odd := kept&1 == 1; dropped > half || (dropped == half && odd) {
		kept++
	}
	return math.Ldexp(float64(kept), exponent+drop)
}
