package folder

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/ipc"
	"golang.org/x/sync/errgroup"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/writetable"
)

func numbers(name string) writetable.Schema[int] {
	return writetable.Schema[int]{Name: name, Columns: []writetable.Column[int]{writetable.Int("n", "", "", func(n *int) int { return *n })}}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func options(dir string) Options {
	return Options{Dir: dir, Command: "run", Formats: []writetable.Format{writetable.CSV}, Identity: map[string]any{"seeds": 3}}
}

func open(t *testing.T, o Options) *Folder {
	t.Helper()
	f, err := Open(o)
	check(t, err)
	t.Cleanup(f.Close)
	return f
}

// finished makes a finished folder with the table "runs".
func finished(t *testing.T) string {
	t.Helper()
	f := open(t, options(t.TempDir()))
	check(t, WriteTable(f, "runs", numbers("runs"), []int{1, 2}))
	check(t, f.Finish())
	return f.Dir()
}

func put(t *testing.T, dir, name, content string) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
}

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	slices.Sort(want)
	if got, _ := fs.Glob(os.DirFS(dir), "*"); !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func wantRefusal(t *testing.T, err error, parts ...string) {
	t.Helper()
	if !fault.IsInput(err) {
		t.Fatalf("want an input error, got %v", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}

func TestDefaultFoldersAreNew(t *testing.T) {
	t.Chdir(t.TempDir())
	seen := map[string]bool{}
	for range 3 {
		dir := open(t, Options{Command: "bound exact"}).Dir()
		if seen[dir] || !strings.HasPrefix(dir, filepath.Join("runs", "bound-exact-2")) {
			t.Errorf("got %s after %v", dir, seen)
		}
		seen[dir] = true
	}
}

func TestUnusedFolderLeavesNoTrace(t *testing.T) {
	parent := t.TempDir()
	open(t, options(filepath.Join(parent, "new"))).Close()
	open(t, options(parent)).Close()
	wantFiles(t, parent)
	dir := finished(t)
	open(t, options(dir)).Close()
	wantFiles(t, dir, ManifestName, "runs.csv")
}

func TestFileIsNotAFolder(t *testing.T) {
	path := filepath.Join(finished(t), "runs.csv")
	_, err := Open(options(path))
	wantRefusal(t, err, path)
	_, err = Extend(options(path))
	wantRefusal(t, err, "not a folder")
}

func TestTablesMayBeWrittenAtOnce(t *testing.T) {
	f := open(t, options(t.TempDir()))
	var group errgroup.Group
	for i := range 3 {
		name := strconv.Itoa(i)
		group.Go(func() error { return WriteTable(f, name, numbers(name), make([]int, i)) })
	}
	check(t, group.Wait())
	check(t, f.Finish())
	wantFiles(t, f.Dir(), ManifestName, "0.csv", "1.csv", "2.csv")
	if f.WriteFile("late", "late.md", nil) == nil {
		t.Error("wrote to a finished folder")
	}
}

func TestStreamingWritesOnlyTheMainTable(t *testing.T) {
	t.Chdir(t.TempDir())
	var stdout bytes.Buffer
	o := Options{Dir: "-", Command: "run", MainTable: "runs", Stdout: &stdout}
	if open(t, o).Finish() == nil {
		t.Error("finished without the main table")
	}
	f := open(t, o)
	check(t, WriteTable(f, "other", numbers("other"), []int{9}))
	check(t, WriteTable(f, "runs", numbers("runs"), []int{1, 2}))
	check(t, f.WriteFile("report", "report.md", []byte("text")))
	check(t, f.Finish())
	wantFiles(t, ".")
	reader, err := ipc.NewReader(&stdout)
	check(t, err)
	if !reader.Next() || reader.Record().Column(0).String() != "[1 2]" || reader.Next() || reader.Err() != nil || stdout.Len() > 0 {
		t.Errorf("stdout is not just the main table: %v", reader.Err())
	}
	_, err = Open(Options{Dir: "-", Command: "report", Stdout: &stdout})
	wantRefusal(t, err, "no table to stream")
}
