package report

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/report/chart"
	"freightbid/internal/tabular/printtable"
)

// byPolicy groups by policy, and by scenario too if there are several.
func byPolicy(rows []record) []group[record] {
	if len(groupByText(rows, "scenario")) == 1 {
		return groupByText(rows, "policy")
	}
	return groupBy(rows, func(r record) string { return r.text("policy") + ", " + r.text("scenario") })
}

func (b *builder) addScaling() error {
	rows, err := b.read("scaling", wanted{"policy scenario?", "trucks tenders? ns_per_tender profit_per_truck peak_rss_bytes?"})
	if err != nil || len(rows) == 0 {
		return err
	}
	policies := byPolicy(rows)
	x, time := chart.Axis{Label: "Trucks (log scale)", Log: true}, chart.Axis{Label: "Time (log scale)", Unit: chart.Nanoseconds, Log: true}
	plot := func(title, name string, y chart.Axis) figure {
		return b.figure(chart.Lines{X: x, Y: y, Series: curves(policies, "trucks", column(name))}, title, "scaling", name)
	}
	figures := []figure{
		plot("Time per tender", "ns_per_tender", time),
		plot("Profit per truck", "profit_per_truck", chart.Axis{Label: "Profit", Unit: chart.Dollars}),
	}
	if rows[0].number("peak_rss_bytes") > 0 {
		figures = append(figures, plot("Peak memory", "peak_rss_bytes", chart.Axis{Label: "Resident memory", Unit: chart.Bytes, Zero: true}))
	}
	g := newGrid("Policy", "Trucks", "Tenders", "Per tender", "Profit per truck", "Peak MB")
	for _, policy := range policies {
		for _, r := range policy.items {
			g.add(policy.key, whole(r.number("trucks")), whole(r.number("tenders")), duration(r.number("ns_per_tender")),
				printtable.Dollars(r.number("profit_per_truck")), whole(r.number("peak_rss_bytes")/1e6))
		}
	}
	s := b.section("Scaling", "Cost and profit as the fleet grows, and its stream of tenders with it.")
	s.add(panel{Figures: figures})
	details := panel{Tables: []*grid{b.table(g.withoutBlankColumns(), "scaling")}}
	sampled, err := b.read("scaling_teacher_latency", wanted{numbers: "trucks mean_ns p95_ns"})
	if len(sampled) > 0 {
		lines := chart.Lines{X: x, Y: time, Series: slices.Concat(
			curves([]group[record]{{"mean", sampled}}, "trucks", column("mean_ns")),
			curves([]group[record]{{"95th percentile", sampled}}, "trucks", column("p95_ns")))}
		details.Figures = []figure{b.figure(lines, "The teacher's time to decide", "scaling", "teacher")}
	}
	s.add(details)
	return err
}

func (b *builder) addLatency() error {
	rows, err := b.read("latency", wanted{"policy kernel scenario?", "workers decisions? mean_ns p50_ns p95_ns p99_ns max_ns?"})
	s := b.section("Latency", "Time inside the policy for one decision, by kernel and number of workers.")
	axis := func(label string) chart.Axis { return chart.Axis{Label: label, Unit: chart.Nanoseconds, Zero: true} }
	for _, policy := range byPolicy(rows) {
		means := chart.Lines{
			X: chart.Axis{Label: "Workers", Whole: true}, Y: axis("Mean time to decide"),
			Series: curves(groupByText(policy.items, "kernel"), "workers", column("mean_ns")),
		}
		tails := chart.Rows{X: axis("Median to 99th percentile; dot at 95th")}
		g := newGrid("Kernel", "Workers", "Mean", "Median", "95%", "99%", "Longest", "Decisions")
		for _, r := range policy.items {
			tails.Rows = append(tails.Rows, chart.Row{
				Name:  fmt.Sprintf("%s, %s", r.text("kernel"), counted(int(r.number("workers")), "worker")),
				Value: r.number("p95_ns"), Low: r.number("p50_ns"), High: r.number("p99_ns"),
			})
			cells := []string{r.text("kernel"), whole(r.number("workers"))}
			for name := range strings.FieldsSeq("mean_ns p50_ns p95_ns p99_ns max_ns") {
				cells = append(cells, duration(r.number(name)))
			}
			g.add(append(cells, whole(r.number("decisions")))...)
		}
		s.add(panel{
			Figures: []figure{b.figure(means, "Mean: "+policy.key, "latency", policy.key), b.figure(tails, "Percentiles: "+policy.key, "percentiles", policy.key)},
			Tables:  []*grid{b.table(g.withoutBlankColumns(), "latency", policy.key)},
		})
	}
	return err
}
