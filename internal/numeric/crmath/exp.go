package crmath

import "math"

const (
	expTableBits = 8
	expTableSize = 1 << expTableBits

	// The step ln 2 / 256 in two parts. The first has 34 bits, so that
	// multiplying it by a count of steps is exact.
	expStepHi = 0x1.62e42fef8p-9
	expStepLo = math.Ln2/expTableSize - expStepHi

	expNormalLimit = 708  // e^x is a normal float64 for |x| below this
	expOverflow    = 710  // e^x rounds to infinity above this
	expUnderflow   = -746 // e^x rounds to zero below this

	// expQuickError covers some ten roundings of terms below 2^-19.
	expQuickError = 0x1p-68
)

// expTable[i] is 2^(i/256). Products of two short tables cost less to build
// than a series for each entry.
var expTable = func() (table [expTableSize]dd) {
	const side = 16
	power := func(i int) dd { return expSeries(timesLn2(float64(float64(i) / expTableSize))) }
	for i := range table {
		if fine := i % side; i < side || fine == 0 {
			table[i] = power(i)
		} else {
			table[i] = table[i-fine].mul(table[fine])
		}
	}
	return table
}()

// Exp returns the correctly rounded e^x. Special cases are those of math.Exp.
// Results at the very ends of the float64 range take microseconds.
func Exp(x float64) float64 {
	switch {
	case math.Abs(x) < expNormalLimit:
		estimate, exponent := expQuick(x)
		if y, sure := estimate.round(expQuickError); sure {
			return scale(y, exponent)
		}
		estimate, exponent = expCareful(x)
		if y, sure := estimate.round(seriesError); sure {
			return scale(y, exponent)
		}
	case x > expOverflow:
		return math.Inf(1)
	case x < expUnderflow:
		return 0
	case math.IsNaN(x):
		return x
	}
	return toFloat(bigExp(x))
}

// scale returns y * 2^exponent, which must be a normal number.
func scale(y float64, exponent int32) float64 {
	return float64(y * math.Float64frombits(uint64(exponent+exponentBias)<<mantissaBits))
}

// expQuick estimates e^x / 2^exponent to within expQuickError.
func expQuick(x float64) (estimate dd, exponent int32) {
	k, steps := nearestInteger(x, expTableSize/math.Ln2)
	power := expTable[steps&(expTableSize-1)]
	rHi, rLo := mulAdd(k, -expStepHi, x), float64(k*-expStepLo)

	r := rHi + rLo
	r2 := float64(r * r)
	curve := mulAdd(r2, mulAdd(r2, 1.0/720, mulAdd(r, 1.0/120, 1.0/24)), mulAdd(r, 1.0/6, 1.0/2))
	rest := mulAdd(r2, curve, rLo) // e^r - 1 - rHi

	linear := twoProduct(power.hi, rHi)
	estimate = fastTwoSum(power.hi, linear.hi)
	estimate.lo = mulAdd(power.hi, rest, estimate.lo+(linear.lo+mulAdd(power.lo, r, power.lo)))
	return estimate, steps >> expTableBits
}

// expCareful estimates e^x / 2^exponent to within seriesError.
func expCareful(x float64) (estimate dd, exponent int32) {
	k, exponent := nearestInteger(x, 1/math.Ln2)
	r := twoSum(mulAdd(k, -ln2Hi, x), float64(k*-ln2Lo)).add(twoProduct(k, -ln2Mid))
	return expSeries(r), exponent
}

// expSeries returns e^r for |r| up to ln 2.
func expSeries(r dd) dd {
	sum := dd{hi: 1}
	for n := 27; n > 0; n-- {
		sum = sum.mul(r.mul(reciprocals[n])).add(dd{hi: 1})
	}
	return sum
}
