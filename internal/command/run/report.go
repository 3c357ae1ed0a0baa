package run

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
	"freightbid/study"
)

func (w *writer) facts() []fact {
	if !w.shard.Split() {
		return w.Facts
	}
	text := fmt.Sprintf("%s, with %d of the %d cells; fbb merge joins the shards", w.shard, w.shard.Size(w.Cells()), w.Cells())
	return append(slices.Clone(w.Facts), fact{"Shard", text, true})
}

func (w *writer) terminalSummary() string {
	var b strings.Builder
	for _, f := range w.facts() {
		if f.Brief {
			fmt.Fprintf(&b, "%s: %s\n", f.Name, printtable.Printable(f.Text))
		}
	}
	w.eachSetting(func(s int, summaries []study.Summary) {
		fmt.Fprintf(&b, "\n%s\n%s", printtable.Printable(w.caption(s, summaries[0].Runs)), printtable.Text(w.results(summaries, false)))
		b.WriteString(w.stoppages[s].Text())
	})
	return b.String() + w.footnote() + w.caveat()
}

func (w *writer) footnote() string {
	if !w.Road {
		return ""
	}
	return "\n* For each truck and week. Empty is a share of all miles. Rates leave out any warm-up and cool-down.\n"
}

// caveat warns of the intervals that rest on few seeds.
func (w *writer) caveat() string {
	for _, s := range w.summaries {
		if caveat := paired.Caveat(s.Runs); caveat != "" {
			return "\n" + printtable.Wrap(caveat) + "\n"
		}
	}
	return ""
}

func (w *writer) report() string {
	var b strings.Builder
	b.WriteString("# FreightBidBench report\n\n## Configuration\n\n")
	for _, f := range w.facts() {
		fmt.Fprintf(&b, "- %s: %s\n", f.Name, printtable.EscapeMarkdown(f.Text))
	}
	b.WriteString("\n## Policy results\n\nEach figure is a mean over the seed pairs. Retention is profit over the rollout teacher's on the\n" +
		"same tenders. The teacher is a finite, stochastic lookahead and no ceiling, so a policy can pass 100%.\n" +
		"Latency is the time inside the policy per decision. A failed accept is one that no truck could serve.\n")
	var fits [][]string
	w.eachSetting(func(s int, summaries []study.Summary) {
		first := summaries[0]
		fmt.Fprintf(&b, "\n### %s\n\n%s", printtable.EscapeMarkdown(w.caption(s, first.Runs)), printtable.Markdown(w.results(summaries, true)))
		if note := w.stoppages[s].Note(); note != nil {
			fmt.Fprintf(&b, "\n%s\n", printtable.EscapeMarkdown(strings.Join(note, " ")))
		}
		fits = append(fits, []string{w.name(s), printtable.Percent(first.Agreement), printtable.Dollars(first.MAE), printtable.Dollars(first.P90AbsError)})
	})
	b.WriteString(w.footnote() + w.caveat())
	if w.has(policy.UsesSurrogate) {
		b.WriteString("\n## Offline label fit\n\nThe surrogate against the teacher, on the first tenders of each scored stream.\n\n")
		b.WriteString(printtable.Markdown([]string{"Scenario", "Agreement", "Mean absolute error", "90th percentile"}, fits))
	}
	b.WriteString("\nFreightBidBench is by A. Chandrasekaran (arXiv:2607.07343). Its network is calibrated from the\n" +
		"Freight Analysis Framework (FAF) and USDA AMS truck rates.\n")
	return b.String()
}

// eachSetting visits the settings that have results, in the order they were given.
func (w *writer) eachSetting(visit func(setting int, summaries []study.Summary)) {
	for i := range w.Settings {
		summaries := slices.DeleteFunc(slices.Clone(w.summaries), func(s study.Summary) bool { return s.Model != i })
		if len(summaries) > 0 {
			visit(i, summaries)
		}
	}
}

// name tells a setting from the run's others.
func (l *Layout) name(setting int) string {
	return results.WithVariant(l.Settings[setting].Key, l.Variant(setting))
}

func (w *writer) caption(setting, runs int) string {
	s := &w.Settings[setting]
	demand := fmt.Sprintf("%s tenders an hour for %s h", strconv.FormatFloat(s.LoadsPerHour, 'g', 6, 64), printtable.Count(s.HorizonHours))
	if w.OwnLoadIDs {
		demand = "replayed tenders"
	}
	return fmt.Sprintf("%s: %s, %s, %s", w.name(setting), printtable.Counted(w.trucks[setting], "truck"), demand, printtable.Counted(runs, "seed pair"))
}

func (w *writer) results(summaries []study.Summary, wide bool) (header []string, rows [][]string) {
	if w.Road {
		return w.carrierResults(summaries)
	}
	header = []string{"Policy", "Profit", "±95%", "Retention", "Latency", "Rollouts"}
	if wide {
		header = append(header, "p95 latency", "Served", "Failed accepts", "Rest hours")
	}
	for _, s := range summaries {
		row := []string{
			w.label(s.Entry), printtable.Dollars(float64(s.Profit)), printtable.Dollars(float64(onlyIf(s.Runs > 1, s.ProfitHalfWidth))),
			printtable.Retention(s.Retention), printtable.Duration(s.Latency), printtable.Percent(s.RolloutShare),
			printtable.Duration(s.P95Latency), printtable.Number(s.Accepted, 1), printtable.Number(s.NoTruck+s.Infeasible, 1),
			printtable.Number(s.RestHours, 0),
		}
		row = row[:len(header)]
		if w.HasDeadline {
			row = append(row, printtable.Percent(s.ShareOverDeadline))
		}
		rows = append(rows, row)
	}
	if w.HasDeadline {
		header = append(header, "Over deadline")
	}
	if w.OwnLoadIDs && !wide {
		for i, s := range summaries {
			rows[i] = append(rows[i], printtable.Percent(s.ServiceRate))
		}
		header = append(header, "Served")
	}
	return header, rows
}

// carrierResults gives the rates that a carrier reads.
func (w *writer) carrierResults(summaries []study.Summary) (header []string, rows [][]string) {
	for _, s := range summaries {
		rows = append(rows, []string{
			w.label(s.Entry), printtable.Dollars(float64(s.Profit)), printtable.Dollars(float64(onlyIf(s.Runs > 1, s.ProfitHalfWidth))),
			printtable.Percent(s.ServiceRate), printtable.Percent(s.EmptyShare), printtable.Number(s.MilesPerTruckWeek, 0),
			printtable.Dollars(s.RevenuePerTruckWeek), printtable.Dollars(s.ProfitPerTruckWeek), printtable.Retention(s.Retention), printtable.Duration(s.Latency),
		})
	}
	return printtable.WithoutBlankColumns([]string{"Policy", "Profit", "±95%", "Served", "Empty", "Miles*", "Revenue*", "Profit*", "Retention", "Latency"}, rows)
}

// label names an entry, with κ only where it is not the paper's throughout.
func (l *Layout) label(e study.Entry) string {
	label := e.Policy
	if e.Traits.Has(policy.ByBand) {
		label += " β=$" + strconv.FormatFloat(float64(e.Band), 'f', -1, 64)
		if slices.ContainsFunc(l.Entries, func(e study.Entry) bool {
			return e.Traits.Has(policy.ByBand) && e.ScarcityThreshold != policy.DefaultScarcityThreshold
		}) {
			label += fmt.Sprintf(" κ=%d", e.ScarcityThreshold)
		}
	}
	if e.Traits.Has(policy.ByBudget) {
		label += fmt.Sprintf(" budget=%d", e.Budget)
	}
	return label
}
