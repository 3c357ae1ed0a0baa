package engine

import (
	"math"
	"testing"
)

// The shortcuts and the search of keepsRate, against the sum over all strata.
func TestGaussianCountIsKeptExactlyWhereItsMeanIsRight(t *testing.T) {
	normal := &sharedVariates().normal
	for _, deviation := range []float64{0.063, 0.2, 0.5, 0.99, 1, 1.01, 1.4, 2, 3, 9.5, 300} {
		for step := range 300 {
			mean := float64(step) / 100 * max(deviation, 1)
			total := 0
			for _, z := range normal {
				total += gaussianCount(mean, deviation, float64(z))
			}
			drawn := float64(total) / strata
			if want := math.Abs(drawn-mean) <= 0.02*mean; keepsRate(mean, deviation) != want {
				t.Errorf("%v ± %v draws %v, but keepsRate is %v", mean, deviation, drawn, !want)
			}
		}
	}
}
