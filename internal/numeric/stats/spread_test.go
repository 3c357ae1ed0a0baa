package stats

import (
	"math"
	"testing"
)

func TestDeviationsIgnoreALargeOffset(t *testing.T) {
	for _, offset := range []float64{0, 1e12} {
		xs := []float64{2, 4, 4, 4, 5, 5, 7, 9}
		for i := range xs {
			xs[i] += offset
		}
		if PopStdDev(xs) != 2 || StdDev(xs) != math.Sqrt(32.0/7) {
			t.Errorf("offset %v: deviations %v and %v", offset, PopStdDev(xs), StdDev(xs))
		}
	}
}

func TestPercentileRoundsHalfToEven(t *testing.T) {
	indices := []float64{0, 1, 2, 3, 4, 5}
	for _, c := range []struct {
		n       int
		q, want float64
	}{{0, 0.5, 0}, {1, 0.95, 0}, {2, 0.5, 0}, {4, 0.5, 2}, {6, 0.5, 2}, {6, 0.95, 5}, {6, 0, 0}, {6, 1, 5}} {
		if got := Percentile(indices[:c.n], c.q); got != c.want {
			t.Errorf("percentile %v of %d values is at %v, want %v", c.q, c.n, got, c.want)
		}
	}
}
