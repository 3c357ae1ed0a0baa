package run

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/writetable"
	"freightbid/study"
)

// Watch shows the progress of a step until stop is called.
type Watch func(label string) (set func(done, total int), stop func())

// writer turns saved cells into a folder's tables and report. It holds one cell
// at a time for each table, so memory does not grow with the run.
type writer struct {
	*layout
	shard    journal.Shard      // the cells to write
	journals []*journal.Journal // cell i is in number i mod their count
	out      *folder.Folder

	tasks    []func(context.Context) error
	aborts   []func()
	failure  error
	progress func(done, total int)
	// Progress is in bytes of the journals, since one cell's trace may be all of a run.
	done  atomic.Int64
	total int64

	summaries []study.Summary
	trucks    map[string]int        // by scenario, in its first cell
	stoppages map[string]*Stoppages // by scenario
}

// write writes all but the manifest, and returns the summary for the terminal.
func (w *writer) write(ctx context.Context, watch Watch) (string, error) {
	var stop func()
	w.progress, stop = watch("writing")
	defer stop()
	for _, j := range w.journals {
		w.total += j.Bytes()
	}
	defer func() {
		for _, abort := range w.aborts {
			abort()
		}
	}()
	// Tables are begun in a fixed order, which is theirs in the manifest, and
	// filled side by side.
	w.beginResults()
	if w.Trace {
		w.beginTrace()
	}
	if w.failure != nil {
		return "", w.failure
	}
	group, ctx := errgroup.WithContext(ctx)
	for _, task := range w.tasks {
		group.Go(func() error { return task(ctx) })
	}
	if err := group.Wait(); err != nil {
		return "", err
	}
	w.eachScenario(func(s *scenario, _ []study.Summary) {
		if note := w.stoppages[s.Name].Note(); note != nil {
			w.out.Warn(s.Key + ": " + strings.Join(note, " "))
		}
	})
	return w.terminalSummary(), w.out.WriteFile("report", "freightbidbench_report.md", []byte(w.report()))
}

// Tables names the tables that the run writes.
func (r *Run) Tables() []string {
	l := &r.layout
	names := []string{l.runSchema().Name, l.fitSchema().Name, l.summarySchema().Name, l.frontierSchema().Name}
	if l.Trace {
		names = append(names, l.tenderSchema().Name, l.fleetSchema().Name, l.decisionSchema().Name)
	}
	if l.Timeline {
		names = append(names, l.timelineSchema().Name)
	}
	return names
}

// begin starts a table, unless an earlier one has failed.
func begin[R any](w *writer, key string, schema writetable.Schema[R]) (t *folder.Table[R]) {
	if w.failure == nil {
		if t, w.failure = folder.CreateTable(w.out, key, schema); w.failure == nil {
			w.aborts = append(w.aborts, t.Abort)
		}
	}
	return t
}

func (w *writer) advance(bytes int) { w.progress(int(w.done.Add(int64(bytes))), int(w.total)) }

// eachCell visits the cells in order, each with the size of its record.
func (w *writer) eachCell(ctx context.Context, visit func(j *journal.Journal, cell *savedCell, bytes int) error) error {
	for index := w.shard.Index; index < w.Cells(); index += w.shard.Stride() {
		if err := ctx.Err(); err != nil {
			return err
		}
		j, cell := w.journals[index%len(w.journals)], savedCell{Cell: w.blank(index)}
		bytes, err := j.Load(index, decoder(func(c *codec) { c.cell(&cell) }))
		if err == nil {
			err = visit(j, &cell, bytes)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) beginResults() {
	runs, fits := begin(w, "policy_runs", w.runSchema()), begin(w, "static_fit", w.fitSchema())
	summary, frontier := begin(w, "policy_summary", w.summarySchema()), begin(w, "frontier_summary", w.frontierSchema())
	w.trucks, w.stoppages = map[string]int{}, map[string]*Stoppages{}
	w.tasks = append(w.tasks, func(ctx context.Context) error {
		summarizer := study.Summarizer{Mode: w.Mode}
		rows := make([]runRow, len(w.Entries))
		err := w.eachCell(ctx, func(_ *journal.Journal, cell *savedCell, bytes int) (err error) {
			w.advance(bytes)
			summarizer.Add(&cell.Cell)
			if _, seen := w.trucks[cell.Scenario]; !seen {
				w.trucks[cell.Scenario], w.stoppages[cell.Scenario] = cell.Trucks, new(Stoppages)
			}
			row := cellRow{&cell.Cell, w.scenarioOf(&cell.Cell)}
			for i := range rows {
				rows[i] = runRow{row, &cell.Runs[i]}
				w.stoppages[cell.Scenario].Add(rows[i].Policy, cell.Trucks, rows[i].Stopped)
			}
			if cell.Fit != nil {
				err = fits.Append(row)
			}
			return errors.Join(err, runs.Append(rows...))
		})
		if err != nil {
			return err
		}
		w.summaries = summarizer.Summaries()
		_ = summary.Append(w.summaries...) // Commit reports a failure
		_ = frontier.Append(slices.DeleteFunc(slices.Clone(w.summaries), func(s study.Summary) bool { return !onFrontier(s.Entry) })...)
		var commits errgroup.Group // each mostly waits for the disk
		for _, commit := range []func() error{runs.Commit, fits.Commit, summary.Commit, frontier.Commit} {
			commits.Go(commit)
		}
		return commits.Wait()
	})
}

func (w *writer) beginTrace() {
	traceTable(w, w.tenderSchema(), (*codec).tender, func(cell *savedCell, emit func(tenderRow, []int64) error) error {
		return emit(tenderRow{cell: &cell.Cell}, cell.tenders)
	})
	traceTable(w, w.fleetSchema(), w.codeTruck, func(cell *savedCell, emit func(truckRow, []int64) error) error {
		return emit(truckRow{cell: &cell.Cell}, cell.fleet)
	})
	traceTable(w, w.decisionSchema(), (*codec).decision, func(cell *savedCell, emit func(decisionRow, []int64) error) error {
		for i, chunks := range cell.decisions[:min(len(cell.decisions), len(w.Entries))] {
			if err := emit(decisionRow{cell: &cell.Cell, entry: &w.Entries[i]}, chunks); err != nil {
				return err
			}
		}
		return nil
	})
	if !w.Timeline {
		return
	}
	traceTable(w, w.timelineSchema(), (*codec).stretch, func(cell *savedCell, emit func(stretchRow, []int64) error) error {
		for i, chunks := range cell.timelines[:min(len(cell.timelines), len(w.Entries))] {
			if err := emit(stretchRow{cell: &cell.Cell, entry: &w.Entries[i]}, chunks); err != nil {
				return err
			}
		}
		return nil
	})
}

// traceTable adds the task of writing a table of the trace. For each cell, source
// emits a row that holds the keys, and the chunks that hold the rest.
func traceTable[R any](w *writer, schema writetable.Schema[R], decode func(*codec, *R), source func(*savedCell, func(R, []int64) error) error) {
	t := begin(w, schema.Name, schema)
	w.tasks = append(w.tasks, func(ctx context.Context) error {
		var rows []R
		err := w.eachCell(ctx, func(j *journal.Journal, cell *savedCell, _ int) error {
			return source(cell, func(row R, chunks []int64) error {
				for _, offset := range chunks {
					bytes, err := j.LoadChunk(offset, decoder(func(c *codec) {
						for rows = rows[:0]; len(c.data) > 0; rows = append(rows, row) {
							decode(c, &row)
						}
					}))
					if err := cmp.Or(err, ctx.Err(), t.Append(rows...)); err != nil {
						return err
					}
					w.advance(bytes)
				}
				return nil
			})
		})
		if err != nil {
			return err
		}
		return t.Commit()
	})
}
