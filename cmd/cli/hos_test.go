package cli

import (
	"math"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestAWeekOfIdlingRestsADriverOnlyUnderTheLegalHours(t *testing.T) {
	log := "--policies myopic_margin --tenders " + sharedtest.Path(t, "cases", "idle_week.csv") + " --fleet " + sharedtest.Path(t, "cases", "idle_fleet.csv")
	for hos, served := range map[string]string{"benchmark": "1", "fmcsa": "2"} {
		stdout, _, rows := runTight(t, log+" --hos "+hos)
		if rows[0]["accepted"] != served || strings.Contains(stdout, "--hos fmcsa, ") != (hos == "fmcsa") {
			t.Errorf("%s: got %v\n%s", hos, rows[0], stdout)
		}
	}
}

func TestTheHoursOfServiceArePartOfARunsIdentity(t *testing.T) {
	line := []string{"run", "--scenarios", "tight", "--seed-count", "1", "--policies", "bid_price", "--output-dir", t.TempDir()}
	fbb(t, line...)
	says(t, fbb(t, append(line, "--hos", "benchmark")...), finishedNote)
	fbbFails(t, exitBadInput, "hos", append(line, "--hos", "fmcsa")...)
}

func TestReferenceModeRefusesTheLegalHours(t *testing.T) {
	fbbFails(t, exitBadInput, "reference mode", "run", "--mode", "reference", "--hos", "fmcsa", "--output-dir", t.TempDir())
}

func TestTheHoursSweepPairsTwoOrdinaryRuns(t *testing.T) {
	sweep := runInto(t, "sweep hours --policies reject_all,bid_price"+tinySweep)
	wantInPage(t, reportOn(t, sweep), "Under benchmark hours", "Under fmcsa hours")
	rows := readTable(t, sweep, "hours_of_service.csv")
	if len(rows) != 10 {
		t.Fatalf("got %d rows, want the four baselines and reject_all under each rule set", len(rows))
	}
	profits := map[string]float64{}
	for _, hos := range []string{"benchmark", "fmcsa"} {
		dir := runInto(t, "run --policies accept_all_feasible,myopic_margin,bid_price,rollout_teacher,reject_all --hos "+hos+tinySweep)
		for _, row := range readTable(t, dir, "freightbidbench_policy_summary.csv") {
			profits[hos+row["policy"]] = row.Float(t, "mean_profit")
		}
	}
	for _, row := range rows {
		own := profits[row["hos"]+row["policy"]]
		for column, want := range map[string]float64{
			"mean_profit":                 own,
			"mean_delta_vs_best_simple":   own - profits[row["hos"]+row["best_simple_policy"]],
			"mean_delta_vs_rollout":       own - profits[row["hos"]+"rollout_teacher"],
			"mean_delta_vs_benchmark_hos": own - profits["benchmark"+row["policy"]],
		} {
			if got := row.Float(t, column); math.Abs(got-want) > 0.02 {
				t.Errorf("%s, %s: %s is %v, want %v", row["hos"], row["policy"], column, got, want)
			}
		}
	}
	fbbFails(t, exitBadInput, "leave out --hos", "sweep", "hours", "--hos", "fmcsa", "--output-dir", t.TempDir())
	fbbFails(t, exitBadInput, "reference mode", "sweep", "hours", "--mode", "reference", "--output-dir", t.TempDir())
}
