package bound

import (
	"math"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/writetable"
	"freightbid/study"
)

// share is a profit over a ceiling, or NaN if the ceiling is not positive. Less
// than a cent counts as 0: it is a bound's allowance for rounding.
func share(profit, ceiling engine.Dollars) float64 {
	if ceiling < 0.01 {
		return math.NaN()
	}
	return float64(profit / ceiling)
}

func comparisonSchema(naming Naming, ceiling engine.Dollars, mode engine.Mode) writetable.Schema[study.Run] {
	type row = study.Run
	profit := func(r *row) engine.Dollars {
		if mode == engine.Reference { // the reference goes on from the cents that it printed
			return engine.Dollars(stats.Round(float64(r.Profit), 2))
		}
		return r.Profit
	}
	schema := writetable.Schema[row]{Name: naming.Comparison, Doc: "One policy's episode on the instance of the ceiling.", Columns: []writetable.Column[row]{
		writetable.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
		dollars("profit", "its profit, after penalties and with the terminal value", func(r *row) engine.Dollars { return r.Profit }),
		writetable.Fixed("retention_vs_"+naming.Against, "ratio", "the profit over the ceiling; null unless the ceiling is positive", 6,
			func(r *row) float64 { return share(profit(r), ceiling) }),
		dollars("gap_to_"+naming.Against, "the ceiling less the profit", func(r *row) engine.Dollars { return ceiling - profit(r) }),
		writetable.Int("accepted", "tenders", "tenders served", func(r *row) int { return r.Accepted }),
		writetable.Int("rejected", "tenders", "tenders declined", func(r *row) int { return r.Rejected }),
		writetable.Int("no_truck", "tenders", "accepts with no truck in the origin market", func(r *row) int { return r.NoTruck }),
		writetable.Int("infeasible", "tenders", "accepts that missed a window", func(r *row) int { return r.Infeasible() }),
		writetable.Fixed("mean_latency_ms", "milliseconds", "the mean time inside the policy per decision", 6, func(r *row) float64 { return r.Latency.Mean / 1e6 }),
	}}
	if naming.OmitRejected {
		return schema.Without("rejected")
	}
	return schema
}
