package folder

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// snapshot returns the contents of dir's files, but for those of a replacement.
func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, stageName) {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(data)
		return err
	}))
	return files
}

func wantUnchanged(t *testing.T, dir string, before map[string]string) {
	t.Helper()
	if after := snapshot(t, dir); !maps.Equal(before, after) {
		t.Errorf("the folder changed from %q to %q", before, after)
	}
}

func otherWork(dir string, overwrite bool) Options {
	o := options(dir)
	o.Identity, o.Overwrite = map[string]any{"seeds": 4}, overwrite
	return o
}

func TestAFailedOverwriteChangesNothing(t *testing.T) {
	for _, dir := range []string{finished(t), unfinished(t)} {
		before := snapshot(t, dir)
		open(t, otherWork(dir, true)).Close()
		if exists(filepath.Join(dir, stageName)) {
			t.Error("an overwrite that saved nothing left its stage")
		}
		f := open(t, otherWork(dir, true))
		check(t, WriteTable(f, "runs", numbers("runs"), []int{7}))
		f.Close()
		wantUnchanged(t, dir, before)
		if !open(t, options(dir)).Resumed() {
			t.Error("the earlier work does not go on")
		}
	}
}

func TestAnInterruptedOverwriteResumesUnlessItIsRepeated(t *testing.T) {
	for _, again := range []bool{false, true} {
		dir := finished(t)
		f := open(t, otherWork(dir, true))
		put(t, f.CheckpointDir(), "cell", "saved")
		f.Close()
		if command, settings, checkpoints, found := Unfinished(dir); !found || command != "run" || !settings.Has("seeds") || checkpoints != f.CheckpointDir() {
			t.Errorf("unfinished: %q, %v, %q, %v", command, settings, checkpoints, found)
		}
		check(t, CheckFinished(dir))

		f = open(t, otherWork(dir, again))
		if kept := exists(filepath.Join(f.CheckpointDir(), "cell")); kept == again || f.Resumed() {
			t.Errorf("with Overwrite %v: the checkpoint is kept: %v; the old results count: %v", again, kept, f.Resumed())
		}
		check(t, WriteTable(f, "new", numbers("new"), []int{7}))
		check(t, f.Finish())
		wantFiles(t, dir, ManifestName, "new.csv")
		if manifest := snapshot(t, dir)[ManifestName]; strings.Contains(manifest, stageName) {
			t.Errorf("the manifest points into the stage:\n%s", manifest)
		}
	}
}

func TestAReservedOverwriteIsDoneByAnother(t *testing.T) {
	dir := finished(t)
	f := open(t, otherWork(dir, true))
	f.Reserve()
	f.Close()
	check(t, open(t, otherWork(dir, false)).Finish())
	wantFiles(t, dir, ManifestName)
}

func TestFoldersWithinAreReplacedWithTheirParent(t *testing.T) {
	dir := t.TempDir()
	play := func(parent *Folder, o Options, name string, n int) (resumed bool) {
		o.Dir, o.Parent = filepath.Join(dir, name), parent
		f := open(t, o)
		check(t, WriteTable(f, "runs", numbers("runs"), []int{n}))
		check(t, f.Finish())
		return f.Resumed()
	}
	study := open(t, options(dir))
	play(study, options(dir), "a", 1)
	check(t, study.Finish())
	put(t, filepath.Join(dir, "a"), "notes.txt", "mine")
	before := snapshot(t, dir)

	study = open(t, otherWork(dir, true))
	play(study, otherWork(dir, true), "a", 2)
	play(study, otherWork(dir, true), "b", 2)
	study.Close()
	wantUnchanged(t, dir, before)

	study = open(t, otherWork(dir, false))
	if !play(study, otherWork(dir, false), "a", 2) {
		t.Error("a finished part of the replacement was not found")
	}
	check(t, study.Finish())
	wantFiles(t, dir, ManifestName, "a", "b")
	wantFiles(t, filepath.Join(dir, "a"), ManifestName, "notes.txt", "runs.csv")
	if after := snapshot(t, dir); after["a/runs.csv"] == before["a/runs.csv"] || after["a/runs.csv"] != after["b/runs.csv"] {
		t.Errorf("the parts were not replaced: %q", after)
	}
}

func TestAReplacementThatStoppedHalfWayIsCompleted(t *testing.T) {
	dir := finished(t)
	f := open(t, otherWork(dir, true))
	for _, name := range []string{"a", "b"} {
		check(t, WriteTable(f, name, numbers(name), []int{7}))
	}
	obstacle := filepath.Join(dir, "b.csv")
	check(t, os.Mkdir(obstacle, 0o777))
	if f.Finish() == nil {
		t.Fatal("a file took the place of a folder")
	}
	wantRefusal(t, CheckFinished(dir), "unfinished")
	check(t, os.Remove(obstacle))
	open(t, otherWork(dir, false)).Close()
	wantFiles(t, dir, ManifestName, "a.csv", "b.csv")
}

func TestADamagedRecordOfWorkIsRefused(t *testing.T) {
	f := open(t, options(t.TempDir()))
	put(t, f.CheckpointDir(), "cell", "of 3 seeds")
	f.Close()
	record := snapshot(t, f.CheckpointDir())[workName]
	put(t, f.CheckpointDir(), workName, strings.ReplaceAll(record, "\n", "\r\n"))
	open(t, options(f.Dir())).Close()

	put(t, f.CheckpointDir(), workName, strings.Replace(record, `"seeds": 3`, `"seeds": 4`, 1))
	_, err := Open(otherWork(f.Dir(), false))
	wantRefusal(t, err, workName, "checksum", "--overwrite")
	check(t, open(t, otherWork(f.Dir(), true)).Finish())
	wantFiles(t, f.Dir(), ManifestName)
}
