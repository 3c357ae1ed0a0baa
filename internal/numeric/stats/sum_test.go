package stats

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func TestSumAndMeanMatchExactFractions(t *testing.T) {
	r := seeded()
	for range 6000 {
		// Short mantissas make ties and cancellation common.
		length, span := 1+r.IntN(53), []int{1, 60, 200}[r.IntN(3)]
		least := []int{-1074, -60, r.IntN(1800) - 1074, 1025 - length - span}[r.IntN(4)]
		xs := make([]float64, 1+r.IntN(12))
		exact := new(big.Rat)
		for i := range xs {
			xs[i] = math.Ldexp(float64(r.Int64N(1<<length))*float64(2*r.IntN(2)-1), least+r.IntN(span))
			exact.Add(exact, new(big.Rat).SetFloat64(xs[i]))
		}
		if want, _ := exact.Float64(); Sum(xs) != want {
			t.Fatalf("Sum(%x) = %x, want %x", xs, Sum(xs), want)
		}
		if want, _ := exact.Quo(exact, big.NewRat(int64(len(xs)), 1)).Float64(); Mean(xs) != want {
			t.Fatalf("Mean(%x) = %x, want %x", xs, Mean(xs), want)
		}
	}
}

func TestSumEdgeCases(t *testing.T) {
	for _, c := range []struct {
		xs   []float64
		want float64
	}{
		{nil, 0},
		{[]float64{1e100, 1, -1e100}, 1},
		{[]float64{1, 0x1p-53}, 1},
		{[]float64{1, 0x1p-53, 5e-324}, 1 + 0x1p-52},
		{[]float64{1e308, 1e308, -1e308}, 1e308},
		{[]float64{1, math.Inf(-1)}, math.Inf(-1)},
	} {
		if got := Sum(c.xs); got != c.want {
			t.Errorf("Sum(%v) = %v, want %v", c.xs, got, c.want)
		}
	}
	if got := Sum([]float64{math.Inf(1), math.Inf(-1)}); !math.IsNaN(got) {
		t.Errorf("opposite infinities add up to %v", got)
	}
	if got := Mean(nil); got != 0 {
		t.Errorf("Mean(nil) = %v", got)
	}
}

func TestConstantSlicesHaveTheirValueAndNoSpread(t *testing.T) {
	for _, x := range []float64{0.1, -1234.56, 5e-324, math.MaxFloat64} {
		for n := 1; n < 50; n++ {
			if xs := slices.Repeat([]float64{x}, n); Mean(xs) != x || PopStdDev(xs) != 0 || StdDev(xs) != 0 {
				t.Fatalf("%d times %v: mean %v, deviations %v and %v", n, x, Mean(xs), PopStdDev(xs), StdDev(xs))
			}
		}
	}
}

func BenchmarkMeanOfTen(b *testing.B) {
	xs := []float64{0.1, -2, 3.3, 4e3, 5, -6.7, 7, 8.25, 9, 10}
	for b.Loop() {
		Mean(xs)
	}
}
