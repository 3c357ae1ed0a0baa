package scale

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/command/latency"
	"freightbid/internal/command/run"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/tabular/printtable"
)

// text lays the results out for a terminal.
func (r *results) text() string {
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
	for _, sentence := range slices.Concat(r.baselines(), r.bestSizes()) {
		b.WriteString(printtable.Wrap(sentence) + "\n")
	}
	for _, table := range []string{r.ceilingTable(), latency.Text(r.teacher)} {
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

func (r *results) stoppages() *run.Stoppages {
	stoppages := new(run.Stoppages)
	for _, row := range slices.Concat(r.series...) {
		stoppages.Add(row.Policy+" with "+printtable.Counted(row.Trucks, "truck"), row.Trucks, row.Stopped)
	}
	return stoppages
}

func (r *results) policyTable() string {
	header := []string{"Trucks", "Policy", "Profit", "Per truck", "±95%", "Served", "Retention", "Of ceiling", "Per tender", "Episode", "Peak MB"}
	var lines [][]string
	for _, s := range r.series {
		perTruck, halfWidth := s.estimate((*row).profitPerTruck)
		peak := slices.MaxFunc(s, func(a, b row) int { return cmp.Compare(a.PeakRSS, b.PeakRSS) }).PeakRSS
		lines = append(lines, []string{
			printtable.Count(s[0].Trucks), s[0].Policy, printtable.Dollars(s.mean((*row).profit)), printtable.Dollars(perTruck), printtable.Dollars(halfWidth),
			printtable.Percent(s.mean((*row).serviceRate)), printtable.Percent(s.mean((*row).retention)), printtable.Percent(s.mean((*row).shareOfCeiling)),
			printtable.Duration(s.mean((*row).nsPerTender)), printtable.Duration(s.mean(func(r *row) float64 { return float64(r.Elapsed) })),
			printtable.Count(peak / 1e6),
		})
	}
	return printtable.Text(withoutEmptyColumns(header, lines))
}

func (r *results) ceilingTable() string {
	var lines [][]string
	for _, s := range r.series {
		if bound, halfWidth := s.estimate((*row).ceilingPerTruck); s[0].Policy == r.Policies[0] && !math.IsNaN(bound) {
			lines = append(lines, []string{
				printtable.Count(s[0].Trucks), printtable.Dollars(bound), printtable.Dollars(halfWidth),
				printtable.Duration(1e9 * s.mean(ceilingSeconds)),
			})
		}
	}
	if lines == nil {
		return ""
	}
	return printtable.Text(withoutEmptyColumns([]string{"Trucks", "Ceiling per truck", "±95%", "Time"}, lines))
}

func withoutEmptyColumns(header []string, lines [][]string) ([]string, [][]string) {
	for column := len(header) - 1; column >= 0; column-- {
		if !slices.ContainsFunc(lines, func(line []string) bool { return line[column] != printtable.Missing }) {
			header = slices.Delete(header, column, column+1)
			for i := range lines {
				lines[i] = slices.Delete(lines[i], column, column+1)
			}
		}
	}
	return header, lines
}

// baselines says what retention is against, if it is against anything.
func (l *layout) baselines() []string {
	var spans []string
	for from := 0; from < len(l.Sizes); {
		first, to := l.Sizes[from], from
		for to+1 < len(l.Sizes) && l.Sizes[to+1].Baseline == first.Baseline {
			to++
		}
		sizes := printtable.Counted(l.Sizes[to].Trucks, "truck")
		if to > from {
			sizes = printtable.Count(first.Trucks) + " to " + sizes
		}
		if from = to + 1; first.Baseline != "" {
			spans = append(spans, first.Baseline+" with "+sizes)
		}
	}
	if spans == nil {
		return nil
	}
	return []string{"Retention is against " + strings.Join(spans, ", and ") + "."}
}

// bestSizes names each policy's most profitable fleet, where that is the question.
func (r *results) bestSizes() (sentences []string) {
	if !r.Choosing || r.shard.Split() || len(r.Sizes) < 2 {
		return nil
	}
	for _, policy := range r.Policies {
		own := slices.DeleteFunc(slices.Clone(r.series), func(s series) bool { return s[0].Policy != policy })
		best := slices.MaxFunc(own, func(a, b series) int { return cmp.Compare(a.mean((*row).profit), b.mean((*row).profit)) })
		sentence := fmt.Sprintf("%s earns most with %s", policy, printtable.Counted(best[0].Trucks, "truck"))
		switch best[0].Trucks {
		case r.Sizes[0].Trucks:
			sentence += ", the fewest tried"
		case r.Sizes[len(r.Sizes)-1].Trucks:
			sentence += ", the most tried"
		}
		sentences = append(sentences, sentence+".")
	}
	return sentences
}
