package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/ipc"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/testing/runtest"
	"freightbid/internal/testing/sharedtest"
	"freightbid/policy"
)

const (
	shortRun  = "run --preset smoke --label-limit 40 --eval-load-limit 200 --cascade-bands 500"
	runsTable = "freightbidbench_policy_runs.csv"
)

// runInto runs a command line, split at its spaces, and returns its new output folder.
func runInto(t testing.TB, line string, more ...string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	fbb(t, slices.Concat(strings.Fields(line), more, []string{"--output-dir", dir})...)
	return dir
}

func readTable(t testing.TB, dir, name string) []sharedtest.Row {
	t.Helper()
	_, rows := sharedtest.ReadCSV(t, filepath.Join(dir, name))
	return rows
}

func readRunManifest(t testing.TB, dir string) (manifest map[string]any) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, folder.ManifestName))
	if err == nil {
		err = json.Unmarshal(data, &manifest)
	}
	if err != nil {
		t.Fatal(err)
	}
	return manifest
}

func TestRunMatchesGolden(t *testing.T) {
	configs := sharedtest.Path(t, "configs")
	for name, args := range map[string][]string{
		"smoke":           asGolden(t, "run --preset smoke --seed-count 2 --label-limit 60 --eval-load-limit 150 --cascade-bands 500"),
		"full":            asGolden(t, "run --scenarios tight,scarce --seed-count 1 --label-limit 200 --cascade-bands 0,500"),
		"no-hos":          asGolden(t, shortRun, "--disable-hos"),
		"no-pickup-reach": asGolden(t, shortRun, "--disable-pickup-reach"),
		"no-time-windows": asGolden(t, shortRun, "--disable-time-windows"),
		"no-yard-delays":  asGolden(t, shortRun, "--disable-yard-delays"),
		"v02":             asGolden(t, shortRun, "--config", filepath.Join(configs, "freightbidbench_v02_scenarios.json")),
		"waves":           asGolden(t, "run", "--config", filepath.Join(configs, "waves.json")),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := runInto(t, "", args...)
			for _, table := range []string{"policy_runs", "static_label_fit", "policy_summary", "frontier_summary"} {
				file := "freightbidbench_" + table + ".csv"
				sharedtest.MatchGolden(t, filepath.Join(dir, file), sharedtest.Path(t, "golden", name, file))
			}
			if _, has := readTable(t, dir, runsTable)[0]["terminal_fleet_value"]; has == (name == "v02") {
				t.Errorf("has the terminal value's column: %v", has)
			}
			if name == "full" {
				matchManifest(t, readRunManifest(t, dir), readRunManifest(t, sharedtest.Path(t, "golden", name)))
			}
		})
	}
}

func matchManifest(t *testing.T, got, golden map[string]any) {
	ours := []string{"scenario_config_path", "preset_description", "command", "elapsed_seconds", "source_inputs", "outputs", "notes"}
	for key, want := range golden {
		value, has := got[key]
		if key != "python" && (!has || !slices.Contains(ours, key) && !reflect.DeepEqual(value, want)) {
			t.Errorf("manifest key %s is %v, want %v", key, value, want)
		}
	}
	for _, key := range []string{"go", "format_version", "mode", "kernel", "cpu", "build", "input_sha256", "stream_version", "network"} {
		if got[key] == nil {
			t.Errorf("the manifest lacks %s", key)
		}
	}
}

func TestResultsDoNotDependOnKernelOrWorkers(t *testing.T) {
	for _, line := range []string{
		shortRun + " --seed-count 3 --trace",
		// One episode whose decisions are large enough to be split among workers.
		"run --preset smoke --scale 12.5 --eval-load-limit 25 --policies rollout_teacher,bid_price --trace",
	} {
		want := runtest.Untimed(t, runInto(t, line, "--kernel", "scalar", "--workers", "1"))
		for i, kernel := range kernelNames() {
			runtest.Same(t, runInto(t, line, "--kernel", kernel, "--workers", []string{"2", "7", "32"}[i%3]), want)
		}
	}
}

func TestReplayingATraceGivesTheRunAgain(t *testing.T) {
	for mode, format := range map[string]string{"native": "csv", "reference": "parquet"} {
		line := "run --scenarios tight,scarce --seed-count 2 --label-limit 30 --cascade-bands 500 --rollout-replications 1 " +
			"--rollout-hours 3 --trace --mode " + mode
		first := runInto(t, line)
		again := runInto(t, line, "--tenders", filepath.Join(first, "tenders."+format), "--fleet", filepath.Join(first, "fleet."+format))
		runtest.Same(t, again, runtest.Untimed(t, first))
	}
}

func TestTraceMatchesGoldenSteps(t *testing.T) {
	dir := runInto(t, "", asGolden(t, "run --scenarios tight --seed-count 1 --policies bid_price --trace")...)
	for table, golden := range map[string]string{
		"tenders": "tenders_tight_20260507", "fleet": "fleet_tight_20260507", "decisions": "decisions_tight_20260507_bid_price",
	} {
		got, want := readTable(t, dir, table+".csv"), sharedtest.Rows(t, "golden", "steps", golden+".csv")
		if len(got) != len(want) {
			t.Fatalf("%s has %d rows, want %d", table, len(got), len(want))
		}
		for i := range want {
			for column, text := range want[i] {
				if got[i][column] != text && got[i].Float(t, column) != want[i].Float(t, column) {
					t.Fatalf("%s, row %d: %s is %s, want %s", table, i+1, column, got[i][column], text)
				}
			}
		}
	}
}

func TestVariantsAreToldApart(t *testing.T) {
	budgeted := policy.Stateless("budgeted", func(*engine.State) (engine.Decision, error) { return engine.Decision{}, nil })
	budgeted.Traits = policy.ByBudget
	dir := t.TempDir()
	o := invocation{policies: []policy.Spec{budgeted}}.run(t, append(strings.Fields(shortRun+
		" --policies bid_price,cascade_surrogate_rollout,budgeted --cascade-bands 500,0 --scarcity-thresholds 3,-1 --rollout-budgets 8"),
		"--output-dir", dir)...)
	if !strings.Contains(o.stdout, "β=$500 κ=-1") || !strings.Contains(o.stdout, "Network: demo (an approximation") {
		t.Fatalf("summary:\n%s%s", o.stdout, o.stderr)
	}
	var keys []string
	for _, row := range readTable(t, dir, runsTable) {
		keys = append(keys, row["cascade_band_dollars"]+"|"+row["scarcity_threshold"]+"|"+row["rollout_budget"]+"|"+row["profit_retention_vs_rollout"])
	}
	if want := []string{"|||", "0.00|-1||", "0.00|3||", "500.00|-1||", "500.00|3||", "||8|"}; !slices.Equal(keys, want) {
		t.Errorf("keys and retentions are %q, want %q", keys, want)
	}
	if rows := readTable(t, dir, "freightbidbench_frontier_summary.csv"); len(rows) != 5 {
		t.Errorf("the frontier has %d rows, want 5", len(rows))
	}
}

func TestOwnPoliciesJoinTheDefaultList(t *testing.T) {
	decide := func(s *engine.State) (engine.Decision, error) { return engine.Decision{Accept: s.Feasible()}, nil }
	dir := t.TempDir()
	args := append(strings.Fields(shortRun), "--output-dir", dir)
	if o := (invocation{policies: []policy.Spec{policy.Stateless("mine", decide)}}).run(t, args...); o.status != exitSuccess {
		t.Fatal(o.stderr)
	}
	if rows := readTable(t, dir, runsTable); len(rows) != 8 || rows[7]["policy"] != "mine" || rows[7]["profit"] != rows[1]["profit"] {
		t.Errorf("runs: %v", rows)
	}
	o := invocation{policies: []policy.Spec{policy.Stateless(policy.BidPrice, decide)}}.run(t, args...)
	if o.status != exitBadInput || !strings.Contains(o.stderr, `two policies are named "bid_price"`) {
		t.Errorf("a clash of names: %+v", o)
	}
}

func TestLargeScalesLeaveRolloutsOut(t *testing.T) {
	dir := t.TempDir()
	line := append(strings.Fields("run --preset smoke --label-limit 20 --eval-load-limit 5 --scale 10.5 --overwrite"), "--output-dir", dir)
	o := invocation{}.run(t, line...)
	rows := readTable(t, dir, runsTable)
	if len(rows) != 5 || rows[0]["fleet_size"] != "735" || rows[0]["loads_per_hour"] != "147" || !strings.Contains(o.stderr, policy.RolloutTeacher) {
		t.Errorf("stderr %q with runs %v", o.stderr, rows)
	}
	o = invocation{}.run(t, append(line, "--policies", policy.RolloutTeacher)...)
	if rows := readTable(t, dir, runsTable); len(rows) != 1 || rows[0]["static_mae"] != "" || !strings.Contains(o.stderr, "estimated time") {
		t.Errorf("stderr %q with runs %v", o.stderr, rows)
	}
}

func TestOwnMarketsSuitOnlyPoliciesThatDoNotSample(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"loads.csv": "load_id,hour,origin_state,destination_state,distance_miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n" +
			"L-1,80,Laredo,Dallas,400,3000,81,85,88,110\n",
		"trucks.csv": "truck_id,state\nblue,Laredo\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	line := strings.Fields("run --preset smoke --horizon 72 --tenders loads.csv --fleet trucks.csv --trace --output-dir out")
	fbbFails(t, exitBadInput, `"Laredo"`, line...)
	o := invocation{}.run(t, append(line, "--policies", policy.AcceptAllFeasible)...)
	run, decision := readTable(t, "out", runsTable)[0], readTable(t, "out", "decisions.csv")[0]
	if run["profit"] != "1510.00" || run["fleet_size"] != "1" || decision["load_id"] != "L-1" || decision["truck_id"] != "blue" {
		t.Errorf("run %v, decision %v", run, decision)
	}
	if !strings.Contains(o.stderr, "past --horizon") {
		t.Errorf("stderr: %q", o.stderr)
	}
}

func TestRunStreamsArrow(t *testing.T) {
	t.Chdir(t.TempDir())
	reader, err := ipc.NewReader(strings.NewReader(fbb(t, strings.Fields(shortRun+" --output-dir -")...)))
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Release()
	if !reader.Next() || reader.Record().NumRows() != 7 {
		t.Errorf("no batch of 7 runs: %v", reader.Err())
	}
	if entries, _ := os.ReadDir("."); len(entries) > 0 {
		t.Errorf("it wrote %v", entries)
	}
}

func TestRunRefusesBadFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	for flags, message := range map[string]string{
		"--seed-cuont 2":                   `did you mean "--seed-count"?`,
		"-preset smoke":                    `did you mean "--preset"?`,
		"--preset smok":                    `did you mean "smoke"?`,
		"--scenarios tigth":                `did you mean "tight"?`,
		"--scenarios tight scarce":         `found "scarce"`,
		"--scenarios tight,tight":          "listed twice",
		"--policies teacher":               `did you mean "rollout_teacher"?`,
		"--policies bid_price,":            "found nothing",
		"--mode refrence":                  `did you mean "reference"?`,
		"--kernel sse":                     "unknown kernel",
		"--format json":                    `"json"`,
		"--seed-count 0":                   "from 1 to",
		"--seed-count":                     "needs an argument",
		"--first-seed -1":                  "from 0 to",
		"--first-seed 281474976710654":     "the largest seed",
		"--label-limit 0":                  "from 1 to",
		"--eval-load-limit 1.5":            "whole number",
		"--cascade-bands 0,NaN":            `item "NaN"`,
		"--cascade-bands -5":               "from 0 to",
		"--scarcity-thresholds -2":         "from -1 to",
		"--rollout-rate 0":                 "expected a number",
		"--workers 0":                      "from 1 to",
		"--scale 0":                        "expected a number",
		"--scale 1e6":                      "fleet_size",
		"--scale 2 --mode reference":       "--mode native",
		"--shard 2/2":                      "expected I/N",
		"--config nowhere.json":            "nowhere.json",
		"--tenders nowhere.csv":            "nowhere.csv",
		"--trace --output-dir -":           "need a folder",
		"--data ./nowhere --output-dir ok": "nowhere",
	} {
		fbbFails(t, exitBadInput, message, strings.Fields("run "+flags)...)
	}
	if entries, _ := os.ReadDir("."); len(entries) > 0 {
		t.Errorf("refused runs left %v", entries)
	}
}

func TestCompletionOffersValues(t *testing.T) {
	for line, want := range map[string]string{
		"--mode r": "reference", "--scenarios mild,t": "mild,tight", "--preset sm": "smoke",
		"--policies bid": "bid_price", "--format csv,a": "csv,arrow", "--kernel sc": "scalar",
	} {
		if got := fbb(t, strings.Fields("__complete run "+line)...); !strings.HasPrefix(got, want+"\n") {
			t.Errorf("%s completes to %q, want %s", line, got, want)
		}
	}
}
