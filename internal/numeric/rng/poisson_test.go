package rng

import (
	"math"
	"testing"
)

func TestLogFactorial(t *testing.T) {
	for _, k := range []float64{0, 1, 2, 10, 18, 19, 20, 100, 1e4, 1e7} {
		want, _ := math.Lgamma(k + 1)
		if got := logFactorial(k); math.Abs(got-want) > 1e-14*max(want, 1) {
			t.Errorf("ln %v! is %v, want %v", k, got, want)
		}
	}
}

// The Kolmogorov–Smirnov distance from the exact distribution, on both sides of
// the change of method.
func TestPoissonHasItsDistribution(t *testing.T) {
	const draws = 200_000
	for i, mean := range []float64{0.003, 0.1, 1, 4.4, 9.99, 10, 14, 300, 1e7} {
		random, p := NewPCG(7, Tenders, uint64(i)), NewPoisson(mean)
		counts := map[int]float64{}
		for range draws {
			counts[p.Draw(random.Float64)]++
		}
		reach := 9*math.Sqrt(mean) + 9
		var gap, worst, seen float64
		for k := max(0, int(mean-reach)); k <= int(mean+reach); k++ {
			logFactorial, _ := math.Lgamma(float64(k + 1))
			gap += counts[k]/draws - math.Exp(float64(k)*math.Log(mean)-mean-logFactorial)
			worst, seen = max(worst, math.Abs(gap)), seen+counts[k]
		}
		if critical := 1.95 / math.Sqrt(draws); worst > critical || seen != draws {
			t.Errorf("mean %v: %.5f from the distribution, and chance allows %.5f; %v draws in reach", mean, worst, critical, seen)
		}
	}
}

func TestPoissonAtTheEndsOfTheUniformRange(t *testing.T) {
	const top = 1 - 0x1p-53
	if none := NewPoisson(0); none.Draw(func() float64 { return top }) != 0 {
		t.Error("a mean of 0 drew a count")
	}
	// The first pair of each is rejected, and the second is the middle of the hat.
	for _, first := range [][2]float64{{0, 0}, {0, top}, {top, top}} {
		numbers, p := []float64{first[0], first[1], 0.5, 0}, NewPoisson(50)
		next := func() (u float64) { u, numbers = numbers[0], numbers[1:]; return u }
		if got := p.Draw(next); got != 50 {
			t.Errorf("after %v: drew %d, want 50", first, got)
		}
	}
}
