// Package paired compares two policies that were scored on the same seeds.
package paired

import (
	"math"
	"slices"

	"freightbid/internal/numeric/rng"
	"freightbid/internal/numeric/stats"
)

// The paper's bootstrap (A. Chandrasekaran, arXiv:2607.07343).
const (
	DefaultSamples = 20_000
	DefaultSeed    = 20260509
)

// Delta summarises the per-seed differences of a policy from a baseline.
type Delta struct {
	Pairs     int
	Mean      float64
	Low, High float64 // the mean's 95% percentile interval
	// Improvement is the probability of improvement: the share of seeds on which
	// the policy beats the baseline, a tie counting as half.
	Improvement float64
}

// Bootstrap resamples from one generator, as the reference does, so an interval
// depends a little on which were asked for before it.
type Bootstrap struct {
	random rng.MT
	means  []float64
}

// NewBootstrap returns a bootstrap that takes a positive number of resamples.
func NewBootstrap(seed uint64, samples int) *Bootstrap {
	b := &Bootstrap{means: make([]float64, samples)}
	b.random.Seed(seed)
	return b
}

// Delta summarises differences, given in the order of their seeds. It costs one
// draw for each resample and difference. Without differences its figures are NaN.
func (b *Bootstrap) Delta(differences []float64) Delta {
	n := len(differences)
	if n == 0 {
		return Delta{0, math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	for i := range b.means {
		sum := 0.0
		for range n {
			sum += differences[b.random.Below(n)]
		}
		b.means[i] = sum / float64(n)
	}
	slices.Sort(b.means)
	last := float64(len(b.means) - 1)
	// A mean of cents may end in half a cent. The published ones then round as the
	// rounded sum over n does, and not as the exact mean.
	mean := stats.Sum(differences) / float64(n)
	return Delta{n, mean, b.means[int(0.025*last)], b.means[int(0.975*last)], Improvement(differences)}
}

// Improvement is the share of differences above zero, with a tie counting as half.
func Improvement(differences []float64) float64 {
	halves := 0
	for _, d := range differences {
		if d > 0 {
			halves += 2
		} else if d == 0 {
			halves++
		}
	}
	return float64(halves) / float64(2*len(differences))
}
