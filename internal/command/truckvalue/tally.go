package truckvalue

import (
	"math"

	"freightbid/internal/numeric/stats"
)

// Mean is a mean over seeds, with half its 95% interval by Student's t.
type Mean struct{ Value, HalfWidth float64 }

// tally keeps a mean and a variance by Welford's method.
type tally struct{ count, average, squares float64 }

// add leaves out NaN.
func (t *tally) add(x float64) {
	if math.IsNaN(x) {
		return
	}
	step := x - t.average
	t.count++
	t.average += step / t.count
	t.squares += float64(step * (x - t.average))
}

// mean has NaN for what too few numbers cannot tell.
func (t *tally) mean() Mean {
	switch t.count {
	case 0:
		return Mean{math.NaN(), math.NaN()}
	case 1:
		return Mean{t.average, math.NaN()}
	}
	return Mean{t.average, stats.TCritical(int(t.count)-1) * math.Sqrt(t.squares/(t.count-1)/t.count)}
}
