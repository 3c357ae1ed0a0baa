package engine

import "math"

const hoursPerWeek = 7 * hoursPerDay

// Totals are the sums behind an episode's rates. They cover the tenders whose pickup
// window opens between the scenario's warm-up and its cool-down, or all tenders if it
// has neither. A rate is NaN if there is nothing to divide by.
type Totals struct {
	Tenders, Loads          int
	LoadedMiles, EmptyMiles Miles
	Revenue                 Dollars
	// Profit is after those tenders' penalties, and the trucks' cost for TruckHours. No
	// load earns the terminal value, so it is included only if all tenders are.
	Profit Dollars
	// TruckHours is the trucks times the hours between warm-up and cool-down.
	TruckHours Hours
}

// ServiceRate is the share of tenders that were served.
func (t Totals) ServiceRate() float64 { return ratio(float64(t.Loads), float64(t.Tenders)) }

// EmptyShare is the share of all miles that were driven empty.
func (t Totals) EmptyShare() float64 { return ratio(float64(t.EmptyMiles), t.miles()) }

// MilesPerTruckWeek counts loaded and empty miles together.
func (t Totals) MilesPerTruckWeek() float64 { return t.perTruckWeek(t.miles()) }

// RevenuePerTruckWeek is in dollars.
func (t Totals) RevenuePerTruckWeek() float64 { return t.perTruckWeek(float64(t.Revenue)) }

// RevenuePerLoadedMile is in dollars.
func (t Totals) RevenuePerLoadedMile() float64 {
	return ratio(float64(t.Revenue), float64(t.LoadedMiles))
}

// ProfitPerTruckWeek is in dollars.
func (t Totals) ProfitPerTruckWeek() float64 { return t.perTruckWeek(float64(t.Profit)) }

func (t Totals) miles() float64 { return float64(t.LoadedMiles + t.EmptyMiles) }

func (t Totals) perTruckWeek(x float64) float64 { return ratio(x, float64(t.TruckHours)/hoursPerWeek) }

func ratio(x, per float64) float64 {
	if per == 0 {
		return math.NaN()
	}
	return x / per
}
