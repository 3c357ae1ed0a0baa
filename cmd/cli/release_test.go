package cli

// These helpers serve the release_*_test.go files, which hold fbb to what its
// releases wrote and computed. The README in testdata says how each file was made.

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"freightbid/internal/tabular/readtable"
	"freightbid/internal/testing/sharedtest"
)

// A pinnedRelease is a version whose flags, columns, files and seeds the tests hold on to.
type pinnedRelease string

const (
	release1 pinnedRelease = "v0.1.0"
	release2 pinnedRelease = "v0.2.0"
)

var releases = []pinnedRelease{release1, release2}

// path returns the place of a file or folder that the release wrote.
func (r pinnedRelease) path(parts ...string) string {
	return filepath.Join("testdata", string(r), filepath.Join(parts...))
}

// copyOf returns a copy of one of the release's folders.
func (r pinnedRelease) copyOf(t *testing.T, parts ...string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), parts[len(parts)-1])
	if err := os.CopyFS(dir, os.DirFS(r.path(parts...))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// names returns the lines of one of the release's lists, which nothing rewrites.
func (r pinnedRelease) names(t *testing.T, list string) []string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(sharedtest.Root(t), "api", string(r), list))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(data)), "\n")
}

// ofTheMachine matches the columns that depend on the machine and its load.
var ofTheMachine = regexp.MustCompile(`latency|elapsed|(^|_)ns(_|$)|rss|^(kernel|workers|allocations_per_decision|repeated_decisions|interrupted_share)$`)

// columns returns the columns that a table had in the release, less those of the machine.
func (r pinnedRelease) columns(t *testing.T, table string) (names []string) {
	t.Helper()
	for _, line := range r.names(t, "columns.txt") {
		if f := strings.Fields(line); f[0] == table && !ofTheMachine.MatchString(f[1]) {
			names = append(names, f[1])
		}
	}
	if len(names) == 0 {
		t.Fatalf("%s has no table %s", r, table)
	}
	return names
}

// exactRows reads the released columns of a folder's Parquet table. A number's
// text identifies its bits, and a column that the file lacks is empty.
func (r pinnedRelease) exactRows(t *testing.T, dir, table string) (rows []sharedtest.Row) {
	t.Helper()
	names := r.columns(t, table)
	columns := make([]readtable.Column, len(names))
	for i, name := range names {
		columns[i] = readtable.Column{Name: name, Optional: true}
	}
	in, err := readtable.Open(filepath.Join(dir, table+".parquet"), columns...)
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	for in.Next() {
		row := sharedtest.Row{}
		for i, name := range names {
			row[name] = in.Text(i)
		}
		rows = append(rows, row)
	}
	if in.Err() != nil {
		t.Fatal(in.Err())
	}
	return rows
}

// wantTables checks that dir has every table of one of the release's folders,
// to the bit. It may have more tables and columns.
func (r pinnedRelease) wantTables(t *testing.T, dir string, parts ...string) {
	t.Helper()
	released := r.path(parts...)
	paths, _ := filepath.Glob(filepath.Join(released, "*.parquet"))
	if len(paths) == 0 {
		t.Fatalf("%s has no tables", released)
	}
	for _, path := range paths {
		table := strings.TrimSuffix(filepath.Base(path), ".parquet")
		got, want := r.exactRows(t, dir, table), r.exactRows(t, released, table)
		if len(got) != len(want) {
			t.Fatalf("%s has %d rows, and had %d in the release", table, len(got), len(want))
		}
		for i, row := range want {
			for column, value := range row {
				if got[i][column] != value && !strings.HasSuffix(column, "_path") && !sameInterval(column, got[i][column], value) {
					t.Fatalf("%s, row %d: %s is %q, and was %q in the release", table, i+1, column, got[i][column], value)
				}
			}
		}
	}
}

// sameInterval allows for Student's t, which is good to 11 decimals.
func sameInterval(column, a, b string) bool {
	x, _ := strconv.ParseFloat(a, 64)
	y, _ := strconv.ParseFloat(b, 64)
	return strings.HasSuffix(column, "_halfwidth") && math.Abs(x-y) < 1e-10*y
}
