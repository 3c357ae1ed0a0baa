package run

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// Console is where a run speaks to its user.
type Console struct {
	Notes io.Writer
	Watch Watch
}

// Resuming says how much of the work is saved already, if any is. unit names a piece of it.
func (c Console) Resuming(saved, of int, unit string) {
	if saved > 0 {
		fmt.Fprintf(c.Notes, "Resuming: %s done.\n", portion(saved, of, unit))
	}
}

// Interrupted says how to resume the work that a folder has saved, if it has any.
func (c Console) Interrupted(out *folder.Folder, saved, of int, unit string) {
	if saved > 0 && !out.Streaming() {
		fmt.Fprintf(c.Notes, "%s saved. To resume, repeat the command with --output-dir %s and without --overwrite.\n",
			portion(saved, of, unit), printtable.Printable(out.Dir()))
	}
}

// portion begins a sentence, as in "3 of 4 cells are".
func portion(some, of int, unit string) string {
	verb := "are"
	if some == 1 {
		verb = "is"
	}
	return fmt.Sprintf("%s of %s %s", printtable.Count(some), printtable.Counted(of, unit), verb)
}

// Into plays the cells that a folder, opened with the run's identity, does not
// hold yet, and finishes it. It returns a summary for the terminal.
func (r *Run) Into(ctx context.Context, out *folder.Folder, console Console) (string, error) {
	j, err := journal.Open(ctx, out, r.Identity(), r.Shard, r.layout.Cells())
	if err != nil {
		return "", err
	}
	defer j.Close()
	saved, cells := j.Saved()
	console.Resuming(saved, cells, "cell")
	summary, err := r.complete(ctx, j, out, console)
	if err != nil {
		saved, _ = j.Saved()
		console.Interrupted(out, saved, cells, "cell")
		return "", err
	}
	return summary, j.Finish(r.layout, r.manifest())
}

func (r *Run) complete(ctx context.Context, j *journal.Journal, out *folder.Folder, console Console) (string, error) {
	if err := r.play(ctx, j, console); err != nil {
		return "", err
	}
	w := writer{layout: &r.layout, shard: r.Shard, journals: []*journal.Journal{j}, out: out}
	return w.write(ctx, console.Watch)
}

func (r *Run) play(ctx context.Context, j *journal.Journal, console Console) error {
	plan := r.Plan
	var outlasts atomic.Bool
	if r.World.Tenders != "" || r.World.Fleet != "" {
		plan.Instance = func(model *engine.Model, evalSeed uint64) (engine.Instance, error) {
			cell, err := r.World.Cell(model, evalSeed)
			if cell.LastHour > engine.Hours(model.Scenario().HorizonHours) {
				outlasts.Store(true)
			}
			return cell.Instance, err
		}
	}
	var stop func()
	plan.Progress, stop = console.Watch("playing")
	err := plan.Stream(ctx, &saver{ctx, j, r.Shard, r.World, &r.layout})
	stop()
	if err == nil && outlasts.Load() {
		fmt.Fprintf(console.Notes, "Note: %s goes on past --horizon. It is played whole, but utilization, "+
			"any cost of the trucks and the trained policies assume that horizon.\n", printtable.Printable(r.World.Tenders))
	}
	return err
}

// Finished reports whether a folder, opened with the run's identity, already holds
// all of it in the given formats.
func (*Run) Finished(out *folder.Folder, formats []writetable.Format) (bool, error) {
	return journal.Finished(out, MainTable, formats)
}
