package scale

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/bench"
	"freightbid/internal/command/latency"
	"freightbid/internal/command/run"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// text lays the results out for a terminal.
func (r *found) text() string {
	var b strings.Builder
	for _, line := range r.Heading {
		b.WriteString(printtable.Printable(line) + "\n")
	}
	if r.shard.Split() {
		fmt.Fprintf(&b, "Shard: %s, with %d of the %d cells; fbb merge joins the shards\n", r.shard, r.shard.Size(r.Cells()), r.Cells())
	}
	if len(r.series) == 0 {
		return b.String()
	}
	b.WriteString("\n" + r.policyTable())
	if first := r.series[0][0]; first.Counted.Tenders < first.Seen {
		b.WriteString("Profit is the whole episode's. A truck-week, Served and Empty leave out the warm-up and cool-down.\n")
	}
	for _, sentence := range r.findings() {
		b.WriteString(printtable.Wrap(sentence) + "\n")
	}
	var teacher []bench.Latency
	for _, t := range r.teacher {
		teacher = append(teacher, t.Latency)
	}
	for _, table := range []string{r.ceilingTable(), latency.Text(teacher)} {
		if table != "" {
			b.WriteString("\n" + table)
		}
	}
	notes := r.Notes
	if caveat := paired.Caveat(len(r.series[0])); caveat != "" {
		notes = append(slices.Clone(notes), caveat)
	}
	for _, note := range notes {
		b.WriteString("\n" + printtable.Wrap("Note: "+note) + "\n")
	}
	return b.String() + r.stoppages().Text()
}

func (r *found) stoppages() *run.Stoppages {
	stoppages := new(run.Stoppages)
	for _, row := range slices.Concat(r.series...) {
		stoppages.Add(row.Policy+" with "+printtable.Counted(row.Trucks, "truck"), row.Trucks, row.Stopped)
	}
	return stoppages
}

func (r *found) policyTable() string {
	header := []string{"Trucks", "Variant", "Policy", "Profit", "Per truck", "±95%", "A truck-week", "Served", "Empty", "Retention", "Of ceiling", "Per tender", "Episode", "Peak MB"}
	var lines [][]string
	for _, s := range r.series {
		perTruck, halfWidth := s.estimate((*row).profitPerTruck)
		peak := slices.MaxFunc(s, func(a, b row) int { return cmp.Compare(a.Memory, b.Memory) }).Memory
		lines = append(lines, []string{
			printtable.Count(s[0].Trucks), r.Variant(s[0].setting), s[0].Policy, printtable.Dollars(s.mean((*row).profit)), printtable.Dollars(perTruck), printtable.Dollars(halfWidth),
			printtable.Dollars(s.mean(func(r *row) float64 { return float64(r.Counted.ProfitPerTruckWeek()) })),
			printtable.Percent(s.mean((*row).serviceRate)), printtable.Percent(s.mean(func(r *row) float64 { return r.Counted.EmptyShare() })),
			printtable.Retention(s.mean((*row).retention)), printtable.Percent(s.mean((*row).shareOfCeiling)),
			printtable.Duration(s.mean((*row).nsPerTender)), printtable.Duration(s.mean(func(r *row) float64 { return float64(r.Elapsed) })),
			printtable.Count(peak / 1e6),
		})
	}
	return printtable.Text(printtable.WithoutBlankColumns(header, lines))
}

func (r *found) ceilingTable() string {
	var lines [][]string
	for _, s := range r.series {
		if bound, halfWidth := s.estimate((*row).ceilingPerTruck); s[0].Policy == r.Policies[0] && !math.IsNaN(bound) {
			lines = append(lines, []string{
				printtable.Count(s[0].Trucks), r.Variant(s[0].setting), printtable.Dollars(bound), printtable.Dollars(halfWidth),
				printtable.Duration(1e9 * s.mean(ceilingSeconds)),
			})
		}
	}
	if lines == nil {
		return ""
	}
	return printtable.Text(printtable.WithoutBlankColumns([]string{"Trucks", "Variant", "Ceiling per truck", "±95%", "Time"}, lines))
}

// findings says what retention is against, and which sizes are best if that is the question.
func (r *found) findings() []string {
	var points []results.SizePoint
	for _, s := range r.series {
		p := results.SizePoint{Curve: results.WithVariant(s[0].Policy, r.Variant(s[0].setting)), Trucks: s[0].Trucks, Baseline: s[0].Baseline, Profits: map[int64]float64{}}
		for _, row := range s {
			p.Profits[int64(row.evalSeed)] = float64(row.Counted.Profit)
		}
		points = append(points, p)
	}
	if !r.Choosing || r.shard.Split() {
		return results.Baselines(points)
	}
	return append(results.Baselines(points), results.BestSizes(points)...)
}
