package rng

import (
	"math"
	"testing"
)

func TestNormalQuantileInvertsTheDistribution(t *testing.T) {
	for z := -37.0; z < 3; z += 0.003 {
		p := math.Erfc(-z/math.Sqrt2) / 2
		if got := NormalQuantile(p); !(math.Abs(got-z) < 1e-13) {
			t.Fatalf("NormalQuantile(%v) = %v, want %v", p, got, z)
		}
	}
}

func TestNormalQuantileAtTheEnds(t *testing.T) {
	for p, want := range map[float64]float64{
		0: math.Inf(-1), 0.5: 0, 1: math.Inf(1), 1 - 0x1p-53: -NormalQuantile(0x1p-53),
	} {
		if got := NormalQuantile(p); got != want {
			t.Errorf("NormalQuantile(%v) = %v, want %v", p, got, want)
		}
	}
	for _, p := range []float64{-0.1, 1.1, math.NaN()} {
		if got := NormalQuantile(p); !math.IsNaN(got) {
			t.Errorf("NormalQuantile(%v) = %v, want NaN", p, got)
		}
	}
}
