package linear

import (
	"math"
	"testing"
)

func TestRecoversAPlaneAndIgnoresARepeatedFeature(t *testing.T) {
	r := NewRegression(3)
	for i := range 20 {
		a, b := float64(i), float64(i*i%7)
		r.Add([]float64{a, b, a}, 3+2*a-5*b)
	}
	bias, w := r.Solve(0)
	for i, miss := range []float64{bias - 3, w[0] - 2, w[1] + 5, w[2]} {
		if !(math.Abs(miss) < 1e-9) {
			t.Errorf("coefficient %d is off by %v", i, miss)
		}
	}
}

func TestRidgeShrinksWeightsButNotTheBias(t *testing.T) {
	r := NewRegression(1)
	r.Add([]float64{-1}, 9)
	r.Add([]float64{1}, 11)
	if bias, w := r.Solve(2); math.Abs(bias-10) > 1e-12 || math.Abs(w[0]-0.5) > 1e-12 {
		t.Errorf("bias %v and weight %v, want 10 and 0.5", bias, w[0])
	}
}

func TestNoObservations(t *testing.T) {
	if bias, w := NewRegression(1).Solve(0.25); bias != 0 || w[0] != 0 {
		t.Errorf("bias %v and weight %v, want zeros", bias, w[0])
	}
}
