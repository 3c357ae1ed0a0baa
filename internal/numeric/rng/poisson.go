package rng

import (
	"math"

	"freightbid/internal/numeric/crmath"
)

// rejectionFrom is the least mean for which PTRS is proved.
const rejectionFrom = 10

// Poisson is a Poisson distribution, ready for drawing. Small means invert the
// distribution function. Others use the transformed rejection method PTRS
// (W. Hörmann, "The transformed rejection method for generating Poisson random
// variables", 1993), whose time does not grow with the mean. Both are exact.
type Poisson struct {
	mean float64
	none float64 // the probability of 0

	logMean                 float64
	a, b, invAlpha, squeeze float64 // Hörmann's a, b, 1/α and v_r
}

// NewPoisson returns the distribution with a mean of zero or more.
func NewPoisson(mean float64) Poisson {
	p := Poisson{mean: mean}
	if mean < rejectionFrom {
		p.none = crmath.Exp(-mean)
		return p
	}
	p.logMean = crmath.Log(mean)
	p.b = 0.931 + float64(2.53*math.Sqrt(mean))
	p.a = -0.059 + float64(0.02483*p.b)
	p.invAlpha = 1.1239 + 1.1328/(p.b-3.4)
	p.squeeze = 0.9277 - 3.6224/(p.b-2)
	return p
}

// Draw returns a count, given a source of numbers in [0, 1).
func (p *Poisson) Draw(uniform func() float64) int {
	if p.mean < rejectionFrom {
		return p.invert(uniform())
	}
	for {
		u, v := uniform()-0.5, uniform()
		edge := 0.5 - math.Abs(u)
		k := math.Floor(float64((2*p.a/edge+p.b)*u) + p.mean + 0.43)
		if edge >= 0.07 && v <= p.squeeze {
			return int(k)
		}
		if k < 0 || edge < 0.013 && v > edge {
			continue
		}
		hat := v * p.invAlpha / (p.a/(edge*edge) + p.b)
		if crmath.Log(hat) <= float64(k*p.logMean)-p.mean-logFactorial(k) {
			return int(k)
		}
	}
}

func (p *Poisson) invert(u float64) int {
	k := 0
	// Rounding may leave the terms' sum short of u, so a term of zero ends the walk too.
	for term := p.none; u >= term && term > 0; {
		u -= term
		k++
		term = term * p.mean / float64(k)
	}
	return k
}

// logFactorial is ln k!, to about 1e-14 and the same on every machine, which
// math.Lgamma is not.
func logFactorial(k float64) float64 {
	const (
		stirlingFrom = 19 // 18! is exact in a float64
		halfLog2Pi   = 0.9189385332046727417803297364
	)
	if k < stirlingFrom {
		product := 1.0
		for ; k > 1; k-- {
			product *= k
		}
		return crmath.Log(product)
	}
	kk := k * k
	series := (1.0/12 - (1.0/360-(1.0/1260-1.0/1680/kk)/kk)/kk) / k
	return float64((k+0.5)*crmath.Log(k)) - k + halfLog2Pi + series
}
