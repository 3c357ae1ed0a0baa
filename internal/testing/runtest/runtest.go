// Package runtest compares the output folders of runs, for tests.
package runtest

import (
	"path/filepath"
	"reflect"
	"regexp"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

// timing matches the columns that depend on the machine.
var timing = regexp.MustCompile(`latency|elapsed|ns_per_|_ns$|peak_rss|^(workers|allocations_per_decision|repeated_decisions|interrupted_share)$`)

// Untimed reads a folder's CSV files without their timing columns.
func Untimed(t testing.TB, dir string) map[string][]sharedtest.Row {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, "*.csv"))
	tables := map[string][]sharedtest.Row{}
	for _, path := range paths {
		header, rows := sharedtest.ReadCSV(t, path)
		for _, column := range header {
			if timing.MatchString(column) {
				for _, row := range rows {
					delete(row, column)
				}
			}
		}
		tables[filepath.Base(path)] = rows
	}
	if len(tables["freightbidbench_policy_runs.csv"])+len(tables["scaling.csv"]) == 0 {
		t.Fatalf("%s has no runs", dir)
	}
	return tables
}

// Same fails the test unless a folder has exactly the tables that [Untimed] gave.
func Same(t testing.TB, dir string, want map[string][]sharedtest.Row) {
	t.Helper()
	got := Untimed(t, dir)
	if len(got) != len(want) {
		t.Fatalf("%s has %d tables, want %d", dir, len(got), len(want))
	}
	for name, rows := range want {
		if len(got[name]) != len(rows) {
			t.Fatalf("%s has %d rows, want %d", name, len(got[name]), len(rows))
		}
		for i := range rows {
			if !reflect.DeepEqual(got[name][i], rows[i]) {
				t.Fatalf("%s, row %d:\n got %v\nwant %v", name, i+1, got[name][i], rows[i])
			}
		}
	}
}
