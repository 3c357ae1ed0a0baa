package cli

// These helpers serve the release_*_test.go files, which hold fbb to what its
// release wrote and computed. The README in releaseDir says how each file was made.

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/tabular/readtable"
	"freightbid/internal/testing/sharedtest"
)

const releaseDir = "testdata/" + sharedtest.Release

// copyOfReleased returns a copy of one of the release's folders.
func copyOfReleased(t *testing.T, name string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), name)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(releaseDir, name))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// releasedColumns returns the columns that a table had in the release, less its timings.
func releasedColumns(t *testing.T, table string) (names []string) {
	t.Helper()
	for _, line := range sharedtest.ReleasedNames(t, "columns.txt") {
		if f := strings.Fields(line); f[0] == table && !strings.Contains(f[1], "latency") && !strings.Contains(f[1], "elapsed") {
			names = append(names, f[1])
		}
	}
	if len(names) == 0 {
		t.Fatalf("the release has no table %s", table)
	}
	return names
}

// exactRows reads the released columns of a folder's Parquet table. A number's
// text identifies its bits, and a column that the file lacks is empty.
func exactRows(t *testing.T, dir, table string) (rows []sharedtest.Row) {
	t.Helper()
	names := releasedColumns(t, table)
	columns := make([]readtable.Column, len(names))
	for i, name := range names {
		columns[i] = readtable.Column{Name: name, Optional: true}
	}
	r, err := readtable.Open(filepath.Join(dir, table+".parquet"), columns...)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	for r.Next() {
		row := sharedtest.Row{}
		for i, name := range names {
			row[name] = r.Text(i)
		}
		rows = append(rows, row)
	}
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return rows
}

// sameAsReleased checks that dir has every table of one of the release's folders,
// to the bit. It may have more tables and columns.
func sameAsReleased(t *testing.T, dir, name string) {
	t.Helper()
	released := filepath.Join(releaseDir, name)
	paths, _ := filepath.Glob(filepath.Join(released, "*.parquet"))
	if len(paths) == 0 {
		t.Fatalf("%s has no tables", released)
	}
	for _, path := range paths {
		table := strings.TrimSuffix(filepath.Base(path), ".parquet")
		got, want := exactRows(t, dir, table), exactRows(t, released, table)
		if len(got) != len(want) {
			t.Fatalf("%s has %d rows, and had %d in the release", table, len(got), len(want))
		}
		for i, row := range want {
			for column, value := range row {
				if got[i][column] != value && !strings.HasSuffix(column, "_path") {
					t.Fatalf("%s, row %d: %s is %q, and was %q in the release", table, i+1, column, got[i][column], value)
				}
			}
		}
	}
}
