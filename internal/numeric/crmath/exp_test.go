package crmath

import (
	"math"
	"math/big"
	"testing"
)

func checkExp(t *testing.T, x float64) {
	t.Helper()
	exact := bigExp(x)
	wantSame(t, "Exp", x, Exp(x), toFloat(exact))
	if math.Abs(x) < expNormalLimit {
		estimate, exponent := expQuick(x)
		wantWithin(t, "expQuick", x, estimate, expQuickError, new(big.Float).SetMantExp(exact, -int(exponent)))
		estimate, exponent = expCareful(x)
		wantWithin(t, "expCareful", x, estimate, seriesError, new(big.Float).SetMantExp(exact, -int(exponent)))
	}
}

func TestExpOfRandomArguments(t *testing.T) {
	r := seeded()
	for range samples {
		checkExp(t, 20*r.Float64()-10)
		checkExp(t, 1500*r.Float64()-750)
		checkExp(t, signed(r, -60, 0))
	}
}

func TestExpNearMidpointsAndTheEndsOfTheRange(t *testing.T) {
	for i := -200.0; i <= 200; i++ {
		checkExp(t, i*0x1p-54)
	}
	for _, edge := range []float64{708, -708, 709.782712893384, -708.3964185322641, -745.1332191019411} {
		checkExp(t, math.Nextafter(edge, 0))
		checkExp(t, edge)
		checkExp(t, math.Nextafter(edge, 2*edge))
	}
}

func TestExpSpecialValues(t *testing.T) {
	for _, x := range []float64{0, 5e-324, 1e300, -1e300, math.Inf(1), math.Inf(-1), math.NaN()} {
		wantSame(t, "Exp", x, Exp(x), math.Exp(x))
	}
}

func BenchmarkExp(b *testing.B)         { benchmarkBetween(b, -10, 10, Exp) }
func BenchmarkStandardExp(b *testing.B) { benchmarkBetween(b, -10, 10, math.Exp) }
