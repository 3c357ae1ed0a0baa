package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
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

func TestLatencyRefusesToSampleOnAddedMarkets(t *testing.T) {
	fleet := filepath.Join(t.TempDir(), "fleet.csv")
	if err := os.WriteFile(fleet, []byte("state\nTX\nLaredo\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	line := []string{"latency", "--decisions", "10", "--fleet", fleet, "--output-dir", t.TempDir(), "--policies"}
	fbbFails(t, exitBadInput, "draw tenders from the network: rollout_teacher;", append(line, "bid_price,rollout_teacher")...)
	fbb(t, append(line, "bid_price")...)
}
