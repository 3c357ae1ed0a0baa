package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

const (
	runTable     = results.RunTable
	summaryTable = "freightbidbench_policy_summary"
)

// A standing is how one variant did on one scenario, over all seeds.
type standing struct {
	variant
	label             string
	runs              int
	profit, halfWidth float64
	retention         float64
	latency           float64 // nanoseconds
	served            float64
}

// standings reads the summary table or, failing that, summarises the runs.
func (s *source) standings() (scenarios []group[standing], names namer, err error) {
	if !s.has(summaryTable) {
		return s.summarizeRuns()
	}
	groups, names, err := s.readRuns(summaryTable, "",
		"n_runs mean_profit ci95_profit_halfwidth mean_profit_retention_vs_rollout? mean_latency_ms? mean_accept_rate? mean_service_rate?")
	for _, g := range groups {
		scenario := group[standing]{key: g.key}
		for _, r := range g.items {
			scenario.items = append(scenario.items, standing{
				r.variant, r.label, int(r.Number("n_runs")), r.Number("mean_profit"), r.Number("ci95_profit_halfwidth"),
				r.Number("mean_profit_retention_vs_rollout"), 1e6 * r.Number("mean_latency_ms"), firstKnown(r.Number("mean_service_rate"), r.Number("mean_accept_rate")),
			})
		}
		scenarios = append(scenarios, scenario)
	}
	return scenarios, names, err
}

func (s *source) summarizeRuns() (scenarios []group[standing], names namer, err error) {
	groups, names, err := s.readRuns(runTable, "", "profit profit_retention_vs_rollout? mean_latency_ms? accept_rate? service_rate?")
	for _, g := range groups {
		scenario := group[standing]{key: g.key}
		for _, runs := range byLabel(g.items) {
			values := func(column string) (xs []float64) {
				for _, r := range runs.items {
					xs = append(xs, r.Number(column))
				}
				return xs
			}
			n, profits := len(runs.items), values("profit")
			scenario.items = append(scenario.items, standing{
				runs.items[0].variant, runs.key, n, mean(profits), stats.TCritical(n-1) * stats.StdDev(profits) / math.Sqrt(float64(n)),
				mean(values("profit_retention_vs_rollout")), 1e6 * mean(values("mean_latency_ms")),
				firstKnown(mean(values("service_rate")), mean(values("accept_rate"))),
			})
		}
		scenarios = append(scenarios, scenario)
	}
	return scenarios, names, err
}

// firstKnown lets a figure that earlier folders have stand for one that they lack.
func firstKnown(x, otherwise float64) float64 {
	if known(x) {
		return x
	}
	return otherwise
}

// mean is that of the known values, and NaN if there are none.
func mean(xs []float64) float64 {
	if xs = slices.DeleteFunc(slices.Clone(xs), math.IsNaN); len(xs) == 0 {
		return math.NaN()
	}
	return stats.Mean(xs)
}

func byLabel(rows []labelled) []group[labelled] {
	return groupBy(rows, func(r labelled) string { return r.label })
}

func (b *builder) addProfit() error {
	scenarios, names, err := b.standings()
	if err == nil {
		err = b.timeBy(scenarios)
	}
	if note := b.manifestText(results.LatencyNoteKey); note != "" {
		b.Warnings = append(b.Warnings, note)
	}
	profit := b.section("Profit", profitIntro(scenarios))
	var frontiers []figure
	for _, scenario := range scenarios {
		plotted := toPlot(scenario.items)
		title := fmt.Sprintf("%s, %s", scenario.key, printtable.Counted(scenario.items[0].runs, "seed"))
		profit.add(panel{
			Note:    intervalNote(scenario.items[0].runs),
			Figures: []figure{b.figure(profitChart(plotted), "Profit: "+title, "profit", scenario.key)},
			Tables:  []*grid{b.table(profitGrid(scenario.items), "profit", scenario.key)},
		})
		if slices.ContainsFunc(plotted, func(s standing) bool { return s.latency > 0 }) {
			frontiers = append(frontiers, b.figure(frontierChart(plotted, names, b.options.Latency), "Latency and profit: "+title, "frontier", scenario.key))
		}
	}
	if len(frontiers) > 0 {
		b.section("Frontier", "What each policy earns against the time it takes to decide. Up and to the left is better. "+
			"A line joins the variants of a policy, such as the cascade's bands.").add(panel{Figures: frontiers})
	}
	return err
}

// toPlot leaves out reject_all, unless it stands alone.
func toPlot(standings []standing) []standing {
	return slices.DeleteFunc(slices.Clone(standings), func(s standing) bool { return s.Policy == rejectAll && len(standings) > 1 })
}

func profitIntro(scenarios []group[standing]) string {
	var retention, leftOut string
	for _, scenario := range scenarios {
		if slices.ContainsFunc(scenario.items, func(s standing) bool { return known(s.retention) }) {
			retention = " Retention is profit over the rollout teacher's on the same seed."
		}
		if len(toPlot(scenario.items)) < len(scenario.items) {
			leftOut = " The plots leave out reject_all, which would flatten them."
		}
	}
	return "Mean profit of an episode, with its 95% interval over seeds." + retention + leftOut
}

// intervalNote says what is wrong with intervals from so few seeds, if anything.
func intervalNote(seeds int) string {
	if seeds == 1 {
		return "One seed gives no interval; --seed-count gives more."
	}
	return paired.Caveat(seeds)
}

func profitChart(standings []standing) chart.Rows {
	c := chart.Rows{X: chart.Axis{Label: "Mean profit", Unit: chart.Dollars}}
	for _, s := range standings {
		c.Rows = append(c.Rows, chart.Row{Name: s.label, Value: s.profit, Low: s.profit - s.halfWidth, High: s.profit + s.halfWidth})
	}
	return c
}

func profitGrid(standings []standing) *grid {
	g := newGrid("Policy", "Mean profit", "95% interval", "Retention", "Latency", "Served")
	for _, s := range standings {
		interval := printtable.Missing
		if s.runs > 1 {
			interval = "±" + printtable.Dollars(s.halfWidth)
		}
		g.add(s.label, printtable.Dollars(s.profit), interval, printtable.Retention(s.retention), duration(s.latency), printtable.Percent(s.served))
	}
	return g.withoutBlankColumns()
}

func duration(ns float64) string {
	if !known(ns) {
		return printtable.Missing
	}
	return printtable.Duration(ns)
}

func frontierChart(standings []standing, names namer, by Latency) chart.Lines {
	c := chart.Lines{
		X:     chart.Axis{Label: by.inRuns().label + " (log scale)", Unit: chart.Nanoseconds, Log: true},
		Y:     chart.Axis{Label: "Mean profit", Unit: chart.Dollars},
		Guide: chart.Series{Name: "best profit within a latency", Points: bestWithin(standings)},
	}
	for _, family := range groupBy(standings, func(s standing) string { return names.name(variant{Policy: s.Policy, Threshold: s.Threshold}) }) {
		first, last := family.items[0], family.items[len(family.items)-1]
		series := chart.Series{Name: first.label}
		switch {
		case first.Band != last.Band:
			series.Name = fmt.Sprintf("%s, β from %s to %s", family.key, first.Band, last.Band)
		case first.Budget != last.Budget:
			series.Name = fmt.Sprintf("%s, budget %s to %s", family.key, first.Budget, last.Budget)
		}
		for _, s := range family.items {
			series.Points = append(series.Points, chart.Point{X: s.latency, Y: s.profit, HalfWidth: s.halfWidth})
		}
		c.Series = append(c.Series, series)
	}
	return c
}

// bestWithin returns the steps of the Pareto frontier.
func bestWithin(standings []standing) (steps []chart.Point) {
	timed := slices.DeleteFunc(slices.Clone(standings), func(s standing) bool { return !known(s.profit+s.latency) || s.latency <= 0 })
	slices.SortFunc(timed, func(a, b standing) int { return cmp.Compare(a.latency, b.latency) })
	best := math.Inf(-1)
	for i, s := range timed {
		if i > 0 {
			steps = append(steps, chart.Point{X: s.latency, Y: best})
		}
		if s.profit > best {
			best, steps = s.profit, append(steps, chart.Point{X: s.latency, Y: s.profit})
		}
	}
	return steps
}

// timeBy replaces the standings' mean times by the mean of each run's median or tail, if that is asked for.
func (b *builder) timeBy(scenarios []group[standing]) error {
	column := b.options.Latency.inRuns().column
	if column == "mean_latency_ms" {
		return nil
	}
	groups, _, err := b.readRuns(runTable, "", column+"?")
	for i := range min(len(groups), len(scenarios)) {
		scenario := scenarios[slices.IndexFunc(scenarios, func(s group[standing]) bool { return s.key == groups[i].key })]
		for k, s := range scenario.items {
			var times []float64
			for _, r := range groups[i].items {
				if r.variant == s.variant {
					times = append(times, 1e6*r.Number(column))
				}
			}
			scenario.items[k].latency = mean(times)
		}
	}
	return err
}
