package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

func (b *builder) addLatency() error {
	rows, err := results.ReadLatencies(b.Folder, results.LatencyTable)
	if err != nil || len(rows) == 0 {
		return err
	}
	bins, err := results.ReadBins(b.Folder)
	if err != nil {
		return err
	}
	if warning := results.BusyWarning(results.Interrupted(rows)); warning != "" && b.rival == nil {
		b.Warnings = append(b.Warnings, warning) // a comparison gives it with the folder's name
	}
	b.addAffordable(rows)
	s := b.section("Latency", "Time inside the policy for one decision. A full rollout looks ahead; an early reject reaches the teacher, "+
		"who finds no truck for it. Rows measured on a busy machine are shaded."+sampledNote(rows))
	for _, policy := range groupBy(rows, func(r results.Timing) string { return r.Policy }) {
		s.add(b.latencyPanel(policy, bins))
	}
	return b.addPhases()
}

// sampledNote names the policies that were timed on only some of an episode's tenders.
func sampledNote(rows []results.Timing) string {
	var policies []string
	for _, r := range rows {
		if r.Sampled && !slices.Contains(policies, r.Policy) {
			policies = append(policies, r.Policy)
		}
	}
	if policies == nil {
		return ""
	}
	return " " + results.SampledNote(policies) + " Such a row has a profit only if --seed-count had it play whole episodes too."
}

// addAffordable shows the best profit within each latency.
func (b *builder) addAffordable(rows []results.Timing) {
	time, label := b.options.Latency.inTimings()
	var quickest []results.Timing // of each policy and effort
	for _, g := range groupBy(rows, results.Timing.String) {
		if r := slices.MinFunc(g.items, func(a, b results.Timing) int { return cmp.Compare(time(a), time(b)) }); known(r.Profit + time(r)) {
			quickest = append(quickest, r)
		}
	}
	if len(quickest) < 2 {
		return
	}
	slices.SortStableFunc(quickest, func(a, b results.Timing) int { return cmp.Compare(time(a), time(b)) })
	g := newGrid("Policy", "Kernel", "Workers", "Mean", "Median", "99%", "Over deadline", "Mean profit", "95% interval", "Less the best", "Best so far")
	var standings []standing
	best, seeds := math.Inf(-1), math.MaxInt
	for _, r := range quickest {
		mark := ""
		if r.Profit > best {
			best, mark = r.Profit, "yes"
		}
		lessBest := printtable.Dollars(r.LessBest)
		if known(r.LessHalfWidth) {
			lessBest += " " + plusOrMinus(r.LessHalfWidth)
		}
		g.add(r.String(), r.Kernel, printtable.Count(r.Workers), duration(r.Spreads[0].Mean), duration(r.Spreads[0].P50), duration(r.Spreads[0].P99), printtable.Percent(r.OverDeadline), printtable.Dollars(r.Profit),
			plusOrMinus(r.ProfitHalfWidth), lessBest, mark)
		g.Rows[len(g.Rows)-1].Marked = results.Busy(r.Interrupted)
		standings, seeds = append(standings, standing{profit: r.Profit, latency: time(r)}), min(seeds, r.Episodes)
	}
	plot := chart.Lines{
		X:     chart.Axis{Label: label + " (log scale)", Unit: chart.Nanoseconds, Log: true},
		Y:     chart.Axis{Label: "Mean profit", Unit: chart.Dollars},
		Guide: chart.Series{Name: "best profit within a latency", Points: bestWithin(standings)},
	}
	// A line joins the efforts that differ only in their replications or deadline.
	for _, family := range groupBy(quickest, familyName) {
		series := chart.Series{Name: family.key}
		slices.SortStableFunc(family.items, func(a, b results.Timing) int {
			return cmp.Or(cmp.Compare(a.Replan, b.Replan), cmp.Compare(a.Replications, b.Replications), cmp.Compare(a.Deadline, b.Deadline), cmp.Compare(a.Budget, b.Budget))
		})
		for _, r := range family.items {
			series.Points = append(series.Points, chart.Point{X: time(r), Y: r.Profit, HalfWidth: halfWidth(r), Label: memberName(r)})
		}
		plot.Series = append(plot.Series, series)
	}
	b.section("Profit within a latency", "What each policy and effort earns on the same seeds, against its time to decide; --latency chooses the mean, the median or the tail. A bar is the 95% interval of the paired difference from the best. "+
		"The best that you can afford is the last “yes” within your time. An effort of 5 × 18 h is five futures of 18 hours. "+
		"“Less the best” is paired by seed, so go by its interval. Rows measured on a busy machine are shaded.").add(panel{
		Note:    intervalNote(seeds),
		Figures: []figure{b.figure(plot, "Latency and profit, "+printtable.Counted(seeds, "seed"), "latency", "profit")},
		Tables:  []*grid{b.table(g.withoutBlankColumns(), "latency", "profit")},
	})
}

func halfWidth(r results.Timing) float64 {
	if known(r.LessHalfWidth) {
		return r.LessHalfWidth
	}
	return 0
}

func familyName(r results.Timing) string {
	switch {
	case r.Hours > 0:
		return fmt.Sprintf("%s, %d h", r.Policy, r.Hours)
	case r.Deadline > 0:
		return fmt.Sprintf("%s, budget %d", r.Policy, r.Budget)
	}
	return r.Policy
}

// memberName is the part of an effort that its family's name leaves out.
func memberName(r results.Timing) string {
	switch {
	case r.OnRoad:
		return strconv.Itoa(r.Replan)
	case r.Hours > 0:
		return fmt.Sprintf("%d×", r.Replications)
	case r.Deadline > 0:
		return duration(float64(r.Deadline))
	}
	return r.Effort.String()
}

// rowNames tells one policy's rows apart.
func rowNames(rows []results.Timing) []string {
	return namesByDifference(rows,
		func(r results.Timing) string { return r.Kernel },
		func(r results.Timing) string { return r.Effort.String() },
		func(r results.Timing) string { return printtable.Counted(r.Workers, "worker") })
}

func (b *builder) latencyPanel(policy group[results.Timing], bins map[results.Timed][]results.Bin) panel {
	rows, names := policy.items, rowNames(policy.items)
	p := panel{Heading: policy.key}
	if mix := mixChart(bins[rows[0].Timed]); len(mix.Series) > 0 {
		p.Figures = append(p.Figures, b.figure(mix, "Distribution: "+names[0], "distribution", policy.key))
	}

	// A mean over both kinds would say more about their mix than about either.
	kind := results.AllDecisions
	if slices.ContainsFunc(rows, func(r results.Timing) bool { _, ok := r.Spread(results.Rollouts); return ok }) {
		kind = results.Rollouts
	}
	percentiles := chart.Rows{X: chart.Axis{Label: "Median to 99th percentile; dot at 95th", Unit: chart.Nanoseconds, Zero: true}}
	tails := chart.Lines{X: timeAxis(), Y: chart.Axis{Label: "Share that took longer (log scale)", Unit: chart.Share, Log: true}}
	for i, r := range rows {
		if s, ok := r.Spread(kind); ok {
			percentiles.Rows = append(percentiles.Rows, chart.Row{Name: names[i], Value: s.P95, Low: s.P50, High: s.P99})
		}
		if points := tail(bins[r.Timed], kind); points != nil {
			tails.Series = append(tails.Series, chart.Series{Name: names[i], Points: points})
		}
	}
	p.Figures = append(p.Figures, b.figure(percentiles, "Percentiles of "+kind, "percentiles", policy.key))
	if len(tails.Series) > 0 {
		p.Figures = append(p.Figures, b.figure(tails, "The tail of "+kind, "tail", policy.key))
	}
	p.Figures = append(p.Figures, b.figure(meansChart(rows, kind), "Mean of "+kind, "latency", policy.key))
	p.Tables = []*grid{b.table(latencyGrid(rows), "latency", policy.key)}
	return p
}

// mixChart draws a histogram of each kind of decision, in outline.
func mixChart(bins []results.Bin) chart.Lines {
	c := chart.Lines{X: timeAxis(), Y: chart.Axis{Label: "Share of decisions", Unit: chart.Share, Zero: true}, Steps: true}
	total := 0.0
	for _, bin := range bins {
		total += bin.Count
	}
	for _, kind := range groupBy(bins, func(bin results.Bin) string { return bin.Kind }) {
		series := chart.Series{Name: kind.key}
		if len(kind.items) == len(bins) && kind.key != results.Rollouts && kind.key != results.EarlyRejects {
			series.Name = results.AllDecisions
		}
		for i, bin := range kind.items {
			from, share := max(bin.From, 1), bin.Count/total
			if i == 0 || kind.items[i-1].To != bin.From {
				series.Points = append(series.Points, chart.Point{X: from})
			}
			series.Points = append(series.Points, chart.Point{X: from, Y: share}, chart.Point{X: bin.To, Y: share})
			if i == len(kind.items)-1 || kind.items[i+1].From != bin.To {
				series.Points = append(series.Points, chart.Point{X: bin.To})
			}
		}
		c.Series = append(c.Series, series)
	}
	return c
}

// tail gives the share of a kind's decisions that reached each bin.
func tail(bins []results.Bin, kind string) (points []chart.Point) {
	bins = slices.DeleteFunc(slices.Clone(bins), func(bin results.Bin) bool { return kind != results.AllDecisions && bin.Kind != kind })
	slices.SortStableFunc(bins, func(a, b results.Bin) int { return cmp.Compare(a.From, b.From) })
	total := 0.0
	for _, bin := range bins {
		total += bin.Count
	}
	left := total
	for _, bin := range bins {
		points, left = append(points, chart.Point{X: bin.From, Y: left / total}), left-bin.Count
	}
	return points
}

// meansChart plots the means against the workers, or as bars if those do not vary.
func meansChart(rows []results.Timing, kind string) chart.Chart {
	if !slices.ContainsFunc(rows, func(r results.Timing) bool { return r.Workers != rows[0].Workers }) {
		bars := chart.Rows{X: chart.Axis{Label: "Mean time to decide", Unit: chart.Nanoseconds}, Bars: true}
		for i, name := range rowNames(rows) {
			if s, ok := rows[i].Spread(kind); ok {
				bars.Rows = append(bars.Rows, chart.Row{Name: name, Value: s.Mean, Note: duration(s.Mean)})
			}
		}
		return bars
	}
	c := chart.Lines{X: chart.Axis{Label: "Workers", Whole: true}, Y: chart.Axis{Label: "Mean time to decide", Unit: chart.Nanoseconds, Zero: true}}
	for _, g := range groupBy(rows, func(r results.Timing) string { return r.Kernel + " " + r.Effort.String() }) {
		series := chart.Series{Name: g.key}
		for _, r := range g.items {
			if s, ok := r.Spread(kind); ok {
				series.Points = append(series.Points, chart.Point{X: float64(r.Workers), Y: s.Mean})
			}
		}
		slices.SortStableFunc(series.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		c.Series = append(c.Series, series)
	}
	return c
}

func latencyGrid(rows []results.Timing) *grid {
	g := newGrid("Timed", "Effort", "Kernel", "Workers", "Mean", "Median", "95%", "99%", "Longest", "Decisions", "Over deadline")
	for _, r := range rows {
		for _, s := range r.Spreads {
			late := ""
			if s.Kind == results.AllDecisions {
				late = printtable.Percent(r.OverDeadline)
			}
			g.Rows = append(g.Rows, gridRow{Marked: results.Busy(r.Interrupted), Cells: []string{
				s.Kind, r.Effort.String(), r.Kernel, printtable.Count(r.Workers),
				duration(s.Mean), duration(s.P50), duration(s.P95), duration(s.P99), duration(s.Max), whole(s.Count), late,
			}})
		}
	}
	return g.withoutBlankColumns()
}

func (b *builder) addPhases() error {
	rows, err := b.Read("latency_phases", "kernel phase", "ns_per_rollout ns_per_assignment share rollout_replications? rollout_hours?")
	s := b.section("Phases", "Where the time of the teacher's full rollouts goes, on one thread: drawing the futures, branching the fleet, "+
		"assigning the futures' tenders to trucks, and adding up the score.")
	p, g := panel{}, newGrid("Kernel", "Phase", "Per rollout", "Per assignment", "Share")
	for _, teacher := range groupBy(rows, phaseTitle) {
		bars := chart.Rows{X: chart.Axis{Label: "Mean time in a full rollout", Unit: chart.Nanoseconds}, Bars: true}
		for _, r := range teacher.items {
			share := printtable.Percent(r.Number("share"))
			bars.Rows = append(bars.Rows, chart.Row{Name: r.Text("phase"), Value: r.Number("ns_per_rollout"), Note: share})
			g.add(teacher.key, r.Text("phase"), duration(r.Number("ns_per_rollout")), duration(r.Number("ns_per_assignment")), share)
		}
		p.Figures = append(p.Figures, b.figure(bars, "Phases: "+teacher.key, "phases", teacher.key))
	}
	if len(rows) > 0 {
		p.Tables = []*grid{b.table(g, "phases")}
		s.add(p)
	}
	return err
}

func phaseTitle(r record) string {
	if !known(r.Number("rollout_replications") + r.Number("rollout_hours")) {
		return r.Text("kernel")
	}
	return r.Text("kernel") + ", " + results.Effort{Replications: int(r.Number("rollout_replications")), Hours: int(r.Number("rollout_hours"))}.String()
}
