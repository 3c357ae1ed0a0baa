package calibrate

import (
	"math"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/linear"
	"freightbid/internal/numeric/stats"
)

const (
	// ShortHaulMiles is the length below which the USDA quotes almost nothing.
	ShortHaulMiles = 400
	// AnchorMiles is the haul whose price Options.ShortHaulPrice sets: about
	// the median of the nation's truck tonnage.
	AnchorMiles = 100
)

// Fit prices a load at a fixed charge plus a rate per mile.
type Fit struct {
	Fixed       float64 `json:"fixed_dollars"`
	PerMile     float64 `json:"dollars_per_mile"`
	Quotes      int     `json:"quotes"`
	ShortQuotes int     `json:"quotes_under_400_miles"`
	RSquared    float64 `json:"r_squared"`
	RMSE        float64 `json:"rmse_dollars"`
}

// Price is the fitted price of a haul.
func (f *Fit) Price(miles float64) float64 { return f.Fixed + float64(f.PerMile*miles) }

// shortHaul scales the fit so that a haul of AnchorMiles costs anchorPrice. The
// factor fades linearly to 1 at ShortHaulMiles, so prices have no step.
func (f *Fit) shortHaul(miles, anchorPrice float64) float64 {
	weight := min(1, (ShortHaulMiles-miles)/(ShortHaulMiles-AnchorMiles))
	return f.Price(miles) * (1 + float64(weight*(anchorPrice/f.Price(AnchorMiles)-1)))
}

// fitPrices regresses the quotes' midpoints on their state pairs' mean hauls,
// by least squares with neither coefficient below zero.
func fitPrices(quoted []Lane) (*Fit, error) {
	var miles, prices []float64
	fit, regression := &Fit{}, linear.NewRegression(1)
	for _, lane := range quoted {
		if !lane.Flow.measured() {
			continue
		}
		miles, prices = append(miles, lane.Flow.miles()), append(prices, lane.midpoint())
		regression.Add(miles[fit.Quotes:], lane.midpoint())
		if fit.Quotes++; lane.Flow.miles() < ShortHaulMiles {
			fit.ShortQuotes++
		}
	}
	if fit.Quotes == 0 || slices.Max(miles)-slices.Min(miles) < 1 {
		return nil, fault.Inputf("--national fits price to distance, so it needs quotes on at least two state pairs with truck flow and different hauls")
	}
	fixed, slope := regression.Solve(0)
	switch fit.Fixed, fit.PerMile = fixed, slope[0]; {
	case fit.PerMile < 0:
		fit.Fixed, fit.PerMile = stats.Mean(prices), 0
	case fit.Fixed < 0:
		fit.Fixed, fit.PerMile = 0, dot(miles, prices)/dot(miles, miles)
	}
	residuals := make([]float64, len(miles))
	for i := range miles {
		residuals[i] = prices[i] - fit.Price(miles[i])
	}
	fit.RMSE, fit.RSquared = math.Sqrt(dot(residuals, residuals)/float64(fit.Quotes)), 1
	if spread := stats.PopStdDev(prices); spread > 0 {
		fit.RSquared -= float64(fit.RMSE*fit.RMSE) / float64(spread*spread)
	}
	return fit, nil
}

func dot(xs, ys []float64) float64 {
	sum := 0.0
	for i, x := range xs {
		sum += float64(x * ys[i])
	}
	return sum
}
