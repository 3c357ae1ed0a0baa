package cli

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/store/folder"
	"freightbid/internal/testing/sharedtest"
)

const notTheBenchmark = "Not the paper's benchmark"

// runTight plays one seed of the tight scenario, and returns the summary and the run table.
func runTight(t *testing.T, flags string) (stdout string, header []string, rows []sharedtest.Row) {
	t.Helper()
	dir := t.TempDir()
	stdout = fbb(t, append(strings.Fields("run --scenarios tight --seed-count 1 --format csv "+flags), "--output-dir", dir)...)
	header, rows = sharedtest.ReadCSV(t, filepath.Join(dir, "freightbidbench_policy_runs.csv"))
	return stdout, header, rows
}

func TestOverridesComeBeforeTheScale(t *testing.T) {
	stdout, _, rows := runTight(t, "--policies bid_price --fleet-size 20 --loads-per-hour 5.5 --horizon 30 --scale 2")
	says(t, stdout, notTheBenchmark+": --fleet-size 20, --loads-per-hour 5.5, --horizon 30, --scale 2", "40 trucks, 11 tenders an hour for 30 h")
	if seen := rows[0].Float(t, "loads_seen"); rows[0]["fleet_size"] != "40" || math.Abs(seen-330) > 80 {
		t.Errorf("got %v", rows[0])
	}
	fbbFails(t, exitBadInput, "--horizon", "run", "--horizon", "0")
	fbbFails(t, exitBadInput, "--truck-day-cost", "run", "--truck-day-cost", "-1")
}

func TestTheScenariosOwnValuesAreNoDeparture(t *testing.T) {
	dir := t.TempDir()
	line := []string{"run", "--scenarios", "tight", "--seed-count", "1", "--policies", "bid_price", "--output-dir", dir}
	if stdout := fbb(t, append(line, "--fleet-size", "70", "--horizon", "72", "--truck-day-cost", "0")...); strings.Contains(stdout, notTheBenchmark) {
		t.Errorf("got %s", stdout)
	}
	says(t, fbb(t, line...), finishedNote)
	for flag, key := range map[string]string{
		"--fleet-size": "fleet_size", "--loads-per-hour": "loads_per_hour", "--horizon": "horizon_hours", "--truck-day-cost": "truck_day_cost",
	} {
		fbbFails(t, exitBadInput, key, append(line, flag, "9")...)
	}
}

func TestTrucksCostByTheDay(t *testing.T) {
	const flags = "--policies reject_all,bid_price --horizon 36 --scale 2"
	_, freeHeader, free := runTight(t, flags)
	_, header, costly := runTight(t, flags+" --truck-day-cost 250")
	if others := slices.DeleteFunc(slices.Clone(header), func(name string) bool { return name == "truck_cost" }); len(others) == len(header) || !slices.Equal(others, freeHeader) {
		t.Fatalf("the columns are %v, and %v without a cost", header, freeHeader)
	}
	const cost = 140 * 250 * 1.5
	for i, row := range costly {
		if lost := free[i].Float(t, "profit") - row.Float(t, "profit"); row.Float(t, "truck_cost") != cost || math.Abs(lost-cost) > 0.011 {
			t.Errorf("%s: the trucks cost %s and the profit fell by %v, want %v", row["policy"], row["truck_cost"], lost, cost)
		}
	}
}

func TestEveryCommandNamesItsDepartures(t *testing.T) {
	want := []string{"--fleet-size 4", "--loads-per-hour 2", "--horizon 12", "--truck-day-cost 100", "--dispatch free", "--disable-yard-delays"}
	for _, line := range []string{
		"run --seed-count 1 --policies bid_price", "bound relaxed", "sweep penalty --penalties 10 --seed-count 2",
		"latency --policies bid_price --decisions 5 --kernel scalar", "train --policy dual_price --scenarios tight",
	} {
		dir := t.TempDir()
		stdout := fbb(t, append(strings.Fields(line+" "+strings.Join(want, " ")), "--output-dir", dir)...)
		says(t, stdout, notTheBenchmark+": "+strings.Join(want, ", "))
		manifest, err := folder.ReadManifest(dir)
		var got []string
		if err != nil || manifest.Get(folder.DeparturesKey, &got) != nil || !slices.Equal(got, want) {
			t.Errorf("%s: the manifest has %q, %v", line, got, err)
		}
	}
}

func TestAScenarioFileCanLeaveTheBenchmark(t *testing.T) {
	papers := sharedtest.Path(t, "configs/freightbidbench_v03_scenarios.json")
	data, err := os.ReadFile(papers)
	if err != nil {
		t.Fatal(err)
	}
	edited := filepath.Join(t.TempDir(), "edited.json")
	if err := os.WriteFile(edited, []byte(strings.ReplaceAll(string(data), `"fleet_size": 70`, `"fleet_size": 30`)), 0o666); err != nil {
		t.Fatal(err)
	}
	const policies = "--policies bid_price,rollout_teacher --eval-load-limit 200"
	if stdout, _, _ := runTight(t, policies+" --config "+papers); strings.Contains(stdout, notTheBenchmark) {
		t.Errorf("got %s", stdout)
	}
	stdout, _, byFile := runTight(t, policies+" --config "+edited)
	says(t, stdout, notTheBenchmark+": scenario tight has settings of its own")
	_, _, byFlag := runTight(t, policies+" --fleet-size 30")
	for i := range byFile {
		if byFile[i]["profit"] != byFlag[i]["profit"] {
			t.Errorf("the file gives %v, and the flag %v", byFile[i], byFlag[i])
		}
	}
}

func TestRetentionOverALossIsEmpty(t *testing.T) {
	dir := runInto(t, "run --scenarios tight --seed-count 1 --horizon 6 --truck-day-cost 90000 --policies reject_all,rollout_teacher")
	for _, row := range readTable(t, dir, "freightbidbench_policy_runs.csv") {
		if row.Float(t, "profit") >= 0 || row["profit_retention_vs_rollout"] != "" {
			t.Errorf("got %v", row)
		}
	}
}

func TestLaterCommandsRepeatARunsDepartures(t *testing.T) {
	const departures = notTheBenchmark + ": --horizon 6, --hos fmcsa, --cascade-teacher sampled"
	dir := runInto(t, "run --scenarios tight --seed-count 1 --horizon 6 --hos fmcsa --cascade-teacher sampled --label-limit 10")
	says(t, fbb(t, "deltas", "--run-dir", dir), departures)
	says(t, fbb(t, "compare", dir, dir), departures)
}

func TestAReportSaysThatTheFleetStopped(t *testing.T) {
	for _, line := range []string{
		"run --scenarios tight --seed-count 1 --horizon 720",
		"scale --demand fixed --trucks 2000 --baseline none --teacher-sample 0",
	} {
		if page := reportOn(t, runInto(t, line+" --policies accept_all_feasible")); !strings.Contains(page, "most of the fleet stopped working") {
			t.Errorf("the page of %s does not", line)
		}
	}
}

func TestARunSaysWhyItsFleetStopped(t *testing.T) {
	stdout, _, _ := runTight(t, "--policies reject_all,accept_all_feasible --horizon 720")
	says(t, stdout, "In 1 of 2 episodes (accept_all_feasible), most of the fleet stopped working", "idling never rests a driver")
	if stdout, _, _ := runTight(t, "--policies reject_all,accept_all_feasible"); strings.Contains(stdout, "stopped working") {
		t.Errorf("got %s", stdout)
	}
}
