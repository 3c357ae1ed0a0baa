package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// seeds is one policy's rows of the scaling table with one fleet size.
type seeds []record

func (s seeds) trucks() float64 { return s[0].Number("trucks") }

// estimate returns the mean of a column against the fleet's size, with its 95%
// interval. The mean is NaN if a seed lacks the figure, and one seed has no interval.
func (s seeds) estimate(column string) chart.Point {
	values := make([]float64, len(s))
	for i, r := range s {
		values[i] = r.Number(column)
	}
	p := chart.Point{X: s.trucks(), Y: math.NaN()}
	if !slices.ContainsFunc(values, func(x float64) bool { return !known(x) || math.IsInf(x, 0) }) {
		if p.Y = stats.Mean(values); len(values) > 1 {
			p.HalfWidth = paired.HalfWidth(values)
		}
	}
	return p
}

// cell words an estimate, as in "$15,474 ±$310".
func (s seeds) cell(column string, format func(float64) string) string {
	p := s.estimate(column)
	if len(s) == 1 || !known(p.Y) || column == "retention" && p.Y < 0 {
		return format(p.Y)
	}
	return format(p.Y) + " ±" + format(p.HalfWidth)
}

// scalingStudy is the scaling table by policy, and then by rising fleet size.
type scalingStudy []group[seeds]

func (b *builder) readScaling() (study scalingStudy, err error) {
	rows, err := b.Read("scaling",
		"policy scenario? retention_baseline?",
		"trucks eval_seed? empty_share? profit_per_truck_week? tenders? ns_per_tender ns_per_decision? profit? profit_per_truck service_rate? retention? share_of_ceiling? ceiling? peak_rss_bytes?",
	)
	for _, policy := range byPolicy(rows) {
		var sizes []seeds
		for _, size := range groupBy(policy.items, func(r record) string { return whole(r.Number("trucks")) }) {
			sizes = append(sizes, size.items)
		}
		slices.SortStableFunc(sizes, func(a, b seeds) int { return cmp.Compare(a.trucks(), b.trucks()) })
		study = append(study, group[seeds]{policy.key, sizes})
	}
	return study, err
}

// seedCounts returns the fewest and the most seeds behind a point. They differ in a shard.
func (st scalingStudy) seedCounts() (fewest, most int) {
	fewest = math.MaxInt
	for _, policy := range st {
		for _, s := range policy.items {
			fewest, most = min(fewest, len(s)), max(most, len(s))
		}
	}
	return fewest, most
}

// curves returns a column's estimates for each policy, or nil if it has none.
func (st scalingStudy) curves(column string) []chart.Series {
	series, found := make([]chart.Series, len(st)), false
	for i, policy := range st {
		series[i].Name = policy.key
		for _, s := range policy.items {
			p := s.estimate(column)
			if column == "retention" && p.Y < 0 { // a loss is no share
				p.Y = math.NaN()
			}
			series[i].Points, found = append(series[i].Points, p), found || known(p.Y)
		}
	}
	if !found {
		return nil
	}
	return series
}

// ceiling returns the mean ceiling at each size, in all or for each truck.
func (st scalingStudy) ceiling(perTruck bool) chart.Series {
	guide := chart.Series{Name: "certified ceiling"}
	for _, s := range st[0].items {
		p := chart.Point{X: s.trucks(), Y: s.estimate("ceiling").Y}
		if perTruck {
			p.Y /= p.X
		}
		guide.Points = append(guide.Points, p)
	}
	return guide
}

func (st scalingStudy) points() (points []results.SizePoint) {
	for _, policy := range st {
		for _, s := range policy.items {
			p := results.SizePoint{Curve: policy.key, Trucks: s[0].Whole("trucks"), Baseline: s[0].Text("retention_baseline"), Profits: map[int64]float64{}}
			for _, r := range s {
				p.Profits[int64(r.Whole("eval_seed"))] = firstKnown(r.Number("profit_per_truck_week"), r.Number("profit_per_truck")) * s.trucks()
			}
			points = append(points, p)
		}
	}
	return points
}

func (b *builder) addScaling() error {
	study, err := b.readScaling()
	if err != nil || len(study) == 0 {
		return err
	}
	fixed := b.manifestText("demand") == "fixed"
	intro := "Profit and cost as the fleet grows, and its stream of tenders with it."
	if fixed {
		intro = "Profit and cost as the fleet grows under the same stream of tenders."
	}
	fewest, most := study.seedCounts()
	samples := printtable.Counted(most, "seed")
	if fewest < most {
		samples = printtable.Count(fewest) + " to " + samples
	}
	if most > 1 {
		intro += " Each point is a mean over " + samples + ", and a policy's bar is the 95% interval by Student's t."
	} else {
		intro += " Each point is one seed, so there are no intervals; fbb scale --seed-count gives them."
	}
	intro += " Profit is the whole episode's; the rates leave out any warm-up and cool-down."
	var notes []string
	_ = b.Manifest.Get("notes", &notes) // the page stands without them
	if most > 1 {
		notes = append(notes, paired.Caveat(max(fewest, 2)))
	}
	if sampled, err := results.ReadLatencies(b.Folder, results.TeacherTable); err == nil && b.rival == nil { // addTeacherLatency reports a bad table
		notes = append(notes, results.BusyWarning(results.Interrupted(sampled)))
	}
	b.Warnings = append(b.Warnings, slices.DeleteFunc(notes, func(note string) bool { return note == "" })...)

	s := b.section("Scaling", strings.Join(append([]string{intro}, results.Baselines(study.points())...), " "))
	plot := func(p *panel, title, column string, y chart.Axis, guide chart.Series) {
		if series := study.curves(column); series != nil {
			lines := chart.Lines{X: trucksAxis(), Y: y, Series: series, Guide: guide}
			p.Figures = append(p.Figures, b.figure(lines, title+", "+samples, "scaling", column))
		}
	}
	var none chart.Series
	dollars := chart.Axis{Label: "Profit", Unit: chart.Dollars}
	share := func(label string) chart.Axis { return chart.Axis{Label: label, Unit: chart.Share} }
	found := panel{Heading: "Results", Tables: []*grid{b.table(study.resultGrid(), "scaling")}}
	if g := study.ceilingGrid(); len(g.Rows) > 0 {
		found.Tables = append(found.Tables, b.table(g, "scaling", "ceiling"))
	}
	if fixed {
		if b.chargesForTrucks() { // free trucks have no best number
			found.Note = strings.Join(results.BestSizes(study.points()), " ")
		}
		plot(&found, "Profit of the fleet", "profit", dollars, study.ceiling(false))
	}
	plot(&found, "Profit per truck", "profit_per_truck", dollars, study.ceiling(true))
	plot(&found, "Profit a truck-week", "profit_per_truck_week", dollars, none)
	plot(&found, "Service rate", "service_rate", share("Tenders served"), none)
	plot(&found, "Empty share", "empty_share", share("Empty miles over all miles"), none)
	plot(&found, "Retention", "retention", share("Profit over the baseline's"), none)
	plot(&found, "Share of the ceiling", "share_of_ceiling", share("Profit over the certified ceiling"), none)
	s.add(found)

	costs := panel{Heading: "Time and memory", Note: "Times are of the wall clock, so they compare only from --workers 1 on an idle machine.",
		Tables: []*grid{b.table(study.costGrid(), "scaling", "time")}}
	plot(&costs, "Time per tender", "ns_per_tender", timeAxis(), none)
	plot(&costs, "Peak memory", "peak_rss_bytes", chart.Axis{Label: "Resident memory", Unit: chart.Bytes, Zero: true}, none)
	err = b.addTeacherLatency(&costs)
	s.add(costs)
	return err
}

func trucksAxis() chart.Axis { return chart.Axis{Label: "Trucks (log scale)", Log: true, AtEnds: true} }

func timeAxis() chart.Axis {
	return chart.Axis{Label: "Time (log scale)", Unit: chart.Nanoseconds, Log: true}
}

// addTeacherLatency plots the full rollouts of the sampled decisions. A mean of them all
// would mostly show how many were early rejects.
func (b *builder) addTeacherLatency(p *panel) error {
	sampled, err := b.Read("scaling_teacher_latency", "", "trucks rollouts? rollout_mean_ns? rollout_p95_ns?")
	sampled = slices.DeleteFunc(sampled, func(r record) bool { return !known(r.Number("rollouts")) || r.Number("rollouts") == 0 })
	if len(sampled) == 0 {
		return err
	}
	lines := chart.Lines{X: trucksAxis(), Y: timeAxis(), Series: slices.Concat(
		curves(groupBy(sampled, func(r record) string { return results.WithVariant("rollout_teacher, mean", r.Variant) }), "trucks", column("rollout_mean_ns")),
		curves(groupBy(sampled, func(r record) string { return results.WithVariant("95th percentile", r.Variant) }), "trucks", column("rollout_p95_ns")))}
	fewest := slices.MinFunc(sampled, func(a, b record) int { return cmp.Compare(a.Number("rollouts"), b.Number("rollouts")) })
	p.Figures = append(p.Figures, b.figure(lines, "The teacher's full rollouts, "+whole(fewest.Number("rollouts"))+" or more a size", "scaling", "teacher"))
	return err
}

func (st scalingStudy) resultGrid() *grid {
	g := newGrid("Policy", "Trucks", "Seeds", "Profit", "Profit per truck", "A truck-week", "Service rate", "Empty share", "Retention", "Against", "Share of ceiling")
	for _, policy := range st {
		for _, s := range policy.items {
			g.add(policy.key, whole(s.trucks()), printtable.Count(len(s)), s.cell("profit", printtable.Dollars), s.cell("profit_per_truck", printtable.Dollars),
				s.cell("profit_per_truck_week", printtable.Dollars),
				s.cell("service_rate", printtable.Percent), s.cell("empty_share", printtable.Percent), s.cell("retention", printtable.Retention), s[0].Text("retention_baseline"),
				s.cell("share_of_ceiling", printtable.Percent))
		}
	}
	return g.withoutBlankColumns()
}

func (st scalingStudy) ceilingGrid() *grid {
	g := newGrid("Trucks", "Certified ceiling", "Per truck")
	for _, s := range st[0].items {
		if p := s.estimate("ceiling"); known(p.Y) {
			perTruck := func(x float64) string { return printtable.Dollars(x / p.X) }
			g.add(whole(p.X), s.cell("ceiling", printtable.Dollars), s.cell("ceiling", perTruck))
		}
	}
	return g
}

func (st scalingStudy) costGrid() *grid {
	g := newGrid("Policy", "Trucks", "Tenders", "Per tender", "Per decision", "Mean peak MB")
	for _, policy := range st {
		for _, s := range policy.items {
			g.add(policy.key, whole(s.trucks()), whole(s.estimate("tenders").Y), duration(s.estimate("ns_per_tender").Y),
				duration(s.estimate("ns_per_decision").Y), whole(s.estimate("peak_rss_bytes").Y/1e6))
		}
	}
	return g.withoutBlankColumns()
}
