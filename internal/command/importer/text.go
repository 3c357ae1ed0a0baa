package importer

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"freightbid/internal/carrier"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// Text says what was matched, set aside and assumed, and how practice compares with the log.
func (im *Import) Text() string {
	var out strings.Builder
	paragraph := func(format string, args ...any) {
		fmt.Fprintf(&out, "%s\n", printtable.Wrap(fmt.Sprintf(format, args...)))
	}
	kept, rejects := len(im.log.loads), im.log.rejects
	paragraph("%s has %s: %s kept, and %s set aside.", im.path, count(kept+len(rejects), "row"), count(kept, "tender"), count(len(rejects), "row"))
	if im.holdsOut() {
		paragraph("Fitted to %s. Held out, for scoring: %s.", im.fitted.describe(), im.scored.describe())
	} else {
		paragraph("Fitted to all %s.", im.fitted.describe())
	}
	if im.later != nil {
		paragraph("The folder %q scores policies that learn on the last %s, and is fitted to the others.", LaterFolder, im.later.scored.describe())
	}

	header, rows := []string{"Column", "Read from"}, im.columns.rows()
	if slices.ContainsFunc(rows, func(row []string) bool { return len(row) > len(header) }) {
		header = append(header, "Passed over")
	}
	out.WriteString("\n" + printtable.Text(header, rows))
	if unused := im.columns.unused(); len(unused) > 0 {
		paragraph("Not used: %s.", quoteAll(im.columns.labels(unused...)))
	}
	paragraph("--column NAME=HEADER changes a match.")
	if len(rejects) > 0 {
		fmt.Fprintf(&out, "\nSet aside, and listed in %s:\n", rejectsTable)
		for _, c := range countReasons(rejects) {
			out.WriteString(bullet(fmt.Sprintf("%s: %s. In row %d, %s.", count(c.rows, "row"), c.first.reason, c.first.row, strings.TrimSuffix(c.first.detail, "?"))))
		}
	}
	out.WriteString("\nAssumed:\n")
	for _, assumption := range im.assumptions {
		out.WriteString(bullet(assumption))
	}
	out.WriteString("\n" + printtable.Text(im.comparison[0], im.comparison[1:]))
	out.WriteString("Three figures are the 10th, 50th and 90th percentiles.\n")
	if im.history != nil {
		const mostListed = 5
		for _, a := range im.history.Answers(mostListed) {
			out.WriteString("\n" + a.Question + "\n")
			paragraph("%s", a.Finding)
			out.WriteString(printtable.Text(a.Header, a.Rows))
		}
	}
	return out.String()
}

func bullet(text string) string {
	return "- " + strings.ReplaceAll(printtable.Wrap(text), "\n", "\n  ") + "\n"
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return printtable.Count(n) + " " + noun
}

func (p *part) describe() string {
	text := count(len(p.loads), "load") + " in " + count((p.hours+day/2)/day, "day")
	if first := &p.loads[0]; first.style != inHours {
		text += " from " + p.log.date(first).Format("Monday "+time.DateOnly)
	}
	return text
}

func (m *mapping) rows() (rows [][]string) {
	for f := range fieldCount {
		if f == surcharge && len(m.charges) > 0 {
			rows = append(rows, []string{f.String(), strings.Join(m.labels(m.charges...), " + ")})
		} else if m.has(f) {
			row := append([]string{f.String()}, m.labels(m.at[f])...)
			if len(m.rivals[f]) > 0 {
				row = append(row, strings.Join(m.labels(m.rivals[f]...), ", "))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// Manifest returns the manifest's fields about the import.
func (im *Import) Manifest() folder.Object {
	var columns folder.Object
	for _, row := range im.columns.rows() {
		columns = append(columns, folder.Field{Key: row[0], Value: row[1]})
	}
	fields := folder.Object{
		{Key: "columns", Value: columns}, {Key: "unused_columns", Value: im.columns.labels(im.columns.unused()...)},
		{Key: "log_date_order", Value: im.dateOrder}, {Key: "assumptions", Value: im.assumptions}, {Key: "warnings", Value: append([]string{}, im.Warnings...)},
	}
	if im.history != nil {
		const mostListed = 15
		fields = append(fields, folder.Field{Key: carrier.AnswersKey, Value: im.history.Answers(mostListed)})
	}
	if im.scored.loads[0].style != inHours {
		fields = append(fields, folder.Field{Key: "hour_zero", Value: im.scored.hourZero()}, folder.Field{Key: "fitted_hour_zero", Value: im.fitted.hourZero()})
	}
	return fields
}

// policies are those worth a first comparison. The exact teacher is too slow on a large fleet.
func (im *Import) policies() []string {
	switch {
	case im.road && im.holdsOut():
		return []string{policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.ValuePolicy}
	case im.road: // the others would be scored on the loads that they were fitted to
		return []string{policy.AcceptAllFeasible, policy.MyopicMargin}
	}
	teacher := policy.RolloutTeacher
	if im.scenario.FleetSize > policy.DefaultSampleTrucks {
		teacher = policy.SampledTeacher
	}
	return []string{policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, teacher, policy.ValuePolicy}
}

// NextCommand returns the words of a command that compares policies on the import in dir.
// Those that learn play only where some loads are held out.
func (im *Import) NextCommand(dir string) []string {
	if im.later != nil {
		return im.later.NextCommand(filepath.Join(dir, LaterFolder))
	}
	words := []string{"fbb", "run", "--imported", dir}
	if im.road {
		return words
	} else if !im.holdsOut() {
		return append(words, "--seed-count", "10", "--policies", policy.AcceptAllFeasible+","+policy.MyopicMargin)
	}
	// The teacher's own rate and length are the benchmark's. Here it is to look as far
	// as a load holds a truck, at the scenario's rate, which it follows by itself only below 1.
	const fewestHours, mostHours, mostRate = 18, week, 100_000
	total := 0.0
	for _, t := range im.fitted.tenders() {
		total += truckHours(t)
	}
	hours := min(max(math.Round(total/float64(len(im.fitted.loads))), fewestHours), mostHours)
	plain := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return append(words, "--seed-count", "10", "--policies", strings.Join(im.policies(), ","),
		"--rollout-rate", plain(min(max(im.scenario.LoadsPerHour, 1), mostRate)), "--rollout-hours", plain(hours))
}
