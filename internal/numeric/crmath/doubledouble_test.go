package crmath

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const samples = 1500 // of each kind of argument

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// signed returns a number of either sign with a binary exponent in [low, high).
func signed(r *rand.Rand, low, high int) float64 {
	return math.Ldexp((1+r.Float64())*float64(2*r.IntN(2)-1), low+r.IntN(high-low))
}

func wantSame(t *testing.T, name string, x, got, want float64) {
	t.Helper()
	if math.Float64bits(got) != math.Float64bits(want) && (!math.IsNaN(got) || !math.IsNaN(want)) {
		t.Fatalf("%s(%x) = %x, want %x", name, x, got, want)
	}
}

// wantWithin checks an error bound itself. A bound that is too tight spoils
// too few results for a comparison of results to find it.
func wantWithin(t *testing.T, name string, x float64, estimate dd, bound float64, exact *big.Float) {
	t.Helper()
	miss := newBig(estimate.hi, bigPrecision)
	miss.Sub(miss, exact).Add(miss, big.NewFloat(estimate.lo))
	if math.Abs(toFloat(miss)) > bound {
		t.Fatalf("%s(%x) is off by %g, beyond its bound %g", name, x, toFloat(miss), bound)
	}
}

func TestRoundIsUnsureNearAMidpoint(t *testing.T) {
	nearTie := dd{1, 0x1p-53 + 0x1p-80}
	if y, sure := nearTie.round(0x1p-81); !sure || y != 1+0x1p-52 {
		t.Errorf("clear of the midpoint: %x, sure %v", y, sure)
	}
	if _, sure := nearTie.round(0x1p-79); sure {
		t.Error("sure although the interval holds the midpoint")
	}
}

func benchmarkBetween(b *testing.B, low, high float64, f func(float64) float64) {
	var xs [1 << 14]float64
	r := seeded()
	for i := range xs {
		xs[i] = low + (high-low)*r.Float64()
	}
	for i := uint(0); b.Loop(); i++ {
		f(xs[i%uint(len(xs))])
	}
}
