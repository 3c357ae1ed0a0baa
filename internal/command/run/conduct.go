package run

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/printtable"
)

// Console is where a run speaks to its user.
type Console struct {
	Notes io.Writer
	Watch Watch
	// Doing, if not nil, names the work in hand beside the progress.
	Doing func(what string)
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

// Work is what a command adds to a grid.
type Work struct {
	Identity, Manifest folder.Object
	View               View
	// After, if not nil, adds to the saved cells once all episodes are played.
	After func(context.Context, *Cells) error
}

// Conduct plays what a folder, opened with the work's identity, does not hold yet, and
// finishes it. It returns a summary for the terminal.
func (g *Grid) Conduct(ctx context.Context, out *folder.Folder, console Console, w Work) (string, error) {
	plan := journal.Plan[any]{Shard: g.Shard, Cells: g.Cells(), Layout: w.View, Manifest: w.Manifest}
	j, err := journal.Open(ctx, out, w.Identity, plan)
	if err != nil {
		return "", err
	}
	defer j.Close()
	g.Plan.Settings.Checkpoints = out.CheckpointDir()
	cells, summary := &Cells{View: w.View, Shard: g.Shard, journals: []*journal.Journal{j}}, ""
	console.Resuming(cells.count(ctx, g.Plan.Apart))
	if err = g.play(ctx, cells, console); err == nil && w.After != nil {
		err = w.After(ctx, cells)
	}
	if err == nil {
		summary, err = cells.Write(ctx, out, console.Watch)
	}
	if err != nil {
		saved, of, unit := cells.count(context.WithoutCancel(ctx), g.Plan.Apart)
		console.Interrupted(out, saved, of, unit)
		return "", err
	}
	return summary, j.Finish(plan)
}

func (g *Grid) play(ctx context.Context, cells *Cells, console Console) error {
	plan := g.Plan
	plan.Days, plan.Playing = g.Daily, console.Doing
	var outlasts atomic.Pointer[string]
	if slices.ContainsFunc(g.Variants, func(v Variant) bool { return v.World.Tenders != "" || v.World.Fleet != "" }) {
		plan.Instance = func(model *engine.Model, evalSeed uint64) (engine.Instance, error) {
			w := g.worlds[model]
			cell, err := w.Cell(model, evalSeed)
			if cell.LastHour > engine.Hours(model.Scenario().HorizonHours) {
				outlasts.Store(&w.Tenders)
			}
			return cell.Instance, err
		}
	}
	var stop func()
	plan.Progress, stop = console.Watch("playing")
	err := plan.Stream(ctx, &saver{ctx, g, cells})
	stop()
	if log := outlasts.Load(); err == nil && log != nil {
		fmt.Fprintf(console.Notes, "Note: %s goes on past --horizon. It is played whole, but utilization, "+
			"any cost of the trucks and the trained policies assume that horizon.\n", printtable.Printable(*log))
	}
	return err
}
