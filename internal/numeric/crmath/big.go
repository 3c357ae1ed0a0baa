package crmath

import (
	"math"
	"math/big"
)

// bigPrecision is about twice what the hardest float64 arguments need.
const bigPrecision = 320

func newBig(x float64, precision uint) *big.Float {
	return new(big.Float).SetPrec(precision).SetFloat64(x)
}

func toFloat(x *big.Float) float64 {
	y, _ := x.Float64()
	return y
}

// negligible reports whether adding term no longer changes sum.
func negligible(term, sum *big.Float) bool {
	return term.Sign() == 0 || term.MantExp(nil) < sum.MantExp(nil)-int(sum.Prec())
}

// arcSeries returns atanh(p/q) if sign is 1 and atan(p/q) if it is -1.
func arcSeries(p, q *big.Float, sign float64) *big.Float {
	power := new(big.Float).Quo(p, q)
	ratio := newBig(sign, power.Prec())
	ratio.Mul(ratio, power).Mul(ratio, power)
	sum, term := new(big.Float).Set(power), new(big.Float)
	for n := int64(3); !negligible(power, sum); n += 2 {
		power.Mul(power, ratio)
		sum.Add(sum, term.Quo(power, new(big.Float).SetInt64(n)))
	}
	return sum
}

// bigLog returns ln x for a finite x > 0.
func bigLog(x float64) *big.Float {
	one := newBig(1, bigPrecision)
	halfLog := func(m float64) *big.Float {
		above := newBig(m, bigPrecision)
		return arcSeries(newBig(m-1, bigPrecision), above.Add(above, one), 1)
	}
	m, exponent := splitNearOne(x)
	sum := halfLog(m)
	if exponent != 0 {
		octaves := halfLog(2)
		sum.Add(sum, octaves.Mul(octaves, big.NewFloat(float64(exponent))))
	}
	return sum.Add(sum, sum)
}

// bigExp returns e^x for |x| below 1024, by squaring e^(x / 2^16).
func bigExp(x float64) *big.Float {
	const halvings = 16
	r := newBig(x, bigPrecision)
	r.SetMantExp(r, -halvings)
	sum, term := newBig(1, bigPrecision), newBig(1, bigPrecision)
	for n := int64(1); !negligible(term, sum); n++ {
		term.Mul(term, r).Quo(term, new(big.Float).SetInt64(n))
		sum.Add(sum, term)
	}
	for range halvings {
		sum.Mul(sum, sum)
	}
	return sum
}

// bigTwoPi uses Machin's formula, π/4 = 4 atan(1/5) - atan(1/239).
func bigTwoPi(precision uint) *big.Float {
	one := newBig(1, precision)
	first, second := arcSeries(one, big.NewFloat(5), -1), arcSeries(one, big.NewFloat(239), -1)
	return first.Sub(first.SetMantExp(first, 5), second.SetMantExp(second, 3))
}

// bigSincos returns sin x and cos x for a finite x.
func bigSincos(x float64) (sin, cos *big.Float) {
	_, exponent := math.Frexp(x)
	precision := uint(bigPrecision + max(exponent, 0))
	r, turn := newBig(x, precision), bigTwoPi(precision)
	turns, _ := new(big.Float).Quo(r, turn).Int(nil)
	r.Sub(r, turn.Mul(turn, new(big.Float).SetInt(turns)))

	sin, cos = newBig(0, bigPrecision), newBig(1, bigPrecision)
	term := newBig(1, bigPrecision)
	for n := int64(1); !negligible(term, sin) || !negligible(term, cos); n += 2 {
		term.Mul(term, r).Quo(term, new(big.Float).SetInt64(n))
		sin.Add(sin, term)
		term.Mul(term, r).Quo(term, new(big.Float).SetInt64(-n-1))
		cos.Add(cos, term)
	}
	return sin, cos
}
