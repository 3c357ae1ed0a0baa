package paired

import (
	"fmt"
	"math"

	"freightbid/internal/numeric/stats"
)

// StandardError returns that of the mean of xs, or NaN for fewer than two.
func StandardError(xs []float64) float64 {
	if len(xs) < 2 {
		return math.NaN()
	}
	return stats.StdDev(xs) / math.Sqrt(float64(len(xs)))
}

// HalfWidth returns half the 95% interval of the mean of xs by Student's t, or
// NaN for fewer than two.
func HalfWidth(xs []float64) float64 { return stats.TCritical(len(xs)-1) * StandardError(xs) }

// ZScore returns a difference in standard errors. It is 0 for no difference, and
// NaN for one that the spread cannot measure.
func ZScore(difference, standardError float64) float64 {
	switch {
	case difference == 0:
		return 0
	case standardError > 0:
		return difference / standardError
	}
	return math.NaN()
}

// Caveat words why an interval from so few seeds deserves little trust. It is empty
// for five or more, and for one, which gives no interval.
func Caveat(seeds int) string {
	if seeds < 2 || seeds >= 5 {
		return ""
	}
	return fmt.Sprintf("The intervals rest on only %d seeds: they may cover the truth far less often than 95%% of the time. "+
		"Use five or more before drawing conclusions.", seeds)
}
