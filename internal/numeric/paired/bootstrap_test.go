package paired

import (
	"math"
	"testing"

	"freightbid/internal/numeric/rng"
	"freightbid/internal/numeric/stats"
)

func TestIntervalNearsTheNormalOne(t *testing.T) {
	random, differences := rng.NewPCG(1, rng.Bootstrap, 0), make([]float64, 400)
	for i := range differences {
		differences[i] = 5 + 20*random.Normal()
	}
	d := NewBootstrap(DefaultSeed, 4000).Delta(differences)
	half := 1.96 * stats.StdDev(differences) / 20
	if math.Abs(d.Mean-half-d.Low) > half/10 || math.Abs(d.Mean+half-d.High) > half/10 {
		t.Errorf("got %+v, want the mean ± %v", d, half)
	}
}

func TestTiesCountAsHalfAnImprovement(t *testing.T) {
	if d := NewBootstrap(1, 10).Delta([]float64{3, 0, -1, 2}); d.Improvement != 0.625 || d.Mean != 1 || d.Pairs != 4 {
		t.Errorf("got %+v", d)
	}
}

func TestFewPairs(t *testing.T) {
	b := NewBootstrap(1, 1)
	if d := b.Delta([]float64{-7}); d != (Delta{1, -7, -7, -7, 0}) {
		t.Errorf("one pair gives %+v", d)
	}
	if d := b.Delta(nil); d.Pairs != 0 || !math.IsNaN(d.Low) {
		t.Errorf("no pair gives %+v", d)
	}
}
