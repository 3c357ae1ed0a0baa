package crmath

import "math"

const (
	// π/2 in three parts.
	halfPiHi  = 0x1.921fb54442d18p0
	halfPiMid = 0x1.1a62633145c07p-54
	halfPiLo  = math.Pi/2 - halfPiHi - halfPiMid

	quarterTurn = 128 // table steps
	fullTurn    = 4 * quarterTurn

	// Below sincosTiny, sin x rounds to x and cos x to 1. From sincosHuge on,
	// the parts of π/2 are too short to reduce x.
	sincosTiny = 0x1p-27
	sincosHuge = 0x1p30
)

// sineTable[i] is the sine of i steps, exact at the multiples of π/2.
var sineTable = func() (table [fullTurn]dd) {
	step := dd{halfPiHi / quarterTurn, halfPiMid / quarterTurn}
	for i := 0; i <= quarterTurn/2; i++ {
		table[i], table[quarterTurn-i] = sincosSeries(step.mul(dd{hi: float64(i)}))
	}
	for i := 1; i <= quarterTurn; i++ {
		table[2*quarterTurn-i] = table[i]
		table[2*quarterTurn+i] = table[i].neg()
		table[fullTurn-i] = table[i].neg()
	}
	return table
}()

// Sincos returns the correctly rounded sine and cosine of x. Special cases are
// those of math.Sincos. Arguments beyond 1e9 take microseconds.
func Sincos(x float64) (sin, cos float64) {
	switch size := math.Abs(x); {
	case size < sincosTiny:
		return x, 1
	case size < sincosHuge:
		s, c := sincosQuick(x)
		sin, sinSure := s.round(sincosQuickError(s, size))
		cos, cosSure := c.round(sincosQuickError(c, size))
		if sinSure && cosSure {
			return sin, cos
		}
		s, c = sincosCareful(x)
		sin, sinSure = s.round(sincosCarefulError(s, size))
		cos, cosSure = c.round(sincosCarefulError(c, size))
		if sinSure && cosSure {
			return sin, cos
		}
	case math.IsNaN(x) || math.IsInf(x, 0):
		return math.NaN(), math.NaN()
	}
	s, c := bigSincos(x)
	return toFloat(s), toFloat(c)
}

// sincosQuick writes x as a table angle plus r, with |r| about π/512 at most,
// and applies the angle-sum formulas.
func sincosQuick(x float64) (sin, cos dd) {
	k, steps := nearestInteger(x, 2*quarterTurn/math.Pi)
	s, c := &sineTable[steps&(fullTurn-1)], &sineTable[(steps+quarterTurn)&(fullTurn-1)]
	r := fastTwoSum(math.FMA(k, -halfPiHi/quarterTurn, x), float64(k*(-halfPiMid/quarterTurn)))

	r2 := float64(r.hi * r.hi)
	sinCurve := mulAdd(r2, mulAdd(r2, -1.0/5040, 1.0/120), -1.0/6)
	cosCurve := mulAdd(r2, mulAdd(r2, -1.0/720, 1.0/24), -1.0/2)
	sinRest := mulAdd(float64(r2*r.hi), sinCurve, r.lo)  // sin r - r.hi
	cosRest := mulAdd(r2, cosCurve, float64(-r.hi*r.lo)) // cos r - 1

	sinLinear, cosLinear := twoProduct(c.hi, r.hi), twoProduct(-s.hi, r.hi)
	sin, cos = fastTwoSum(s.hi, sinLinear.hi), fastTwoSum(c.hi, cosLinear.hi)
	sin.lo = mulAdd(s.hi, cosRest, mulAdd(c.hi, sinRest, sin.lo+(sinLinear.lo+mulAdd(c.lo, r.hi, s.lo))))
	cos.lo = mulAdd(c.hi, cosRest, mulAdd(-s.hi, sinRest, cos.lo+(cosLinear.lo+mulAdd(-s.lo, r.hi, c.lo))))
	return sin, cos
}

// sincosQuickError covers eight roundings of a term under 2^-14.7 of the
// result, the smaller terms, and the reduction of an argument of this size.
func sincosQuickError(estimate dd, size float64) float64 {
	return mulAdd(math.Abs(estimate.hi), 0x1p-64, float64(size*0x1p-102))
}

// sincosCareful reduces x by whole quarter turns and sums the series.
func sincosCareful(x float64) (sin, cos dd) {
	k, quarters := nearestInteger(x, 2/math.Pi)
	r := dd{hi: math.FMA(k, -halfPiHi, x)}.add(twoProduct(k, -halfPiMid)).add(twoProduct(k, -halfPiLo))
	sin, cos = sincosSeries(r)
	for range quarters & 3 {
		sin, cos = cos, sin.neg()
	}
	return sin, cos
}

func sincosCarefulError(estimate dd, size float64) float64 {
	return mulAdd(math.Abs(estimate.hi), seriesError, float64(size*0x1p-155))
}

// sincosSeries returns sin r and cos r for |r| up to about π/4.
func sincosSeries(r dd) (sin, cos dd) {
	one, minusR2 := dd{hi: 1}, r.mul(r).neg()
	sin, cos = one, one
	for n := 26; n > 0; n -= 2 {
		shared := minusR2.mul(reciprocals[n])
		sin = sin.mul(shared.mul(reciprocals[n+1])).add(one)
		cos = cos.mul(shared.mul(reciprocals[n-1])).add(one)
	}
	return sin.mul(r), cos
}
