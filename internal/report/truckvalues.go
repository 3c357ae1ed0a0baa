package report

import (
	"fmt"
	"math"

	"freightbid/internal/names/states"
	"freightbid/internal/report/chart"
	"freightbid/internal/tabular/printtable"
)

// PlottedMarkets is how many markets [TruckValueChart] shows.
const PlottedMarkets = 4

// TruckValue is what one more truck adds in a market from an hour on, in dollars.
// Paired is NaN where no runs measured it.
type TruckValue struct {
	Market                                  string
	Hour, Estimate, Paired, PairedHalfWidth float64
}

// TruckValueChart plots the first few markets' values, and gives the plot's title.
func TruckValueChart(values []TruckValue, policy string) (c chart.Chart, title string) {
	plot := chart.Checked{
		X: chart.Axis{Label: "Hour at which it joins", Whole: true}, Y: chart.Axis{Label: "Added profit", Unit: chart.Dollars, Zero: true},
		Curve: "the net's estimate", Marks: "paired runs, with 95% interval",
	}
	markets := groupBy(values, func(v TruckValue) string { return v.Market })
	for _, market := range markets[:min(PlottedMarkets, len(markets))] {
		series := chart.CheckedSeries{Name: MarketLabel(market.key)}
		for _, v := range market.items {
			series.Curve = append(series.Curve, chart.Point{X: v.Hour, Y: v.Estimate})
			if known(v.Paired) {
				series.Marks = append(series.Marks, chart.Point{X: v.Hour, Y: v.Paired, HalfWidth: v.PairedHalfWidth})
			}
		}
		plot.Series = append(plot.Series, series)
	}
	return plot, "One more truck, under " + policy
}

// TruckValueCaveat says how far the estimates have been checked.
func TruckValueCaveat(values []TruckValue) string {
	checked, within := 0, 0
	for _, v := range values {
		if known(v.PairedHalfWidth) {
			if checked++; math.Abs(v.Estimate-v.Paired) <= v.PairedHalfWidth {
				within++
			}
		}
	}
	const unchecked = "Where there are no paired runs the estimate is unchecked, and in a market with little freight it can be far off; --check-markets checks more."
	if checked == 0 {
		return unchecked
	}
	return fmt.Sprintf("%d of %s lie within the paired runs' interval. %s", within, printtable.Counted(checked, "checked estimate"), unchecked)
}

// MarketLabel puts a state's name before its code.
func MarketLabel(market string) string {
	if state, ok := states.Find(market); ok {
		return fmt.Sprintf("%s (%s)", state.Name, market)
	}
	return market
}

func (b *builder) addTruckValues() error {
	rows, err := b.Read("truck_values", "policy market", "hour seeds truck_value paired_value paired_value_ci95")
	if err != nil || len(rows) == 0 {
		return err
	}
	values, g := make([]TruckValue, len(rows)), newGrid("Market", "Hour", "Estimate", "Paired runs", "95% interval")
	for i, r := range rows {
		v := TruckValue{r.Text("market"), r.Number("hour"), r.Number("truck_value"), r.Number("paired_value"), r.Number("paired_value_ci95")}
		if values[i] = v; known(v.Paired) {
			g.add(MarketLabel(v.Market), whole(v.Hour), signedDollars(v.Estimate), signedDollars(v.Paired), plusOrMinus(v.PairedHalfWidth))
		}
	}
	plot, title := TruckValueChart(values, rows[0].Text("policy"))
	p := panel{Figures: []figure{b.figure(plot, title, "truck", "values")}}
	if len(g.Rows) > 0 {
		p.Note, p.Tables = intervalNote(int(rows[0].Number("seeds"))), []*grid{b.table(g.withoutBlankColumns(), "truck", "values")}
	}
	b.section("One more truck", "What one more rested truck adds to the profit, before its own cost, in the markets with the most freight. "+
		"Paired runs play the same episodes with the truck and without it. "+TruckValueCaveat(values)).add(p)
	return nil
}
