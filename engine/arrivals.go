package engine

import (
	"math"
	"slices"
	"sort"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/rng"
)

// Arrivals is the distribution of an hour's count of tenders.
type Arrivals uint8

const (
	// GaussianArrivals is the benchmark's count: Gaussian, rounded, and cut off at
	// zero. That inflates a low rate, twelvefold at 0.1 an hour. So in native mode an
	// hour whose mean it would miss by more than 2% has a Poisson count.
	GaussianArrivals Arrivals = iota
	// PoissonArrivals is a Poisson count at any rate, in both modes.
	PoissonArrivals
)

// String returns the name that [ParseArrivals] reads.
func (a Arrivals) String() string {
	if a == PoissonArrivals {
		return "poisson"
	}
	return "gaussian"
}

// ParseArrivals returns the named distribution.
func ParseArrivals(name string) (Arrivals, error) {
	names := []string{GaussianArrivals.String(), PoissonArrivals.String()}
	if i := slices.Index(names, name); i >= 0 {
		return Arrivals(i), nil
	}
	return GaussianArrivals, fault.Unknown("kind of arrivals", name, names)
}

const (
	// rateTolerance is the share by which the mean drawn may miss the stated rate.
	rateTolerance = 0.02

	// With a deviation of 1 or more, rounding hardly moves the mean, and the cut at
	// zero adds under 1.5% to a mean of 1.6 deviations and over 2.9% to one of 1.3.
	// That spares most hours the sum in gaussianMean.
	surelyRight, surelyWrong = 1.6, 1.3
)

// counts is the distribution of the number of tenders in an hour, after scaling.
type counts struct {
	mean, deviation float64 // the deviation is that of a Gaussian count
	isPoisson       bool
}

func (m *Model) countsOf(mean, deviation float64) counts {
	return counts{mean, deviation, m.scenario.Arrivals == PoissonArrivals || m.options.Mode != Reference && !keepsRate(mean, deviation)}
}

// hourCount draws the number of tenders in the sampler's hour.
func (s *Sampler) hourCount() int {
	m, c := s.model, &s.counts
	switch {
	case c.isPoisson:
		poisson := rng.NewPoisson(c.mean)
		return poisson.Draw(s.uniform)
	case m.options.Mode == Reference:
		return gaussianCount(c.mean, c.deviation, s.mt.Gauss(0, 1))
	}
	return gaussianCount(c.mean, c.deviation, float64(m.variates.normal[s.pcg.Uint64()&stratumMask]))
}

// uniform returns a number in [0, 1) from the generator of the model's mode.
func (s *Sampler) uniform() float64 {
	if s.model.options.Mode == Reference {
		return s.mt.Float64()
	}
	return s.pcg.Float64()
}

func gaussianCount(mean, deviation, z float64) int {
	return max(0, int(math.RoundToEven(mean+float64(z*deviation))))
}

// keepsRate reports whether the Gaussian count has the mean that it is meant to.
func keepsRate(mean, deviation float64) bool {
	if deviation >= 1 && mean >= surelyRight*deviation {
		return true
	}
	if deviation >= 1 && mean < surelyWrong*deviation {
		return false
	}
	return math.Abs(gaussianMean(mean, deviation)-mean) <= rateTolerance*mean
}

// gaussianMean is the exact mean of native mode's Gaussian count. The count rises
// with the stratum, so a search finds where each of its few values ends.
func gaussianMean(mean, deviation float64) float64 {
	normal := &sharedVariates().normal
	total := 0
	for from := 0; from < strata; {
		count := gaussianCount(mean, deviation, float64(normal[from]))
		alike := sort.Search(strata-from, func(i int) bool {
			return gaussianCount(mean, deviation, float64(normal[from+i])) > count
		})
		total, from = total+count*alike, from+alike
	}
	return float64(total) / strata
}
