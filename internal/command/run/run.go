package run

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// cellsName is the journal's name: in the checkpoint folder, and in a finished shard.
const cellsName = "freightbidbench_cells.bin"

// Console is where a run speaks to its user.
type Console struct {
	Notes io.Writer
	Watch Watch
}

// Into plays the cells that a folder, opened with the run's identity, does not
// hold yet, and finishes it. It returns a summary for the terminal.
func (r *Run) Into(ctx context.Context, out *folder.Folder, console Console) (string, error) {
	j, discard, err := r.openJournal(ctx, out)
	if err != nil {
		return "", err
	}
	defer discard()
	if j.saved > 0 {
		fmt.Fprintf(console.Notes, "Resuming: %s done.\n", savedCells(j))
	}
	summary, err := r.complete(ctx, j, out, console)
	if err != nil {
		if j.saved > 0 && !out.Streaming() {
			fmt.Fprintf(console.Notes, "%s saved. To resume, repeat the command with --output-dir %s and without --overwrite.\n",
				savedCells(j), printtable.Printable(out.Dir()))
		}
		return "", err
	}
	j.release() // Windows cannot remove an open file
	return summary, out.Finish(r.manifest()...)
}

// savedCells begins a sentence, as in "3 of 4 cells are".
func savedCells(j *journal) string {
	verb := "are"
	if j.saved == 1 {
		verb = "is"
	}
	return fmt.Sprintf("%s of %s %s", printtable.Count(j.saved), count(len(j.offsets), "cell"), verb)
}

// openJournal also returns a function that closes the journal, and removes it if
// there is nothing to resume.
func (r *Run) openJournal(ctx context.Context, out *folder.Folder) (*journal, func(), error) {
	run, err := fingerprintOf(r.Identity())
	if err != nil {
		return nil, nil, err
	}
	path := filepath.Join(out.CheckpointDir(), cellsName)
	if out.Streaming() {
		scratch, err := os.CreateTemp("", "fbb-cells-*")
		if err != nil {
			return nil, nil, err
		}
		path, _ = scratch.Name(), scratch.Close()
	}
	j, err := resumeJournal(ctx, path, run, r.Shard, r.layout.cells())
	if out.Streaming() {
		_ = os.Remove(path) // where an open file can go, not even a kill leaves it behind
	}
	return j, func() {
		if j.release(); j.saved == 0 || out.Streaming() {
			_ = os.Remove(path)
		}
	}, err
}

func fingerprintOf(identity folder.Object) (fingerprint, error) {
	data, err := json.Marshal(identity)
	return sha256.Sum256(data), err
}

func (r *Run) complete(ctx context.Context, j *journal, out *folder.Folder, console Console) (string, error) {
	if err := r.play(ctx, j, console); err != nil {
		return "", err
	}
	w := writer{layout: &r.layout, shard: r.Shard, journals: []*journal{j}, out: out}
	summary, err := w.write(ctx, console.Watch)
	if err == nil && r.Shard.split() {
		err = out.CopyFile("cells", cellsName, io.NewSectionReader(j.file, 0, j.size))
	}
	return summary, err
}

func (r *Run) play(ctx context.Context, j *journal, console Console) error {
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
	err := plan.Stream(ctx, &saver{ctx, j, r.World, &r.layout})
	stop()
	if err == nil && outlasts.Load() {
		fmt.Fprintf(console.Notes, "Note: %s goes on past the scenario's horizon_hours. It is played whole, but utilization "+
			"and the trained policies assume that horizon; set it in a --config file.\n", printtable.Printable(r.World.Tenders))
	}
	return err
}

// Finished reports whether a folder, opened with a run's identity, already holds
// all of that run in the given formats.
func Finished(out *folder.Folder, formats []writetable.Format) (bool, error) {
	if !out.Resumed() {
		return false, nil
	}
	manifest, files, whole := wholeManifest(out.Dir())
	if !whole {
		return false, nil
	}
	var version int
	if manifest.Get("stream_version", &version) != nil || version < engine.StreamVersion || version > engine.LowRateStreamVersion {
		return false, fault.Inputf("%s has stream_version %d, but this fbb has %d; choose another --output-dir, or pass --overwrite",
			out.Dir(), version, engine.StreamVersion)
	}
	for _, format := range formats {
		if !slices.Contains(files, format.FileName(MainTable)) {
			return false, nil
		}
	}
	// A kill just after the manifest was written leaves the journal behind.
	_ = os.Remove(filepath.Join(out.CheckpointDir(), cellsName))
	return true, nil
}

// IsWhole reports whether a folder has a manifest and every file that it lists.
func IsWhole(dir string) bool {
	_, _, whole := wholeManifest(dir)
	return whole
}

func wholeManifest(dir string) (manifest folder.Object, files []string, whole bool) {
	manifest, err := folder.ReadManifest(dir)
	if err != nil || manifest.Get("files", &files) != nil {
		return nil, nil, false
	}
	return manifest, files, !slices.ContainsFunc(files, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err != nil
	})
}
