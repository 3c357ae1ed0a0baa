package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	ownLog = "hour,origin,destination,miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n" +
		"1,TX,TX,105,1250,2,8,4,20\n"
	ownFleet = "truck_id,state\nBig Red,TX\n"
	briefRun = "run --scenarios tight --seed-count 1 --eval-load-limit 3 --policies myopic_margin "
)

// amongFiles moves the test to a new folder that holds some files.
func amongFiles(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestInputsSurviveOverwrite(t *testing.T) {
	amongFiles(t, map[string]string{"tenders.csv": ownLog, "fleet.csv": ownFleet, "s/slurm/shards/0/fleet.csv": ownFleet})
	fbb(t, strings.Fields(briefRun+"--tenders tenders.csv --trace --output-dir [traced]")...)
	fbb(t, strings.Fields("train --policy dual_price --scenarios tight --scale 0.05 --output-dir duals")...)
	for line, input := range map[string]string{
		briefRun + "--tenders tenders.csv --fleet fleet.csv --trace --output-dir .":         "tenders.csv",
		briefRun + "--tenders [traced]/tenders.csv --output-dir [traced]":                   "[traced]/tenders.csv",
		"bound relaxed --fleet [traced]/fleet.csv --output-dir [traced]":                    "[traced]/fleet.csv",
		briefRun + "--dual-tables duals --output-dir duals":                                 filepath.Join("duals", "dual_price_tables.csv"),
		"latency --fleet fleet.csv --policies myopic_margin --cpuprofile ./fleet.csv":       "fleet.csv",
		"slurm --dry-run " + briefRun + "--fleet s/slurm/shards/0/fleet.csv --output-dir s": "s/slurm/shards/0/fleet.csv",
	} {
		before, _ := os.ReadFile(input)
		fbbFails(t, exitBadInput, input+" is an input", strings.Fields(line)...)
		fbbFails(t, exitBadInput, input+" is an input", strings.Fields(line+" --overwrite")...)
		if after, err := os.ReadFile(input); err != nil || string(after) != string(before) {
			t.Errorf("fbb %s changed its input: %v", line, err)
		}
	}
	for range 2 { // inputs that are in nobody's way may share the folder
		fbb(t, strings.Fields(briefRun+"--tenders tenders.csv --output-dir . --overwrite")...)
	}
}

func TestCertifiedPlanUsesTheFleetsIDs(t *testing.T) {
	amongFiles(t, map[string]string{"log.csv": ownLog, "trucks.csv": ownFleet})
	fbb(t, strings.Fields("bound certified --tenders log.csv --fleet trucks.csv --skip-policy-comparison --training-episodes 8 --output-dir out")...)
	if plan, err := os.ReadFile("out/certified_plan.csv"); !strings.Contains(string(plan), "Big Red") {
		t.Errorf("got %q, %v", plan, err)
	}
}

func TestLikelyMistakesAreNoted(t *testing.T) {
	amongFiles(t, map[string]string{
		"good.csv": ownLog, "trucks.csv": "state\nTX\nCalifrnia\n",
		"late.csv": ownLog + "9,TX,TX,105,1250,2,8,4,20\n0,TX,TX,105,1250,6,8,4,5\n",
	})
	for line, want := range map[string]string{
		briefRun + "--tenders late.csv": "2 tenders with an impossible window. The first is row 3, where pickup_latest is before hour.",
		briefRun + "--fleet trucks.csv": `the network lacks: "Califrnia".`,
		"bound relaxed --skip-policy-comparison --tenders good.csv --fleet trucks.csv": `"Califrnia"`,
		briefRun + "--policy-cmd mine=./agent":                                         `defines "mine", but it is not played`,
	} {
		if err := os.WriteFile("agent", nil, 0o700); err != nil {
			t.Fatal(err)
		}
		if o := (invocation{}).run(t, strings.Fields(line)...); o.status != exitSuccess || !strings.Contains(o.stderr, want) {
			t.Errorf("fbb %s: exit status %d with %q, want %q", line, o.status, o.stderr, want)
		}
	}
	if o := (invocation{}).run(t, strings.Fields(briefRun+"--tenders good.csv")...); strings.Contains(o.stderr, "Note") {
		t.Errorf("a sound log gave %q", o.stderr)
	}
}

func TestRefusalsSayWhatToType(t *testing.T) {
	t.Chdir(t.TempDir())
	fbb(t, strings.Fields(briefRun+"--shard 0/2 --output-dir shards/0")...)
	fbbFails(t, exitBadInput, "fbb merge "+filepath.Join("shards", "*"), "merge", "shards")
	fbb(t, strings.Fields(briefRun+"--output-dir plain")...)
	fbbFails(t, exitBadInput, "is not in this run; pass --baseline with one of: myopic_margin", "deltas", "--run-dir", "plain")
}
