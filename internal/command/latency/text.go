package latency

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"freightbid/bench"
	"freightbid/internal/host/processor"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// Text lays out the results. It names the machine, so that it can be pasted into a report.
func (r *Results) Text() string {
	var kernels []string
	for _, row := range r.rows {
		if name := fmt.Sprintf("%s (value net: %s)", row.Kernel, policy.ValueNetKernel(row.Kernel)); !slices.Contains(kernels, name) {
			kernels = append(kernels, name)
		}
	}
	return fmt.Sprintf("Build: %s\nCPU: %s\nCores: %s\nKernels: %s\n", r.build, printtable.Printable(processor.Describe()),
		processor.SystemCores(), strings.Join(kernels, ", ")) + r.profitText() + "\n" + timesText(r.rows) + r.phaseText() + warnings(r.rows)
}

// Text lays out rows of the latency table, or returns nothing for none.
func Text(rows []bench.Latency) string {
	if len(rows) == 0 {
		return ""
	}
	return timesText(rows) + warnings(rows)
}

func effortText(e bench.Effort) string { return results.Effort(e).String() }

func table(header []string, lines [][]string) string {
	return printtable.Text(printtable.WithoutBlankColumns(header, lines))
}

func timesText(rows []bench.Latency) string {
	var lines [][]string
	for _, r := range rows {
		add := func(which string, s bench.Spread, more ...string) {
			if s.Count == 0 {
				return
			}
			line := []string{r.Policy, effortText(r.Effort), printtable.Count(r.Trucks), r.Kernel.String(), strconv.Itoa(r.Workers), which, printtable.Count(s.Count)}
			for _, ns := range []float64{s.Mean, s.P50, s.P95, s.P99, s.Max} {
				line = append(line, printtable.Duration(ns))
			}
			lines = append(lines, append(line, more...))
		}
		add("all", r.All, printtable.Number(r.Allocations, 2))
		add(results.Rollouts, r.Rollouts)
		add(results.EarlyRejects, r.EarlyRejects)
	}
	text := fmt.Sprintf("The clock steps by %s; times under 20 steps are sharpened by repeating the decision.\n", printtable.Duration(rows[0].ClockStep))
	if slices.ContainsFunc(rows, func(r bench.Latency) bool { return r.All.Count > 0 && math.IsNaN(r.All.P50) }) {
		text = fmt.Sprintf("The clock steps by %s, too much for percentiles under 20 steps. The means are noisy but unbiased.\n", printtable.Duration(rows[0].ClockStep))
	}
	if sampled := policiesWhere(rows, func(r *bench.Latency) bool { return r.Sampled }); sampled != nil {
		text += printtable.Wrap(results.SampledNote(sampled)) + "\n"
	}
	header := []string{"Policy", "Effort", "Trucks", "Kernel", "Workers", "Decisions", "Count", "Mean", "p50", "p95", "p99", "Max", "Allocs"}
	return text + "\n" + table(header, lines)
}

func policiesWhere(rows []bench.Latency, holds func(*bench.Latency) bool) (policies []string) {
	for i := range rows {
		if holds(&rows[i]) && !slices.Contains(policies, rows[i].Policy) {
			policies = append(policies, rows[i].Policy)
		}
	}
	return policies
}

func (r *Results) phaseText() string {
	if len(r.phases) == 0 {
		return ""
	}
	var lines [][]string
	for _, p := range r.phases {
		lines = append(lines, []string{
			p.kernel.String(), effortText(p.effort), p.name, printtable.Duration(p.perRollout), printtable.Duration(p.perTask), printtable.Percent(p.share),
		})
	}
	return "\nThe teacher's full rollouts, on one thread:\n\n" +
		printtable.Text([]string{"Kernel", "Effort", "Phase", "Per rollout", "Per assignment", "Share"}, lines)
}

// contenders returns the quickest row of each policy and effort that has a profit, by
// rising 99th percentile.
func (r *Results) contenders() (rows []bench.Latency) {
	sorted := slices.SortedStableFunc(slices.Values(r.rows), func(a, b bench.Latency) int {
		return cmp.Or(cmp.Compare(a.All.P99, b.All.P99), cmp.Compare(a.All.Mean, b.All.Mean))
	})
	for _, row := range sorted {
		same := func(other bench.Latency) bool { return other.Policy == row.Policy && other.Effort == row.Effort }
		if len(row.Detail.Profits) > 0 && !slices.ContainsFunc(rows, same) {
			rows = append(rows, row)
		}
	}
	return rows
}

// profitText answers what the best policy within a latency is.
func (r *Results) profitText() string {
	note := ""
	if lacking := policiesWhere(r.rows, func(row *bench.Latency) bool { return row.Sampled && len(row.Detail.Profits) == 0 }); lacking != nil {
		note = printtable.Wrap("There is no profit for "+strings.Join(lacking, " or ")+" unless --seed-count has it play whole episodes too.") + "\n"
	}
	rows := r.contenders()
	if len(rows) == 0 {
		return "\n" + note
	}
	richest := r.richest()
	var lines [][]string
	best, seeds := math.Inf(-1), len(richest.Detail.Profits)
	for _, row := range rows {
		var gap, halfWidth, mark string
		if mean, half := lessTheBest(&row, richest); !math.IsNaN(mean) {
			gap, halfWidth = printtable.Dollars(mean), printtable.Dollars(half)
		}
		if profit := meanProfit(&row); profit > best {
			best, mark = profit, "yes"
		}
		seeds = min(seeds, len(row.Detail.Profits))
		lines = append(lines, []string{
			row.Policy, effortText(row.Effort), row.Kernel.String(), strconv.Itoa(row.Workers), printtable.Duration(row.All.Mean), printtable.Duration(row.All.P99),
			printtable.Percent(shareOverDeadline(&row)), printtable.Dollars(meanProfit(&row)), gap, halfWidth, mark,
		})
	}
	if caveat := paired.Caveat(seeds); caveat != "" && len(rows) > 1 {
		note += printtable.Wrap(caveat) + "\n"
	}
	header := []string{"Policy", "Effort", "Kernel", "Workers", "Mean", "p99", "Over deadline", "Profit", "Less the best", "±95%", "Best so far"}
	return fmt.Sprintf("\nProfit over %s, by rising p99. The best that you can afford is the last \"yes\" within your time.\n\n%s%s",
		printtable.Counted(seeds, "seed"), table(header, lines), note)
}

func warnings(rows []bench.Latency) string {
	var shares []float64
	for _, r := range rows {
		shares = append(shares, r.Interrupted)
	}
	if warning := results.BusyWarning(shares); warning != "" {
		return "\n" + printtable.Wrap("Warning: "+warning) + "\n"
	}
	return ""
}
