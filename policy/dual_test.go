package policy

import (
	"math"
	"strconv"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/internal/testing/sharedtest"
)

// publishedDuals fits the tables to the prices that the paper published for scarce or tight.
func publishedDuals(t *testing.T, model *engine.Model, run string) *DualTables {
	t.Helper()
	var prices []engine.Dollars
	for _, row := range sharedtest.Rows(t, "published", run, "lagrangian_dual_prices.csv") {
		prices = append(prices, engine.Dollars(row.Float(t, "lambda")))
	}
	return fitDualTables(model, model.Instance(goldenEvalSeed).AllTenders(), prices)
}

func TestFittedDualTablesAreThePublishedOnes(t *testing.T) {
	for key, run := range map[string]string{"tight": "lagrangian_tight_warm", "scarce": "lagrangian_scarce"} {
		model := enginetest.Reference(t, key)
		tables, checked := publishedDuals(t, model, run), 0
		for _, row := range sharedtest.Rows(t, "published", "dual_price", "dual_price_tables.csv") {
			if row["scenario"] != model.Scenario().Name {
				continue
			}
			got, hour := tables.Overall, int(row.Float(t, "hour_bucket"))
			if m, ok := model.Network().Market(row["origin_state"]); ok {
				if got = tables.Origins[m].AllDay; hour >= 0 {
					got = tables.Origins[m].ByHour[hour]
				}
			}
			if checked++; math.Abs(float64(got.Price)-row.Float(t, "lambda_mean")) > 1.5e-4 || strconv.Itoa(got.Tenders) != row["n_loads"] {
				t.Fatalf("%s: price %+v, want %v", key, got, row)
			}
		}
		for _, row := range sharedtest.Rows(t, "published", "dual_price", "dual_value_togo.csv") {
			if row["scenario"] != model.Scenario().Name {
				continue
			}
			m, _ := model.Network().Market(row["market"])
			got := tables.ValueToGo[m][int(row.Float(t, "hour"))]
			if checked++; math.Abs(float64(got)-row.Float(t, "value_togo")) > 0.015 {
				t.Fatalf("%s: value to go %v, want %v", key, got, row)
			}
		}
		if checked < 900 {
			t.Errorf("%s: only %d rows checked", key, checked)
		}
	}
}

func TestDualDecisionsMatchTheReference(t *testing.T) {
	supply := func(model *engine.Model) (*DualTables, error) {
		return publishedDuals(t, model, "lagrangian_tight_warm"), nil
	}
	setup := newSetup(t, enginetest.Reference(t, "tight"), Settings{DualTables: supply}, goldenTrainSeed)
	for _, name := range []string{DualPrice, DualPriceVF} {
		t.Run(name, func(t *testing.T) { checkGoldenDecisions(t, setup, name) })
	}
}
