package report

import (
	"cmp"
	"math"
	"slices"

	"freightbid/internal/report/chart"
)

// curves makes a series of each group: y against the column x, by rising x.
func curves(groups []group[record], x string, y func(record) float64) []chart.Series {
	series := make([]chart.Series, len(groups))
	for i, g := range groups {
		series[i].Name = g.key
		for _, r := range g.items {
			series[i].Points = append(series[i].Points, chart.Point{X: r.Number(x), Y: y(r)})
		}
		slices.SortStableFunc(series[i].Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	}
	return series
}

func column(name string) func(record) float64 {
	return func(r record) float64 { return r.Number(name) }
}

// level is a horizontal guide that spans the series.
func level(name string, y float64, series []chart.Series) chart.Series {
	left, right := math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, p := range s.Points {
			left, right = min(left, p.X), max(right, p.X)
		}
	}
	if left == right { // a line needs two ends
		reach := cmp.Or(0.2*math.Abs(left), 1)
		left, right = left-reach, right+reach
	}
	return chart.Series{Name: name, Points: []chart.Point{{X: left, Y: y}, {X: right, Y: y}}}
}
