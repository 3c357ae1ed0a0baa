package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// estimate returns the mean of a column, with its 95% interval if there are several rows.
func estimate(rows []labelled, column string) (p chart.Point) {
	var values []float64
	for _, r := range rows {
		if x := r.Number(column); known(x) {
			values = append(values, x)
		}
	}
	if p.Y = mean(values); len(values) > 1 {
		p.HalfWidth = paired.HalfWidth(values)
	}
	return p
}

// runsByScenario is readRuns with the variants of a scenario together, and without reject_all.
func (b *builder) runsByScenario(table, numbers string) ([]group[labelled], error) {
	groups, _, err := b.readRuns(table, "", numbers)
	var rows []labelled
	for _, g := range groups {
		rows = append(rows, slices.DeleteFunc(g.items, func(r labelled) bool { return r.variant.Policy == rejectAll })...)
	}
	return groupBy(rows, func(r labelled) string { return b.ScenarioKey(r.Text("scenario")) }), err
}

// addVariants overlays the variants of a run.
func (b *builder) addVariants() error {
	if b.Varied() == nil {
		return nil
	}
	scenarios, err := b.runsByScenario(runTable, "profit service_rate? empty_share?")
	s := b.section("Variants", "Every variant plays the same seeds. A bar is the 95% interval of a mean, by Student's t.")
	for _, scenario := range scenarios {
		p := panel{Heading: scenario.key}
		for _, measure := range []struct {
			column string
			axis   chart.Axis
		}{
			{"profit", chart.Axis{Label: "Mean profit", Unit: chart.Dollars}},
			{"service_rate", chart.Axis{Label: "Tenders served", Unit: chart.Share}},
			{"empty_share", chart.Axis{Label: "Empty share of miles", Unit: chart.Share}},
		} {
			plot := overlay(scenario.items, b.Varied(), measure.column, measure.axis)
			p.Figures = append(p.Figures, b.figure(plot, measure.axis.Label+": "+scenario.key, "variants", measure.column, scenario.key))
		}
		s.add(p)
	}
	return err
}

// overlay plots a column against the last varied flag that is a number, with a line for each
// policy and value of the other flags. Without such a flag it lists the variants under each policy.
func overlay(rows []labelled, flags []string, column string, y chart.Axis) chart.Chart {
	for _, flag := range slices.Backward(flags) {
		if slices.ContainsFunc(rows, func(r labelled) bool { x, _ := splitVariant(r.Variant, flag); return !known(x) }) {
			continue
		}
		plot := chart.Lines{X: chart.Axis{Label: "--" + flag}, Y: y}
		for _, line := range groupBy(rows, func(r labelled) string {
			_, rest := splitVariant(r.Variant, flag)
			return results.WithVariant(r.label, rest)
		}) {
			series := chart.Series{Name: line.key}
			for _, at := range groupBy(line.items, func(r labelled) string { return r.Variant }) {
				p := estimate(at.items, column)
				p.X, _ = splitVariant(at.key, flag)
				series.Points = append(series.Points, p)
			}
			slices.SortFunc(series.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
			plot.Series = append(plot.Series, series)
		}
		return plot
	}
	plot := chart.Rows{X: y}
	for _, policy := range byLabel(rows) {
		for _, v := range groupBy(policy.items, func(r labelled) string { return r.Variant }) {
			p := estimate(v.items, column)
			plot.Rows = append(plot.Rows, chart.Row{Name: results.WithVariant(policy.key, v.key), Value: p.Y, Low: p.Y - p.HalfWidth, High: p.Y + p.HalfWidth})
		}
	}
	return plot
}

// splitVariant returns a flag's value in the name of a variant, or NaN if it is no number, and the rest of the name.
func splitVariant(name, flag string) (x float64, rest string) {
	x = math.NaN()
	others := slices.DeleteFunc(strings.Split(name, ", "), func(pair string) bool {
		value, found := strings.CutPrefix(pair, flag+"=")
		if number, err := strconv.ParseFloat(value, 64); found && err == nil {
			x = number
		}
		return found
	})
	return x, strings.Join(others, ", ")
}

// addDaily plots each day's work, with the variants of a scenario overlaid.
func (b *builder) addDaily() error {
	scenarios, err := b.runsByScenario("daily", "day loads trucks_at_work trucks?")
	s := b.section("By day", "Means over the seeds. A load belongs to the day on which its pickup window opens.")
	for _, scenario := range scenarios {
		p := panel{Heading: scenario.key}
		for _, measure := range [][2]string{{"loads", "Loads served"}, {"trucks_at_work", "Trucks at work"}} {
			plot := chart.Lines{X: chart.Axis{Label: "Day", Whole: true}, Y: chart.Axis{Label: measure[1], Zero: true}}
			for _, line := range groupBy(scenario.items, func(r labelled) string {
				if trucks := r.Whole("trucks"); trucks > 0 {
					return results.WithVariant(r.label+", "+printtable.Counted(trucks, "truck"), r.Variant)
				}
				return results.WithVariant(r.label, r.Variant)
			}) {
				series := chart.Series{Name: line.key}
				for _, day := range groupBy(line.items, func(r labelled) string { return whole(r.Number("day")) }) {
					series.Points = append(series.Points, chart.Point{X: day.items[0].Number("day"), Y: estimate(day.items, measure[0]).Y})
				}
				plot.Series = append(plot.Series, series)
			}
			p.Figures = append(p.Figures, b.figure(plot, measure[1]+": "+scenario.key, "daily", measure[0], scenario.key))
		}
		s.add(p)
	}
	return err
}
