package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// replacing starts to write "new" over a file that holds "old".
func replacing(t *testing.T) *File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "result.csv")
	check(t, WriteFile(path, []byte("old")))
	f, err := Create(path)
	check(t, err)
	t.Cleanup(f.Abort)
	_, err = f.Write([]byte("new"))
	check(t, err)
	return f
}

func wantFolder(t *testing.T, f *File, content string, entries int) {
	t.Helper()
	data, err := os.ReadFile(f.path)
	check(t, err)
	found, err := os.ReadDir(filepath.Dir(f.path))
	check(t, err)
	if string(data) != content || len(found) != entries {
		t.Errorf("file holds %q among %v, want %q among %d", data, found, content, entries)
	}
}

func TestFileAppearsOnlyAtCommit(t *testing.T) {
	f := replacing(t)
	wantFolder(t, f, "old", 2)
	check(t, f.Commit())
	f.Abort()
	wantFolder(t, f, "new", 1)
	if _, err := f.Write([]byte("more")); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("write after Commit: %v", err)
	}
}

func TestAbortKeepsTheOldFile(t *testing.T) {
	f := replacing(t)
	f.Abort()
	if f.Commit() == nil {
		t.Error("Commit succeeded after Abort")
	}
	wantFolder(t, f, "old", 1)
}

func TestDroppedWriteErrorFailsCommit(t *testing.T) {
	f := replacing(t)
	healthy := f.temp
	readOnly, err := os.Open(healthy.Name())
	check(t, err)
	f.temp = readOnly
	_, _ = f.Write([]byte("lost"))
	check(t, readOnly.Close())
	f.temp = healthy
	if err := f.Commit(); err == nil || !strings.Contains(err.Error(), "result.csv") || strings.Contains(err.Error(), tempPrefix) {
		t.Errorf("want an error that names only the final file, got %v", err)
	}
	wantFolder(t, f, "old", 1)
}

func TestBadPathsLeaveNothing(t *testing.T) {
	dir := t.TempDir()
	if err := WriteFile(filepath.Join(dir, "missing", "x"), nil); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("in a missing folder: %v", err)
	}
	check(t, os.MkdirAll(filepath.Join(dir, "taken", "child"), 0o777))
	if WriteFile(filepath.Join(dir, "taken"), nil) == nil {
		t.Error("replaced a folder")
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left %v", entries)
	}
}

func TestPermissionsAreOrdinary(t *testing.T) {
	ours, plain := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "b")
	check(t, errors.Join(WriteFile(ours, nil), os.WriteFile(plain, nil, 0o666)))
	got, err := os.Stat(ours)
	check(t, err)
	want, err := os.Stat(plain)
	check(t, err)
	if got.Mode() != want.Mode() {
		t.Errorf("mode %v, want %v", got.Mode(), want.Mode())
	}
}

func TestSweepRemovesOnlyOurTemporaryFiles(t *testing.T) {
	f := replacing(t)
	check(t, f.temp.Close()) // as the process's death would
	dir := filepath.Dir(f.path)
	check(t, os.WriteFile(filepath.Join(dir, "notes.tmp"), nil, 0o666))
	check(t, Sweep(dir))
	if left, _ := fs.Glob(os.DirFS(dir), "*"); !slices.Equal(left, []string{"notes.tmp", "result.csv"}) {
		t.Errorf("left %v", left)
	}
}
