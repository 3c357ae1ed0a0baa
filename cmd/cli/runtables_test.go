package cli

import (
	"os"
	"path/filepath"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

const (
	deltaTable = "freightbidbench_policy_delta_summary.csv"
	tinyRun    = "run --scenarios tight --seed-count 3 --label-limit 10 --eval-load-limit 40 --cascade-bands 0,500"
)

// folderWithRuns returns a new folder that holds only a run table.
func folderWithRuns(t testing.TB, csv string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, runsTable), []byte(csv), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func copyOfRuns(t testing.TB, shared ...string) string {
	t.Helper()
	data, err := os.ReadFile(sharedtest.Path(t, append(shared, runsTable)...))
	if err != nil {
		t.Fatal(err)
	}
	return folderWithRuns(t, string(data))
}
