package run

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/study"
)

// A layout alone is the [View] of "fbb run": the benchmark's tables and its report.

// Grid implements [View].
func (l *Layout) Grid() *Layout { return l }

// Tables implements [View].
func (l *Layout) Tables() []string {
	return []string{l.runSchema().Name, l.fitSchema().Name, l.summarySchema().Name, l.frontierSchema().Name}
}

// writer gathers what the summaries need.
type writer struct {
	*Layout
	shard     journal.Shard
	summaries []study.Summary
	trucks    []int       // by setting, in its first cell
	stoppages []Stoppages // by setting
}

// Write implements [View].
func (l *Layout) Write(ctx context.Context, cells *Cells, out *folder.Folder) (string, error) {
	w := writer{Layout: l, shard: cells.Shard, trucks: make([]int, len(l.Settings)), stoppages: make([]Stoppages, len(l.Settings))}
	if err := w.writeRuns(ctx, cells, out); err != nil {
		return "", err
	}
	setting := func(s *study.Summary) int { return s.Model }
	frontier := slices.DeleteFunc(slices.Clone(w.summaries), func(s study.Summary) bool { return !onFrontier(s.Entry) })
	w.eachSetting(func(i int, _ []study.Summary) {
		if note := w.stoppages[i].Note(); note != nil {
			out.Warn(w.name(i) + ": " + strings.Join(note, " "))
		}
	})
	return w.terminalSummary(), errors.Join(
		folder.WriteTable(out, "policy_summary", WithVaried(l, l.summarySchema(), setting), w.summaries),
		folder.WriteTable(out, "frontier_summary", WithVaried(l, l.frontierSchema(), setting), frontier),
		out.WriteFile("report", "freightbidbench_report.md", []byte(w.report())))
}

func (w *writer) writeRuns(ctx context.Context, cells *Cells, out *folder.Folder) error {
	runs, err := folder.CreateTable(out, "policy_runs", WithVaried(w.Layout, w.runSchema(), func(r *runRow) int { return r.cell.Model }))
	if err != nil {
		return err
	}
	defer runs.Abort()
	fits, err := folder.CreateTable(out, "static_fit", WithVaried(w.Layout, w.fitSchema(), func(c *cellRow) int { return c.Model }))
	if err != nil {
		return err
	}
	defer fits.Abort()
	summarizer, rows := study.Summarizer{Mode: w.Mode}, make([]runRow, len(w.Entries))
	err = cells.Each(ctx, func(cell *Cell) (err error) {
		summarizer.Add(&cell.Cell)
		w.trucks[cell.Model] = cmp.Or(w.trucks[cell.Model], cell.Trucks)
		row := cellRow{&cell.Cell, w.scenarioOf(&cell.Cell)}
		for i := range rows {
			rows[i] = runRow{row, &cell.Runs[i]}
			w.stoppages[cell.Model].Add(rows[i].Policy, cell.Trucks, rows[i].Stopped)
		}
		if cell.Fit != nil {
			err = fits.Append(row)
		}
		return errors.Join(err, runs.Append(rows...))
	})
	if w.summaries = summarizer.Summaries(); err != nil {
		return err
	}
	var commits errgroup.Group // each mostly waits for the disk
	commits.Go(runs.Commit)
	commits.Go(fits.Commit)
	return commits.Wait()
}
