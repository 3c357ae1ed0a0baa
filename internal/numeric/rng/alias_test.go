package rng

import (
	"math"
	"testing"
)

// chances finds each item's exact probability from Pick alone, by bisecting
// every column for the draw at which the answer changes.
func chances(t *testing.T, a *Alias, items int) []float64 {
	t.Helper()
	pick := func(draw uint64) int {
		item := a.Pick(draw << aliasItemBits)
		if a.Pick(draw<<aliasItemBits|AliasItemMask) != item {
			t.Fatalf("draw %#x depends on its low bits", draw)
		}
		return item
	}
	result := make([]float64, items)
	width := uint64(1<<aliasDrawBits) / uint64(len(a.columns))
	for start := uint64(0); start < 1<<aliasDrawBits; start += width {
		low, high := start, start+width-1
		first, last := pick(low), pick(high)
		for high-low > 1 {
			if middle := (low + high) / 2; pick(middle) == first {
				low = middle
			} else {
				high = middle
			}
		}
		result[first] += float64(high-start) * 0x1p-40
		result[last] += float64(start+width-high) * 0x1p-40
	}
	return result
}

func randomWeights(n int) []float64 {
	p := NewPCG(uint64(n), Search, 0)
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = math.Ldexp(p.Float64(), p.Below(12)) * float64(p.Below(3))
	}
	weights[p.Below(n)] = 1
	return weights
}

func TestAliasPicksInProportion(t *testing.T) {
	cases := [][]float64{{3}, {0, 1}, {1, 0}, {1, 1, 1, 1}, {1e308, 0, 1e308}, {5e-324, 5e-324}, randomWeights(1_000_000)}
	for n := 1; n < 70; n++ {
		cases = append(cases, randomWeights(n))
	}
	for _, weights := range cases {
		var largest, total float64
		for _, weight := range weights {
			largest = max(largest, weight)
		}
		for _, weight := range weights {
			total += weight / largest
		}
		a := NewAlias(weights)
		for i, got := range chances(t, &a, len(weights)) {
			if want := weights[i] / largest / total; math.Abs(got-want) > 0x1.1p-40 || want == 0 && got != 0 {
				t.Fatalf("item %d of %d has chance %v, want %v", i, len(weights), got, want)
			}
		}
	}
}

func TestAliasRefusesBadWeights(t *testing.T) {
	for _, weights := range [][]float64{nil, {0, 0}, {2, -1}, {1, math.NaN()}, {math.Inf(1)}} {
		wantPanic(t, weights, func() { NewAlias(weights) })
	}
}

func BenchmarkAliasPick(b *testing.B) {
	a, p := NewAlias(randomWeights(100)), NewPCG(1, Future, 0)
	for b.Loop() {
		a.Pick(p.Uint64())
	}
}
