package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

const tinyPaper = "paper --seed-count 2 --label-limit 10 --eval-load-limit 20"

func TestPaperCoversAllSevenTables(t *testing.T) {
	dir := t.TempDir()
	output := fbb(t, append(strings.Fields(tinyPaper), "--data", sharedtest.Path(t, "data"), "--output-dir", dir)...)
	says(t, output, "The sweeps use 2 seed pairs", "depart from the paper's setting", "tight: tenders 995 20 NO")
	var tables []string
	for _, row := range readTable(t, dir, "paper_check.csv") {
		tables = append(tables, row["table"])
		// These two do not depend on the size of the run.
		if (row["table"] == "exact" || row["table"] == "calibration") && row["agrees"] != "True" {
			t.Errorf("disagrees: %v", row)
		}
	}
	want := []string{"layer ablation", "methods", "frontier", "exact", "bounds", "sensitivity", "calibration"}
	if tables = slices.Compact(tables); !slices.Equal(tables, want) {
		t.Errorf("got tables %q, want %q", tables, want)
	}
	// The sweeps' 13 settings meet twice, and once more meet the methods run.
	if runs, _ := filepath.Glob(filepath.Join(dir, "penalty_*")); len(runs) != 10 {
		t.Errorf("the sweeps made %d runs, want 10", len(runs))
	}
	fbb(t, "report", dir)
}

func TestPaperWarnsOfAnotherNetwork(t *testing.T) {
	says(t, fbb(t, append(strings.Fields(tinyPaper), "--output-dir", t.TempDir())...), "does not match the paper's appendix")
	fbbFails(t, exitBadInput, "at least 2", "paper", "--seed-count", "1", "--output-dir", t.TempDir())
}
