package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

// trainedColumn runs a short study, and returns a column of one of its tables.
func trainedColumn(t *testing.T, table, column, line string, more ...string) (cells []string) {
	t.Helper()
	dir := t.TempDir()
	fbb(t, slices.Concat(strings.Fields("run --preset smoke --eval-load-limit 150 "+line), more, []string{"--output-dir", dir})...)
	file, err := os.Open(filepath.Join(dir, "freightbidbench_"+table+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows in %s: %v", len(rows), table, err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], column)])
	}
	return cells
}

func TestSavedPoliciesPlayAsFreshOnesDo(t *testing.T) {
	for _, c := range []struct{ flag, name, effort, policies string }{
		{"--value-policy", "dispatch_policy", " --training-episodes 30", "--policies dispatch_policy --dispatch free"},
		{"--value-policy", "value_policy", " --training-episodes 30", "--policies value_policy,value_rollout --rollout-budgets 2"},
		{"--dual-tables", "dual_price", "", "--policies dual_price,dual_price_vf"},
	} {
		dir := t.TempDir()
		fbb(t, append(strings.Fields("train --scenarios tight --policy "+c.name+c.effort), "--output-dir", dir)...)
		want := trainedColumn(t, "policy_runs", "profit", c.policies+c.effort)
		if got := trainedColumn(t, "policy_runs", "profit", c.policies, c.flag, dir); !slices.Equal(got, want) {
			t.Errorf("with %s the profits are %v, want %v", c.flag, got, want)
		}
		fbbFails(t, exitBadInput, `this run has "freightbidbench_scarce_capacity"`,
			"run", "--scenarios", "scarce", "--dispatch", "free", "--policies", c.name, c.flag, dir, "--output-dir", t.TempDir())
	}
}

func TestASavedNetServesItsOwnKindOfPolicy(t *testing.T) {
	for saved, other := range map[string]string{"value_policy": "dispatch_policy", "dispatch_policy": "value_policy"} {
		dir := t.TempDir()
		fbb(t, "train", "--scenarios", "tight", "--training-episodes", "2", "--policy", saved, "--output-dir", dir)
		fbbFails(t, exitBadInput, "holds a net for "+saved+", but this run needs one for "+other,
			"run", "--scenarios", "tight", "--dispatch", "free", "--policies", other, "--value-policy", dir, "--output-dir", t.TempDir())
	}
}

func TestTrainingEpisodesBesideASavedNetAreForTheOtherKind(t *testing.T) {
	const both, effort = "--dispatch free --policies value_policy,dispatch_policy", " --training-episodes 4"
	dir := t.TempDir()
	fbb(t, append(strings.Fields("train --scenarios tight --policy value_policy"+effort), "--output-dir", dir)...)
	want := trainedColumn(t, "policy_runs", "profit", both+effort)
	if got := trainedColumn(t, "policy_runs", "profit", both+effort, "--value-policy", dir); !slices.Equal(got, want) {
		t.Errorf("the profits are %v, want %v", got, want)
	}
	const ceiling = "bound certified --eval-load-limit 10 --skip-policy-comparison"
	runInto(t, ceiling+" --dispatch free"+effort, "--value-policy", dir)
	for _, line := range []string{"run --scenarios tight --policies value_policy", ceiling} {
		fbbFails(t, exitBadInput, "no effect", append(strings.Fields(line+effort), "--value-policy", dir, "--output-dir", t.TempDir())...)
	}
}

func TestTruckValueWithADispatchNetAsksForFreeDispatch(t *testing.T) {
	dir := t.TempDir()
	fbb(t, "train", "--scenarios", "tight", "--training-episodes", "2", "--policy", "dispatch_policy", "--output-dir", dir)
	fbbFails(t, exitBadInput, "add --dispatch free", "truck-value", "--value-policy", dir, "--output-dir", t.TempDir())
}

func TestRolloutBudgetsAreOnTheFrontier(t *testing.T) {
	got := trainedColumn(t, "frontier_summary", "rollout_budget", "--policies value_rollout --rollout-budgets 3,1 --training-episodes 10")
	if !slices.Equal(got, []string{"1", "3"}) {
		t.Errorf("the frontier has the budgets %q", got)
	}
}

func TestTheFollowUpPapersConfigRuns(t *testing.T) {
	config := sharedtest.Path(t, "configs", "freightbidbench_v04_scenarios.json")
	got := trainedColumn(t, "policy_runs", "policy", "--label-limit 20 --cascade-bands 0 --config", config)
	if !slices.Contains(got, "dual_price") || !slices.Contains(got, "dual_price_vf") {
		t.Errorf("it played %q", got)
	}
}

func TestTrainingFlagsThatMakeNoSense(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, message := range map[string]string{
		"train":                      `"policy"`,
		"train --policy value_polcy": "value_policy",
		"train --policy value_policy --train-seed 1":      "--train-seed is for the dual",
		"train --policy dual_price --training-episodes 5": "--training-episodes is for the value",
		"train --policy dual_price --output-dir -":        "no table to stream",
		"train --policy dual_price --scenarios loose":     "loose",
		"run --value-policy none.json":                    "none.json",
		"run --policies dispatch_policy":                  "add --dispatch free",
		"latency --policies dispatch_policy":              "add --dispatch free",
		"run --dual-tables nowhere":                       "nowhere",
		"run --rollout-deadline 5":                        "such as 500us",
	} {
		fbbFails(t, exitBadInput, message, strings.Fields(line)...)
	}
}
