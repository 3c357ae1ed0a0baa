package stats

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestTCriticalLeavesTwoAndAHalfPercentAbove(t *testing.T) {
	for df := 1; df < 3000; df += 1 + df/50 {
		student := distuv.StudentsT{Sigma: 1, Nu: float64(df)}
		if got := student.CDF(TCritical(df)); !(math.Abs(got-0.975) < 1e-11) {
			t.Errorf("df %d: %v has probability %v", df, TCritical(df), got)
		}
	}
}

func TestTCriticalReference(t *testing.T) {
	for df, want := range []float64{0, 12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 1.96} {
		if got := TCriticalReference(df); got != want {
			t.Errorf("df %d: %v, want %v", df, got, want)
		}
	}
}
