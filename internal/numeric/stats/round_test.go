package stats

import (
	"fmt"
	"math"
	"strconv"
	"testing"
)

func TestRoundMatchesPrintingAndParsing(t *testing.T) {
	r := seeded()
	for range 20_000 {
		decimals := r.IntN(8) * (1 + r.IntN(4))
		tie := (float64(r.Int64N(1<<r.IntN(56))) + 0.5) / math.Pow10(decimals)
		for _, x := range []float64{
			tie, -tie, math.Nextafter(tie, 0), math.Nextafter(tie, 2*tie),
			math.Ldexp(r.NormFloat64(), r.IntN(100)-40),
		} {
			want, err := strconv.ParseFloat(fmt.Sprintf("%.*f", decimals, x), 64)
			if got := Round(x, decimals); err != nil || math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("Round(%v, %d) = %v, want %v (%v)", x, decimals, got, want, err)
			}
		}
	}
}

func TestRoundKeepsExtremeValues(t *testing.T) {
	for _, x := range []float64{math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()} {
		if got := Round(x, 2); fmt.Sprint(got) != fmt.Sprint(x) {
			t.Errorf("Round(%v, 2) = %v", x, got)
		}
	}
}
