package stats

import (
	"math"
	"slices"
	"testing"
)

func TestHistogramsMatchTheirValues(t *testing.T) {
	r := seeded()
	for _, length := range []int{1, 7, 12, 30, 53} {
		var h Histogram
		values := make([]float64, 3001)
		for i := range values {
			ns := r.Int64N(2 << r.IntN(length))
			values[i] = float64(ns)
			h.Add(ns)
		}
		slices.Sort(values)
		if h.count != 3001 || float64(h.max) != values[3000] || h.Mean() != Mean(values) {
			t.Errorf("%d bits: count %d, max %d, mean %v", length, h.count, h.max, h.Mean())
		}
		for i := range 201 {
			q := float64(i) / 200
			if got, want := h.Quantile(q), Percentile(values, q); math.Abs(got-want) > want/128 {
				t.Fatalf("%d bits: quantile %v is %v, want %v", length, q, got, want)
			}
		}
	}
}

func TestHistogramExtremes(t *testing.T) {
	var h Histogram
	if h.count != 0 || h.max != 0 || h.Mean() != 0 || h.Quantile(0.5) != 0 {
		t.Error("an empty histogram reports something")
	}
	for _, ns := range []int64{-5, math.MaxInt64, math.MaxInt64, math.MaxInt64} {
		h.Add(ns)
	}
	if h.Quantile(0) != 0 || h.Quantile(0.5) < 0x1p63*0.99 || h.Mean() != 0x1p63*0.75 {
		t.Errorf("least %v, median %v, mean %v", h.Quantile(0), h.Quantile(0.5), h.Mean())
	}
	if allocations := testing.AllocsPerRun(10, func() { h.Add(1234) }); allocations != 0 {
		t.Errorf("Add makes %v allocations", allocations)
	}
}

func BenchmarkHistogramAdd(b *testing.B) {
	var h Histogram
	for i := int64(0); b.Loop(); i++ {
		h.Add(i & 0xffff)
	}
}

func TestQuantilesOfTicksAreWithinATickOfAnyConstantTime(t *testing.T) {
	const tick = 125.0 / 3
	r := seeded()
	for ns := 0.0; ns < 80*tick; ns += 17 {
		var h Histogram
		for range 500 {
			start := tick * 1000 * r.Float64()
			h.Add(int64(math.Floor((start+ns)/tick)*tick) - int64(math.Floor(start/tick)*tick))
		}
		for q, ticks := range map[float64]float64{0.5: 0.5, 0.95: 1.25} {
			if got := h.QuantileOfTicks(q, tick); math.Abs(got-ns) > ticks*tick+ns/100 || h.QuantileOfTicks(q, 0) != h.Quantile(q) {
				t.Fatalf("quantile %v of %v ns is %v", q, ns, got)
			}
		}
	}
}
