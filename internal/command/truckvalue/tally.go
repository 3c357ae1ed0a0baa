package truckvalue

import (
	"math"

	"freightbid/internal/numeric/stats"
)

// Mean is a mean over seeds, with half its 95% interval by Student's t.
type Mean struct{ Value, HalfWidth float64 }

// tally keeps a mean and a variance by Welford's method.
type tally struct{ Count, Average, Squares float64 }

// add leaves out NaN.
func (t *tally) add(x float64) {
	if math.IsNaN(x) {
		return
	}
	step := x - t.Average
	t.Count++
	t.Average += step / t.Count
	t.Squares += float64(step * (x - t.Average))
}

// mean has NaN for what too few numbers cannot tell.
func (t *tally) mean() Mean {
	switch t.Count {
	case 0:
		return Mean{math.NaN(), math.NaN()}
	case 1:
		return Mean{t.Average, math.NaN()}
	}
	return Mean{t.Average, stats.TCritical(int(t.Count)-1) * math.Sqrt(t.Squares/(t.Count-1)/t.Count)}
}
