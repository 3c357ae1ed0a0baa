package cli

import (
	"path/filepath"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestScaleCommand(t *testing.T) {
	dir, run := t.TempDir(), t.TempDir()
	fbb(t, "scale", "--trucks", "350,70", "--policies", "bid_price", "--teacher-sample", "5", "--output-dir", dir)
	fbb(t, "run", "--scale", "5", "--scenarios", "tight", "--seed-count", "1", "--policies", "bid_price", "--output-dir", run)
	_, rows := sharedtest.ReadCSV(t, filepath.Join(dir, "scaling.csv"))
	_, runs := sharedtest.ReadCSV(t, filepath.Join(run, "freightbidbench_policy_runs.csv"))
	if len(rows) != 2 || rows[0]["trucks"] != "70" || rows[1]["tenders"] != runs[0]["loads_seen"] {
		t.Fatalf("got %v", rows)
	}
	if off := 350*rows[1].Float(t, "profit_per_truck") - runs[0].Float(t, "profit"); off < -0.01 || off > 0.01 {
		t.Errorf("the profit differs from that of fbb run by %v", off)
	}
	if _, sample := sharedtest.ReadCSV(t, filepath.Join(dir, "scaling_teacher_latency.csv")); len(sample) != 2 || sample[1]["decisions"] != "5" {
		t.Errorf("got %v", sample)
	}
	fbbFails(t, exitBadInput, "--scale does not apply", "scale", "--scale", "2")
	fbbFails(t, exitBadInput, "only scale 1", "scale", "--mode", "reference", "--output-dir", t.TempDir())
}
