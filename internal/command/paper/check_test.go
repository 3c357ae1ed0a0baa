package paper

import (
	"math"
	"testing"

	"freightbid/internal/numeric/rng"
	"freightbid/internal/numeric/stats"
)

func TestRules(t *testing.T) {
	var c checklist
	expect := func(agrees bool) {
		t.Helper()
		if c.last().Agrees != agrees {
			t.Errorf("got %+v, want agreement to be %v", *c.last(), agrees)
		}
	}
	for ours, agrees := range map[float64]bool{78.76: true, 78.84: true, 78.86: false, math.NaN(): false} {
		c.exact("share", percentage(78.8), ours)
		expect(agrees)
	}
	for ours, agrees := range map[float64]bool{26: false, 27: true, 60: true, 61: false} {
		c.timed("latency", 40, ours)
		expect(agrees)
	}
	c.answer("gate", false, false, "")
	expect(true)
	c.claim("gate", false, "")
	expect(false)
}

func TestSamplingRuleAcceptsNineteenTrueFiguresInTwenty(t *testing.T) {
	random := rng.NewPCG(1, rng.Bootstrap, 0)
	draw := func(n int) []float64 {
		xs := make([]float64, n)
		for i := range xs {
			xs[i] = 90 + 4*random.Normal()
		}
		return xs
	}
	for _, seeds := range []int{3, 200} {
		var c checklist
		const trials = 2000
		agreed := 0.0
		for range trials {
			ours := draw(seeds)
			if c.sampled("", figure{stats.Mean(draw(10)), 0, percent}, 10, stats.Mean(ours), ours); c.last().Agrees {
				agreed++
			}
		}
		if share := agreed / trials; math.Abs(share-0.95) > 0.015 {
			t.Errorf("with %d seeds %v agree, want 0.95", seeds, share)
		}
	}
}

func TestSweepSeeds(t *testing.T) {
	for seeds, want := range map[int]int{2: 2, 10: 3, 40: 40, 1000: 100} {
		if got := SweepSeeds(seeds); got != want {
			t.Errorf("SweepSeeds(%d) = %d, want %d", seeds, got, want)
		}
	}
}
