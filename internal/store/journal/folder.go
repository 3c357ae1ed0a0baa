package journal

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
)

// fileName is the journal's name: in the checkpoint folder, and in a finished shard.
const fileName = "freightbidbench_cells.bin"

// Plan is all that is needed, beside the saved cells, to write a folder. So neither a
// merge nor a look at unfinished work reads an input file.
type Plan[L any] struct {
	Shard    Shard
	Cells    int // of the whole run
	Layout   L
	Manifest folder.Object
}

// Open resumes or starts the journal of a folder that was opened with the identity. Defer Close.
func Open(ctx context.Context, out *folder.Folder, identity folder.Object, plan Plan[any]) (*Journal, error) {
	run, err := fingerprintOf(identity)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(out.CheckpointDir(), fileName)
	if out.Streaming() {
		scratch, err := os.CreateTemp("", "fbb-cells-*")
		if err != nil {
			return nil, err
		}
		path, _ = scratch.Name(), scratch.Close()
	}
	j, err := resumeJournal(ctx, path, run, plan.Shard, plan.Cells)
	if out.Streaming() {
		_ = os.Remove(path) // where an open file can go, not even a kill leaves it behind
	}
	if err != nil {
		return nil, err
	}
	if j.out = out; j.plan == nil {
		if j.plan, err = json.Marshal(plan); err == nil {
			_, err = j.append([]byte{planRecord}, j.plan)
		}
	}
	return j, err
}

// Peek opens for reading the journal of the unfinished work in dir, which may be going
// on. It returns no journal if there is none, or no cell in it. Defer Close.
func Peek(ctx context.Context, dir string) (j *Journal, command string, plan Plan[json.RawMessage], err error) {
	command, identity, checkpoints, found := folder.Unfinished(dir)
	run, err := fingerprintOf(identity)
	if !found || err != nil {
		return nil, "", plan, err
	}
	// The first scan is only for the plan, which says how many cells the second may find.
	for range 2 {
		if j != nil {
			j.release()
		}
		if j, _ = openJournal(ctx, filepath.Join(checkpoints, fileName), os.O_RDONLY, run, plan.Shard, plan.Cells); j == nil {
			return nil, "", plan, ctx.Err()
		}
		_ = json.Unmarshal(j.plan, &plan) // an earlier version has none, and no cell is then found
	}
	if j.saved == 0 {
		j.release()
		return nil, "", plan, nil
	}
	return j, command, plan, nil
}

func fingerprintOf(identity folder.Object) (fingerprint, error) {
	data, err := json.Marshal(identity)
	return sha256.Sum256(data), err
}

// Close closes the journal, and removes one from Open if there is nothing to resume.
func (j *Journal) Close() {
	if j.release(); j.out != nil && (j.saved == 0 || j.out.Streaming()) {
		_ = os.Remove(j.path)
	}
}

// Finish finishes the journal's folder. A shard keeps its journal there, and its layout in the manifest.
func (j *Journal) Finish(plan Plan[any]) error {
	manifest := plan.Manifest
	if j.shard.Split() {
		if err := j.out.CopyFile("cells", fileName, io.NewSectionReader(j.file, 0, j.size)); err != nil {
			return err
		}
		manifest = append(slices.Clone(manifest), folder.Field{Key: shardKey, Value: shardRecord[any]{j.shard, plan.Layout}})
	}
	j.release() // Windows cannot remove an open file
	return j.out.Finish(manifest...)
}

// Finished reports whether a folder, opened with a run's identity, already holds
// all of that run, with its main table in the given formats.
func Finished(out *folder.Folder, mainTable string, formats []writetable.Format) (bool, error) {
	if !out.Resumed() {
		return false, nil
	}
	manifest, files, whole := wholeManifest(out.WorkDir())
	if !whole {
		return false, nil
	}
	var version int
	if manifest.Get("stream_version", &version) != nil || version < engine.StreamVersion || version > engine.LowRateStreamVersion {
		return false, fault.Inputf("%s has stream_version %d, but this fbb has %d; choose another --output-dir, or pass --overwrite",
			out.Dir(), version, engine.StreamVersion)
	}
	for _, format := range formats {
		if !slices.Contains(files, format.FileName(mainTable)) {
			return false, nil
		}
	}
	// A kill just after the manifest was written leaves the journal behind.
	_ = os.Remove(filepath.Join(out.CheckpointDir(), fileName))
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
