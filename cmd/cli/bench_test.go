package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/sharedtest"
	"freightbid/soa"
)

func TestLatencyCommand(t *testing.T) {
	dir, files := t.TempDir(), t.TempDir()
	cpu, trace := filepath.Join(files, "cpu.prof"), filepath.Join(files, "exec.trace")
	text := fbb(t, "latency", "--decisions", "60", "--workers", "2", "--policies", "rollout_teacher,bid_price",
		"--cpuprofile", cpu, "--exec-trace", trace, "--output-dir", dir)
	for _, want := range []string{"CPU:", "full rollouts", "early rejects", "snapshot", "approximation"} {
		if !strings.Contains(text, want) {
			t.Errorf("the summary lacks %q:\n%s", want, text)
		}
	}
	header, rows := sharedtest.ReadCSV(t, filepath.Join(dir, "latency.csv"))
	if want := strings.Fields("policy kernel workers decisions mean_ns p50_ns p95_ns p99_ns max_ns"); !slices.Equal(header[:len(want)], want) {
		t.Errorf("the columns are %v", header)
	}
	if len(rows) != 2*2*len(soa.Kernels()) {
		t.Errorf("%d rows for two policies, two worker counts and %v", len(rows), soa.Kernels())
	}
	for _, row := range rows {
		teacher := row["policy"] == "rollout_teacher" // only it is sampled
		split := row.Float(t, "rollouts") + row.Float(t, "early_rejects")
		if teacher != (row["decisions"] == "60") || teacher != (split == 60) || row.Float(t, "p50_ns") > row.Float(t, "max_ns") {
			t.Errorf("inconsistent row %v", row)
		}
	}
	for _, path := range []string{cpu, trace} {
		if info, err := os.Stat(path); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty: %v", path, err)
		}
	}
	fbbFails(t, exitBadInput, "--workers allows 1", "latency", "--workers", "1", "--worker-counts", "1,2")
}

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
