package lagrangian

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/internal/testing/sharedtest"
)

const paperSeed = 20260507

func publishedPrices(t testing.TB, run string) []engine.Dollars {
	var prices []engine.Dollars
	for _, row := range sharedtest.Rows(t, "published", run, "lagrangian_dual_prices.csv") {
		prices = append(prices, engine.Dollars(row.Float(t, "lambda")))
	}
	return prices
}

func solve(t testing.TB, instance engine.Instance, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func near(got engine.Dollars, want, tolerance float64) bool {
	return math.Abs(float64(got)-want) <= tolerance
}

func TestEveryPublishedIteration(t *testing.T) {
	for _, c := range []struct {
		run, scenario, warm string
		offset              int
	}{
		{"lagrangian_tight_cold", "tight", "", 0},
		{"lagrangian_tight_warm", "tight", "lagrangian_tight_cold", 30},
		{"lagrangian_scarce", "scarce", "", 0},
	} {
		t.Run(c.run, func(t *testing.T) {
			rows := sharedtest.Rows(t, "published", c.run, "lagrangian_dual_trajectory.csv")
			options := Options{Iterations: len(rows), StepScale: 100, Offset: c.offset}
			if c.warm != "" {
				options.Prices = publishedPrices(t, c.warm)
			}
			result := solve(t, enginetest.Reference(t, c.scenario).Instance(paperSeed), options)
			for i, row := range rows {
				got := result.Trajectory[i]
				if !near(got.Bound, row.Float(t, "bound"), 0.0051) || !near(got.MeanPrice, row.Float(t, "average_dual"), 0.000051) ||
					got.Overuse != int(row.Float(t, "overuse_count")) {
					t.Fatalf("iteration %d is %+v, want %v", i+1, got, row)
				}
			}
			for i, want := range publishedPrices(t, c.run) {
				if !near(result.Prices[i], float64(want), 0.000051) {
					t.Fatalf("the price of tender %d is %v, want %v", i, result.Prices[i], want)
				}
			}
		})
	}
}

func TestBoundAtThePublishedPrices(t *testing.T) {
	for _, c := range []struct {
		run, scenario string
		want          float64
	}{{"lagrangian_tight_warm", "tight", 1_885_042.62}, {"lagrangian_scarce", "scarce", 1_623_084.08}} {
		instance := enginetest.Reference(t, c.scenario).Instance(paperSeed)
		if got := solve(t, instance, Options{Iterations: 1, Prices: publishedPrices(t, c.run)}).Bound; !near(got, c.want, 0.02) {
			t.Errorf("%s: L is %.4f, want %.2f", c.scenario, got, c.want)
		}
	}
}

func BenchmarkPublishedColdRun(b *testing.B) {
	instance := enginetest.Reference(b, "tight").Instance(paperSeed)
	for b.Loop() {
		solve(b, instance, Options{Iterations: 30, StepScale: 100})
	}
}
