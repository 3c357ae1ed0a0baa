package crmath

import "math"

const (
	// ln 2 in three parts. The first has 42 bits, so that multiplying it by any
	// float64 exponent is exact.
	ln2Hi  = 0x1.62e42fefa38p-1
	ln2Mid = 0x1.ef35793c7673p-45
	ln2Lo  = math.Ln2 - ln2Hi - ln2Mid

	logIntervals  = 256
	logIndexShift = mantissaBits - 8

	// logStart holds the bits of the least reduced argument, near sqrt(1/2).
	// It puts 1 in the middle of an interval, where nothing cancels.
	logStart = 0x3fe6a80000000000

	leastNormal = 0x1p-1022
)

// A logInterval serves the reduced arguments m near 1/inverse. The inverse has nine
// bits, which makes m*inverse - 1 exact and less than 2^-8.
type logInterval struct {
	inverse float64
	log     dd // -ln(inverse); the high part is a multiple of 2^-42, like ln2Hi
}

var logTable = func() (table [logIntervals]logInterval) {
	for i := range table {
		middle := math.Float64frombits(logStart + uint64(2*i+1)<<(logIndexShift-1))
		fraction, exponent := math.Frexp(1 / middle)
		inverse := math.Ldexp(math.RoundToEven(float64(fraction*512)), exponent-9)
		log := logSeries(inverse).neg()
		hi := float64(math.RoundToEven(float64(log.hi*0x1p42)) * 0x1p-42)
		table[i] = logInterval{inverse, dd{hi, (log.hi - hi) + log.lo}}
	}
	return table
}()

// Log returns the correctly rounded natural logarithm of x. Special cases are
// those of math.Log.
func Log(x float64) float64 {
	if x >= leastNormal && x <= math.MaxFloat64 {
		if y, sure := dd.round(logQuick(x)); sure {
			return y
		}
	}
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case math.IsNaN(x) || math.IsInf(x, 1):
		return x
	}
	if y, sure := dd.round(logCareful(x)); sure {
		return y
	}
	return toFloat(bigLog(x))
}

// logQuick estimates ln x for a normal x > 0 and bounds the error.
func logQuick(x float64) (estimate dd, bound float64) {
	offset := math.Float64bits(x) - logStart
	exponent := float64(int64(offset) >> mantissaBits)
	m := math.Float64frombits(offset&(1<<mantissaBits-1) + logStart)
	interval := &logTable[offset>>logIndexShift%logIntervals]

	z := math.FMA(m, interval.inverse, -1)
	z2 := float64(z * z)
	high := mulAdd(z2, mulAdd(z2, -1.0/8, mulAdd(z, 1.0/7, -1.0/6)), mulAdd(z, 1.0/5, -1.0/4))
	curve := mulAdd(z2, high, mulAdd(z, 1.0/3, -1.0/2))

	estimate = fastTwoSum(mulAdd(exponent, ln2Hi, interval.log.hi), z)
	estimate.lo = mulAdd(z2, curve, estimate.lo+mulAdd(exponent, ln2Mid, interval.log.lo))
	// Six roundings touch the z²/2 term; the constants are good to 2^-84.
	return estimate, mulAdd(z2, 0x1p-51, float64(math.Abs(estimate.hi)*0x1p-80))
}

// logCareful estimates ln x for any finite x > 0 and bounds the error.
func logCareful(x float64) (estimate dd, bound float64) {
	m, exponent := splitNearOne(x)
	estimate = timesLn2(float64(exponent)).add(logSeries(m))
	return estimate, float64(math.Abs(estimate.hi) * seriesError)
}

// splitNearOne writes x as m * 2^exponent with m between sqrt(1/2) and sqrt(2).
func splitNearOne(x float64) (m float64, exponent int) {
	m, exponent = math.Frexp(x)
	if m < math.Sqrt2/2 {
		return m + m, exponent - 1
	}
	return m, exponent
}

func timesLn2(k float64) dd {
	return twoProduct(k, ln2Mid).add(dd{float64(k * ln2Hi), float64(k * ln2Lo)})
}

// logSeries returns ln m = 2 atanh((m-1)/(m+1)) for m from 0.7 to 1.42.
func logSeries(m float64) dd {
	s := dd{hi: m - 1}.div(twoSum(m, 1))
	s2 := s.mul(s)
	var sum dd
	for n := 41; n > 0; n -= 2 {
		sum = sum.mul(s2).add(reciprocals[n])
	}
	return sum.mul(s.add(s))
}
