package crmath

import (
	"math"
	"testing"
)

func checkLog(t *testing.T, x float64) {
	t.Helper()
	exact := bigLog(x)
	wantSame(t, "Log", x, Log(x), toFloat(exact))
	estimate, bound := logCareful(x)
	wantWithin(t, "logCareful", x, estimate, bound, exact)
	if x >= leastNormal {
		estimate, bound = logQuick(x)
		wantWithin(t, "logQuick", x, estimate, bound, exact)
	}
}

func TestLogOfRandomArguments(t *testing.T) {
	r := seeded()
	for range samples {
		checkLog(t, 1-r.Float64())
		checkLog(t, math.Abs(signed(r, -1074, 1024)))
		checkLog(t, 1+signed(r, -53, -5))
	}
}

func TestLogNextToOneAndAtIntervalEdges(t *testing.T) {
	for i := range uint64(logIntervals + 1) {
		checkLog(t, math.Float64frombits(math.Float64bits(1)+i))
		checkLog(t, math.Float64frombits(math.Float64bits(1)-i))
		checkLog(t, math.Float64frombits(logStart+i<<logIndexShift))
		checkLog(t, math.Float64frombits(logStart+i<<logIndexShift-1))
	}
	for _, x := range []float64{math.SmallestNonzeroFloat64, leastNormal, math.MaxFloat64, 0x1.62a88613629b6p678} {
		checkLog(t, x)
	}
}

func TestLogSpecialValues(t *testing.T) {
	for _, x := range []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN()} {
		wantSame(t, "Log", x, Log(x), math.Log(x))
	}
}

func BenchmarkLog(b *testing.B)         { benchmarkBetween(b, 0, 1, Log) }
func BenchmarkStandardLog(b *testing.B) { benchmarkBetween(b, 0, 1, math.Log) }
