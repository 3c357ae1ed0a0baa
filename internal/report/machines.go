package report

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// openOthers sorts the folders after the first into ceilings and a folder of times.
func (b *builder) openOthers() error {
	for _, dir := range b.options.Others {
		s, err := openSource(dir)
		switch {
		case err != nil:
			return err
		case !results.HasTimes(s.Folder):
			b.ceilingFolders = append(b.ceilingFolders, s)
		case !results.HasTimes(b.Folder):
			return fault.Inputf("%s is a folder of fbb latency or fbb scale, which can only be set beside another such; %s is not one", dir, b.Dir)
		case b.rival != nil:
			return fault.Inputf("%s is a third folder of times; a report compares two", dir)
		default:
			b.rival = s
		}
	}
	return nil
}

// addComparison sets the folder's times beside another's.
func (b *builder) addComparison() error {
	if b.rival == nil {
		return nil
	}
	c, err := results.CompareTimes(b.Folder, b.rival.Folder)
	if err != nil {
		return err
	}
	b.Warnings = append(b.Warnings, c.Warnings...)
	meaning := "A ratio above 1 means that B is faster. "
	if conflict := b.conflict(b.rival); conflict != "" {
		b.warnf("%s did not time the same problem: %s.", b.rival.Dir, conflict)
		meaning = "They have different settings, so a ratio compares those, and says nothing of the machines or builds. "
	}
	sameSeeds := b.manifestText("eval_seed") == b.rival.manifestText("eval_seed")
	s := b.section("Comparison", "Two folders' times for the same policy, effort and fleet. "+meaning+
		"The sections below are of A alone.")
	s.add(panel{Note: lacking("A", c.OnlyA) + lacking("B", c.OnlyB), Tables: []*grid{b.table(machineGrid(b.source, b.rival), "machines")}})
	for _, kind := range groupBy(c.Pairs, func(p results.TimePair) string { return p.TimesA.Kind }) {
		p := panel{Heading: "Times of " + kind.key, Tables: []*grid{b.table(pairGrid(kind.items, sameSeeds), "comparison", kind.key)}}
		for _, policy := range groupBy(kind.items, func(p results.TimePair) string { return p.A.Policy }) {
			p.Figures = append(p.Figures, b.figure(ratioChart(policy.items), policy.key, "comparison", kind.key, policy.key))
		}
		s.add(p)
	}
	return nil
}

func lacking(side string, names []string) string {
	const most = 6
	if len(names) > most {
		names = append(slices.Clone(names[:most]), fmt.Sprintf("and %d more", len(names)-most))
	}
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("Only in %s: %s. ", side, strings.Join(names, "; "))
}

func machineGrid(a, b *source) *grid {
	g := newGrid("", "A", "B")
	g.add("Folder", a.Dir, b.Dir)
	add := func(name string, value func(*source) string) {
		if x, y := value(a), value(b); x+y != "" {
			g.add(name, x, y)
		}
	}
	text := func(keys ...string) func(*source) string {
		return func(s *source) string { return s.manifestText(keys...) }
	}
	add("CPU", text("cpu", "name"))
	add("Cores", (*source).cores)
	add("Clock step", (*source).clockStep)
	add("System", func(s *source) string {
		return strings.TrimSpace(s.manifestText("build", "os") + " " + s.manifestText("build", "arch"))
	})
	add("Go", text("go"))
	add("Revision", func(s *source) string { return fmt.Sprintf("%.12s", s.manifestText("build", "revision")) })
	add("Build tags", text("build", "tags"))
	add("Network", text("network"))
	add("Mode", func(s *source) string { return s.Mode() })
	add("First seed", text("eval_seed"))
	add("Beyond the benchmark", (*source).departures)
	return g
}

func ratioChart(pairs []results.TimePair) chart.Rows {
	c := chart.Rows{X: chart.Axis{Label: "A's mean time over B's (log scale)", Log: true}, Guide: "as fast", GuideAt: 1}
	names := namesByDifference(pairs,
		func(p results.TimePair) string { return p.Kernels() },
		func(p results.TimePair) string { return printtable.Counted(p.A.Trucks, "truck") },
		func(p results.TimePair) string { return p.A.Effort.String() },
		func(p results.TimePair) string { return "workers " + p.Workers() })
	for i, p := range pairs {
		c.Rows = append(c.Rows, chart.Row{Name: names[i], Value: p.Ratio()})
	}
	return c
}

func pairGrid(pairs []results.TimePair, sameSeeds bool) *grid {
	g := newGrid("Policy", "Trucks", "Kernel", "Workers", "Mean A", "Mean B", "A / B", "Median A", "Median B", "99% A", "99% B", "Profit, B − A")
	for _, p := range pairs {
		gain := ""
		if kind := p.TimesA.Kind; (kind == results.AllDecisions || kind == results.Tenders) && sameSeeds && p.A.Episodes == p.B.Episodes {
			gain = signedDollars(p.B.Profit - p.A.Profit)
		}
		g.Rows = append(g.Rows, gridRow{Marked: results.Busy(p.A.Interrupted) || results.Busy(p.B.Interrupted), Cells: []string{
			p.A.String(), printtable.Count(p.A.Trucks), p.Kernels(), p.Workers(), duration(p.TimesA.Mean), duration(p.TimesB.Mean),
			printtable.Number(p.Ratio(), 2), duration(p.TimesA.P50), duration(p.TimesB.P50),
			duration(p.TimesA.P99), duration(p.TimesB.P99), gain,
		}})
	}
	return g.withoutBlankColumns()
}
