package rng

import (
	"math"

	"freightbid/internal/numeric/crmath"
)

// A rational is a quotient of two polynomials, constant terms first.
type rational struct{ numerator, denominator [8]float64 }

func (f *rational) at(x float64) float64 {
	numerator, denominator := f.numerator[7], f.denominator[7]
	for i := 6; i >= 0; i-- {
		numerator = float64(numerator*x) + f.numerator[i]
		denominator = float64(denominator*x) + f.denominator[i]
	}
	return numerator / denominator
}

// The coefficients are from Wichura, "Algorithm AS 241: The Percentage Points
// of the Normal Distribution", Applied Statistics 37 (1988).
var (
	quantileCentre = rational{
		[8]float64{
			3.3871328727963666080, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
			45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727,
		},
		[8]float64{
			1, 42.313330701600911252, 687.18700749205790830, 5394.1960214247511077,
			21213.794301586595867, 39307.895800092710610, 28729.085735721942674, 5226.4952788528545610,
		},
	}
	quantileTail = rational{
		[8]float64{
			1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550, 3.64784832476320460504,
			1.27045825245236838258, 0.241780725177450611770, 2.27238449892691845833e-2, 7.74545014278341407640e-4,
		},
		[8]float64{
			1, 2.05319162663775882187, 1.67638483018380384940, 0.689767334985100004550,
			0.148103976427480074590, 1.51986665636164571966e-2, 5.47593808499534494600e-4, 1.05075007164441684324e-9,
		},
	}
	quantileFarTail = rational{
		[8]float64{
			6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580, 0.296560571828504891230,
			2.65321895265761230930e-2, 1.24266094738807843860e-3, 2.71155556874348757815e-5, 2.01033439929228813265e-7,
		},
		[8]float64{
			1, 0.599832206555887937690, 0.136929880922735805310, 1.48753612908506148525e-2,
			7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7, 2.04426310338993978564e-15,
		},
	}
)

// NormalQuantile returns the z that a standard normal variate stays below with
// probability p, to about 15 digits. It is infinite at 0 and 1, and NaN outside.
func NormalQuantile(p float64) float64 {
	q := p - 0.5
	if math.Abs(q) <= 0.425 {
		return float64(q * quantileCentre.at(0.180625-float64(q*q)))
	}
	z := math.Sqrt(-crmath.Log(min(p, 1-p)))
	switch {
	case z <= 5:
		z = quantileTail.at(z - 1.6)
	case z <= math.MaxFloat64:
		z = quantileFarTail.at(z - 5)
	}
	return math.Copysign(z, q)
}
