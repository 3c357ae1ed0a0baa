package cli

import (
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/host/processor"
	"freightbid/internal/store/folder"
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

func TestLatencySweepsEffortsBesideTheirProfit(t *testing.T) {
	const problem = " --horizon 12 --training-episodes 20 --seed-count 2"
	dir := t.TempDir()
	text := fbb(t, append(strings.Fields("latency --decisions 20 --policies rollout_teacher,value_rollout,bid_price --rollout-replications 1,2 "+
		"--rollout-hours 2,4 --rollout-budgets 1,3 --rollout-deadline 1ns,1h"+problem), "--output-dir", dir)...)
	says(t, text, "Cores:", "(value net:", "Profit over 2 seeds", "rollout_teacher 2 × 4 h", "budget 3, deadline 1.00 ns", "Over deadline", "rest on only 2 seeds")
	rows := map[string]sharedtest.Row{}
	for _, row := range readTable(t, dir, "latency.csv") {
		rows[strings.Join([]string{row["policy"], row["rollout_replications"], row["rollout_hours"], row["rollout_budget"], row["rollout_deadline_ns"]}, ",")] = row
	}
	if len(rows) != 4+4+1 || len(readTable(t, dir, "latency_phases.csv")) != 4*4 {
		t.Fatalf("got the rows %v", slices.Sorted(maps.Keys(rows)))
	}
	for key, flags := range map[string]string{
		"rollout_teacher,1,4,,":           "rollout_teacher --rollout-replications 1 --rollout-hours 4",
		"rollout_teacher,2,2,,":           "rollout_teacher --rollout-replications 2 --rollout-hours 2",
		"value_rollout,,,3,3600000000000": "value_rollout --rollout-budgets 3",
		"value_rollout,,,3,1":             "value_policy", // there is no time for a future
		"bid_price,,,,":                   "bid_price",
	} {
		run := readTable(t, runInto(t, "run --scenarios tight --policies "+flags+problem), "freightbidbench_policy_summary.csv")[0]
		if got, want := rows[key].Float(t, "profit"), run.Float(t, "mean_profit"); math.Abs(got-want) > 0.011 {
			t.Errorf("%s earns %v, but %v in fbb run", key, got, want)
		}
	}
	if rows["value_rollout,,,1,1"].Float(t, "share_over_deadline") < 0.2 || rows["value_rollout,,,1,3600000000000"].Float(t, "share_over_deadline") != 0 ||
		rows["bid_price,,,,"]["share_over_deadline"] != "" {
		t.Errorf("wrong shares over the deadline in %v", rows)
	}
	binned, timed := 0.0, 0.0
	for _, bin := range readTable(t, dir, "latency_distribution.csv") {
		binned += bin.Float(t, "decisions")
	}
	for _, row := range rows {
		timed += row.Float(t, "decisions")
	}
	if binned != timed {
		t.Errorf("the bins hold %v of %v decisions", binned, timed)
	}
}

func TestAnEffortThatNoPolicyObeysIsRefused(t *testing.T) {
	for line, message := range map[string]string{
		"latency --rollout-deadline 100us":                              "only value_rollout obeys --rollout-deadline",
		"run --policies rollout_teacher --rollout-deadline 100us":       "the policies to play are: rollout_teacher;",
		"scale --trucks 70 --rollout-deadline 1ms":                      "only value_rollout obeys",
		"bound relaxed --skip-policy-comparison --rollout-deadline 1ms": "are: none;",
		"latency --rollout-budgets 4":                                   "has a budget",
		"latency --policies bid_price --rollout-hours 1,2":              "plays the teacher's futures",
		"latency --policies value_rollout --rollout-deadline 1ms,5":     "such as 500us",
	} {
		fbbFails(t, exitBadInput, message, append(strings.Fields(line), "--output-dir", t.TempDir())...)
	}
}

func TestARunReportsItsShareOverTheDeadline(t *testing.T) {
	for deadline, least := range map[string]float64{"1ns": 0.2, "1h": 0} {
		dir := t.TempDir()
		says(t, fbb(t, append(strings.Fields("run --scenarios tight --horizon 12 --seed-count 2 --training-episodes 20 --policies bid_price,value_rollout --rollout-budgets 2"),
			"--rollout-deadline", deadline, "--output-dir", dir)...), "Deadline:", "Over deadline", "rest on only 2 seeds")
		runs, summary := readTable(t, dir, runsTable), readTable(t, dir, "freightbidbench_policy_summary.csv")
		for _, share := range []float64{runs[1].Float(t, "share_over_deadline"), summary[1].Float(t, "mean_share_over_deadline")} {
			if share < least || least == 0 && share > 0 || runs[0]["share_over_deadline"] != "" {
				t.Errorf("within %s the share is %v, and bid_price's %q", deadline, share, runs[0]["share_over_deadline"])
			}
		}
	}
}

func TestComparedSweepsShowTheirWholeLists(t *testing.T) {
	const line = "latency --decisions 10 --horizon 2 --seed-count 1 --policies rollout_teacher --rollout-hours "
	says(t, fbb(t, "compare", runInto(t, line+"18"), runInto(t, line+"6,18")), "rollout_hours 18 [6,18]")
}

func TestTwoStudiesOfTimeAreCompared(t *testing.T) {
	for line, timed := range map[string]string{
		"latency --decisions 30 --policies rollout_teacher,bid_price --worker-counts 1": "full rollouts",
		"scale --trucks 20,40 --policies bid_price --baseline none --teacher-sample 4":  "tenders",
	} {
		a, b := runInto(t, line+" --horizon 6 --kernel auto"), runInto(t, line+" --horizon 6 --kernel scalar --format parquet")
		says(t, fbb(t, "compare", a, b), timed, "scalar 1", "the profits are the same", "The manifests agree")
		for _, row := range readTable(t, runInto(t, "compare", a, b), "timing_comparison.csv") {
			if mean := row.Float(t, "mean_ns_b"); mean > 0 && row.Float(t, "latency_ratio") != row.Float(t, "mean_ns_a")/mean || row["kernel_b"] != "scalar" {
				t.Errorf("got %v", row)
			}
		}
		if page := reportOn(t, a, b); !strings.Contains(page, "Times of "+timed) || !strings.Contains(page, "Clock step") {
			t.Errorf("the page of two folders of %s has no comparison", line)
		}
		says(t, fbb(t, "compare", a, runInto(t, line+" --horizon 7 --kernel auto")), "Profits differ: ", "horizon_hours 6 7")
		page := reportOn(t, a, runInto(t, line+" --horizon 6 --kernel auto --hos fmcsa"))
		if !strings.Contains(page, "it has --hos fmcsa, not benchmark") || !strings.Contains(page, "Beyond the benchmark") {
			t.Errorf("the page of two folders of %s hides that their hours differ", line)
		}
		fbbFails(t, exitBadInput, "has no times", "compare", a, folderWithRuns(t, handMadeRuns))
		fbbFails(t, exitBadInput, "--unpaired applies to two runs", "compare", a, b, "--unpaired")
	}
}

func TestTheManifestRecordsTheClockAndTheCores(t *testing.T) {
	manifest, err := folder.ReadManifest(runInto(t, "latency --policies bid_price --decisions 1 --horizon 2"))
	var cpu struct {
		Step  float64         `json:"clock_step_ns"`
		Kinds processor.Cores `json:"core_kinds"`
	}
	if err := errors.Join(err, manifest.Get("cpu", &cpu)); err != nil || cpu.Step <= 0 || !slices.Equal(cpu.Kinds, processor.SystemCores()) {
		t.Errorf("got %+v, %v", cpu, err)
	}
	mixed := processor.Cores{{Name: "performance", Count: 4}, {Name: "efficiency", Count: 6}}
	if slowCoresNote(mixed, 4) != nil || !strings.Contains(strings.Join(slowCoresNote(mixed, 5), ""), "4 performance and 6 efficiency") {
		t.Error("only more workers than performance cores should get a note")
	}
}
