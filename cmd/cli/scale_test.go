package cli

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"freightbid/internal/testing/runtest"
	"freightbid/internal/testing/sharedtest"
	"freightbid/policy"
)

// tinyStudy has a short horizon and one short future, so that a teacher is quick.
const tinyStudy = "scale --horizon 12 --rollout-replications 1 --rollout-hours 6 --teacher-sample 2 "

func scaleTable(t *testing.T, dir, name string) []sharedtest.Row {
	t.Helper()
	_, rows := sharedtest.ReadCSV(t, filepath.Join(dir, name+".csv"))
	return rows
}

func near(a, b float64) bool { return math.Abs(a-b) <= 0.006 }

func TestAStudyPlaysTheEpisodesOfARun(t *testing.T) {
	const shared = " --horizon 12 --rollout-replications 1 --rollout-hours 6 --first-seed 40 --seed-count 3 --truck-day-cost 80 --label-limit 20"
	dir := runInto(t, "scale --trucks 350,70 --policies surrogate_linear --teacher-sample 5"+shared)
	run := runInto(t, "run --scale 5 --scenarios tight --policies surrogate_linear,rollout_teacher"+shared)
	rows, runs := scaleTable(t, dir, "scaling"), scaleTable(t, run, "freightbidbench_policy_runs")
	if len(rows) != 6 || rows[0]["trucks"] != "70" {
		t.Fatalf("got %v", rows)
	}
	for seed, got := range rows[3:] {
		want, teacher := runs[2*seed], runs[2*seed+1]
		if got["eval_seed"] != want["eval_seed"] || got["tenders"] != want["loads_seen"] || got["retention_baseline"] != "rollout_teacher" ||
			!near(got.Float(t, "profit"), want.Float(t, "profit")) || !near(350*got.Float(t, "profit_per_truck"), want.Float(t, "profit")) ||
			!near(got.Float(t, "baseline_profit"), teacher.Float(t, "profit")) || !near(got.Float(t, "truck_cost"), 350*40) ||
			!near(100*got.Float(t, "service_rate"), 100*want.Float(t, "accept_rate")) ||
			!near(1000*got.Float(t, "retention"), 1000*want.Float(t, "profit_retention_vs_rollout")) || got["share_of_ceiling"] != "" {
			t.Errorf("got %v\nwant %v", got, want)
		}
	}
	got, want := scaleTable(t, dir, "scaling_summary")[1], scaleTable(t, run, "freightbidbench_policy_summary")[0]
	for _, column := range []string{"n_runs", "mean_profit", "ci95_profit_halfwidth"} {
		if !near(got.Float(t, column), want.Float(t, column)) {
			t.Errorf("%s is %s, and %s in the run", column, got[column], want[column])
		}
	}
	if sample := scaleTable(t, dir, "scaling_teacher_latency"); len(sample) != 2 || sample[1]["decisions"] != "5" || sample[1]["trucks"] != "350" {
		t.Errorf("got %v", sample)
	}
}

func TestOneSeedHasNoInterval(t *testing.T) {
	const line = tinyStudy + "--trucks 70 --policies bid_price"
	dir := t.TempDir()
	stdout := fbb(t, append(strings.Fields(line+" --eval-seed 8"), "--output-dir", dir)...)
	if row := scaleTable(t, dir, "scaling_summary")[0]; row["ci95_profit_halfwidth"] != "" || row["mean_profit"] == "" || strings.Contains(stdout, "±") {
		t.Errorf("got %v and\n%s", row, stdout)
	}
	says(t, fbb(t, append(strings.Fields(line+" --first-seed 7"), "--output-dir", dir)...), finishedNote)
	says(t, fbb(t, append(strings.Fields(line+" --seed-count 4"), "--output-dir", t.TempDir())...), "±95%", "rest on only 4 seeds")
}

func TestTheShareOfTheCeilingIsOfTheCertifiedBound(t *testing.T) {
	const shared = " --horizon 4 --loads-per-hour 5 --truck-day-cost 60 --eval-seed 5 --policies bid_price"
	rows := scaleTable(t, runInto(t, "scale --demand fixed --trucks 3,9 --ceiling-max-trucks 3 --teacher-sample 0"+shared), "scaling")
	bound := scaleTable(t, runInto(t, "bound certified --fleet-size 3"+shared), "certified_bound_summary")[0]
	if rows[0]["ceiling"] != bound["upper_bound"] ||
		rows[0].Float(t, "share_of_ceiling") != rows[0].Float(t, "profit")/bound.Float(t, "upper_bound") || rows[1]["share_of_ceiling"] != "" {
		t.Errorf("got %v\nbeside %v", rows, bound)
	}
}

func TestFixedDemandNeedsATruckCost(t *testing.T) {
	const line = "scale --demand fixed --trucks 20,200,2000 --policies accept_all_feasible --baseline none --teacher-sample 0"
	dir := t.TempDir()
	says(t, fbb(t, append(strings.Fields(line), "--output-dir", dir)...),
		notTheBenchmark+": --trucks 20,200,2000, --demand fixed", "no size is best; set --truck-day-cost", "with 2,000 trucks", "most of the fleet stopped working", "could have worked")
	rows := scaleTable(t, dir, "scaling")
	if rows[0]["tenders"] != rows[2]["tenders"] || rows[0]["trucks_spare"] != "" || rows[2].Float(t, "trucks_spare") < 1000 {
		t.Errorf("got %v", rows)
	}
	stdout := fbb(t, append(strings.Fields(line+" --truck-day-cost 500"), "--output-dir", t.TempDir())...)
	if says(t, stdout, "accept_all_feasible earns most with 200 trucks; one seed cannot tell"); strings.Contains(stdout, "no size is best") {
		t.Errorf("got %s", stdout)
	}
}

func TestALogCanBeFixedDemand(t *testing.T) {
	run := runInto(t, "run --scenarios tight --seed-count 1 --policies bid_price --horizon 12 --trace")
	dir := runInto(t, tinyStudy+"--demand fixed --trucks 7,70 --policies bid_price --tenders", filepath.Join(run, "tenders.parquet"))
	rows, want := scaleTable(t, dir, "scaling"), scaleTable(t, run, "freightbidbench_policy_runs")[0]
	if rows[0]["tenders"] != want["loads_seen"] || !near(rows[1].Float(t, "profit"), want.Float(t, "profit")) {
		t.Errorf("got %v\nbeside %v", rows, want)
	}
}

func TestFreeDispatchBringsItsPolicy(t *testing.T) {
	rows := scaleTable(t, runInto(t, tinyStudy+"--trucks 70 --dispatch free --training-episodes 8 --label-limit 10"), "scaling")
	if len(rows) != 5 || rows[4]["policy"] != policy.DispatchPolicy {
		t.Errorf("got %v", rows)
	}
}

func TestAStudyTakesTheLegalHours(t *testing.T) {
	const shared = " --horizon 36 --seed-count 1 --policies bid_price"
	const study = "scale --trucks 140 --baseline none --teacher-sample 1" + shared
	dir := t.TempDir()
	says(t, fbb(t, append(strings.Fields(study+" --hos fmcsa"), "--output-dir", dir)...), notTheBenchmark, "--hos fmcsa")
	legal, papers := scaleTable(t, dir, "scaling")[0], scaleTable(t, runInto(t, study), "scaling")[0]
	want := scaleTable(t, runInto(t, "run --scenarios tight --scale 2 --hos fmcsa"+shared), "freightbidbench_policy_runs")[0]
	if !near(legal.Float(t, "profit"), want.Float(t, "profit")) || legal["profit"] == papers["profit"] {
		t.Errorf("the study earns %s, the run %s, and the study under the paper's hours %s", legal["profit"], want["profit"], papers["profit"])
	}
	fbbFails(t, exitBadInput, "hos", append(strings.Fields(study), "--output-dir", dir)...)
}

func TestScaleRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for flags, message := range map[string]string{
		"--scale 2":                                   "--scale does not apply",
		"--fleet trucks.csv":                          "--fleet does not apply",
		"--tenders log.csv":                           "without --demand fixed",
		"--demand fixed --fleet-size 5":               "--trucks sets the fleet",
		"--demand flat":                               "expected proportional or fixed",
		"--mode reference":                            "only scale 1",
		"--eval-seed 5 --first-seed 5":                "give only one",
		"--baseline rolout_teacher":                   `did you mean "rollout_teacher"`,
		"--policies dispatch_policy":                  "add --dispatch free",
		"--shard 0/2 --output-dir -":                  "need a folder",
		"--first-seed 281474976710654 --seed-count 2": "the largest seed",
	} {
		fbbFails(t, exitBadInput, message, strings.Fields("scale "+flags)...)
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("the refusals left %v", left)
	}
}

const splitStudy = tinyStudy + "--trucks 140,35 --seed-count 2 --policies bid_price,sampled_teacher"

func TestMergeGivesTheUnsplitStudy(t *testing.T) {
	whole := runInto(t, splitStudy, "--workers", "3")
	for _, count := range []int{3, 5} { // the fifth is empty
		shards := runShards(t, splitStudy+" --workers 1", count)
		merged := runInto(t, "merge", shards...)
		runtest.Same(t, merged, runtest.Untimed(t, whole))
		got := readRunManifest(t, merged)
		for key, want := range readRunManifest(t, whole) {
			if !slices.Contains([]string{"command", "elapsed_seconds", "outputs", "workers"}, key) && !reflect.DeepEqual(got[key], want) {
				t.Errorf("manifest key %s is %v, want %v", key, got[key], want)
			}
		}
		says(t, fbb(t, append(strings.Fields(splitStudy), "--output-dir", merged)...), finishedNote)
		fbbFails(t, exitBadInput, "missing shards: 0/", "merge", shards[1], shards[2], "--output-dir", t.TempDir())
		fbbFails(t, exitBadInput, "is a shard of fbb run", "merge", shards[1], runInto(t, splitRun+" --policies bid_price --shard 0/3"), "--output-dir", t.TempDir())
	}
}

func TestAStudyResumesWithWhatIsMissing(t *testing.T) {
	var episodes, failAt atomic.Int64
	counted := countedPolicy(&episodes, &failAt)
	dir := t.TempDir()
	step := func(flags string, status int, played int64, message string) {
		t.Helper()
		episodes.Store(0)
		o := counted.run(t, append(strings.Fields(tinyStudy+"--trucks 35,70 --seed-count 2 --policies counted,bid_price --workers 1 "+flags), "--output-dir", dir)...)
		if o.status != status || episodes.Load() != played || !strings.Contains(o.stdout+o.stderr, message) {
			t.Fatalf("%q: played %d episodes, want %d and %q: %+v", flags, episodes.Load(), played, message, o)
		}
	}
	// A cell has two policies and the baseline, and a size has one sample of the teacher.
	failAt.Store(3)
	step("", exitFailure, 3, "6 of 12 episodes are saved")
	failAt.Store(0)
	step("--seed-count 3", exitBadInput, 0, "seed_count is 2 there and 3 now")
	step("--baseline none", exitBadInput, 0, "baseline is unset there")
	step("--workers 2", exitSuccess, 2, "Resuming: 6 of 12 episodes")
	resumed := runtest.Untimed(t, dir)
	step("", exitSuccess, 0, finishedNote)
	step("--overwrite", exitSuccess, 4, "Results are in")
	runtest.Same(t, dir, resumed)
}
