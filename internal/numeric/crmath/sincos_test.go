package crmath

import (
	"math"
	"testing"
)

func checkSincos(t *testing.T, x float64) {
	t.Helper()
	exactSin, exactCos := bigSincos(x)
	sin, cos := Sincos(x)
	wantSame(t, "sin", x, sin, toFloat(exactSin))
	wantSame(t, "cos", x, cos, toFloat(exactCos))
	if size := math.Abs(x); size < sincosHuge {
		s, c := sincosQuick(x)
		wantWithin(t, "quick sin", x, s, sincosQuickError(s, size), exactSin)
		wantWithin(t, "quick cos", x, c, sincosQuickError(c, size), exactCos)
		s, c = sincosCareful(x)
		wantWithin(t, "careful sin", x, s, sincosCarefulError(s, size), exactSin)
		wantWithin(t, "careful cos", x, c, sincosCarefulError(c, size), exactCos)
	}
}

func TestSincosOfRandomArguments(t *testing.T) {
	r := seeded()
	for range samples {
		checkSincos(t, 2*math.Pi*r.Float64())
		checkSincos(t, signed(r, -30, 32))
	}
}

func TestSincosNearMultiplesOfHalfPi(t *testing.T) {
	r := seeded()
	for i := range 300 {
		checkSincos(t, float64(i+1)*(math.Pi/2))
		checkSincos(t, math.Round(signed(r, 0, 29))*(math.Pi/2))
		checkSincos(t, float64(i)*(math.Pi/2)+signed(r, -45, -6))
		// Half a table step away, the two largest terms cancel most.
		checkSincos(t, float64(i)*(math.Pi/2)+math.Pi/fullTurn+signed(r, -30, -15))
	}
}

func TestSincosSpecialValues(t *testing.T) {
	for _, x := range []float64{0, math.Copysign(0, -1), 5e-324, math.Inf(1), math.Inf(-1), math.NaN()} {
		sin, cos := Sincos(x)
		wantSame(t, "sin", x, sin, math.Sin(x))
		wantSame(t, "cos", x, cos, math.Cos(x))
	}
}

func benchmarkSincos(b *testing.B, sincos func(float64) (float64, float64)) {
	benchmarkBetween(b, 0, 2*math.Pi, func(x float64) float64 {
		sin, cos := sincos(x)
		return sin + cos
	})
}

func BenchmarkSincos(b *testing.B)         { benchmarkSincos(b, Sincos) }
func BenchmarkStandardSincos(b *testing.B) { benchmarkSincos(b, math.Sincos) }
