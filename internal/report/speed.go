package report

import (
	"fmt"
	"strings"

	"freightbid/internal/report/chart"
)

// byPolicy groups by policy, and by scenario too if there are several.
func byPolicy(rows []record) []group[record] {
	if len(groupByText(rows, "scenario")) == 1 {
		return groupByText(rows, "policy")
	}
	return groupBy(rows, func(r record) string { return r.text("policy") + ", " + r.text("scenario") })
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
