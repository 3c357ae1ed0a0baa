package cli

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"freightbid/internal/store/folder"
	"freightbid/internal/testing/sharedtest"
)

func sameDeltas(t *testing.T, dir string, shared ...string) {
	t.Helper()
	got, want := readTable(t, dir, deltaTable), sharedtest.Rows(t, append(shared, deltaTable)...)
	sharedtest.MatchGolden(t, filepath.Join(dir, deltaTable), sharedtest.Path(t, append(shared, deltaTable)...))
	for i := range min(len(got), len(want)) {
		for column, value := range want[i] { // to the cent, which MatchGolden is not
			if got[i][column] != value {
				t.Errorf("row %d: %s is %s, want %s", i+1, column, got[i][column], value)
			}
		}
	}
}

func TestDeltasGiveThePublishedIntervals(t *testing.T) {
	dir := copyOfRuns(t, "published", "methods")
	fbb(t, "deltas", "--run-dir", dir)
	sameDeltas(t, dir, "published", "methods")
}

func TestDeltasMatchGoldenFromAnyFormat(t *testing.T) {
	dir := t.TempDir()
	fbb(t, asGolden(t, "run --preset smoke --seed-count 2 --label-limit 60 --eval-load-limit 150 --cascade-bands 500",
		"--format", "parquet,arrow,csv", "--output-dir", dir)...)
	for _, format := range []string{"parquet", "arrow", "csv"} { // the order of preference
		fbb(t, "deltas", "--run-dir", dir)
		sameDeltas(t, dir, "golden", "smoke")
		if err := os.Remove(filepath.Join(dir, "freightbidbench_policy_runs."+format)); err != nil {
			t.Fatal(err)
		}
	}
	if manifest, err := folder.ReadManifest(dir); err != nil || !manifest.Has("seed_pairs") || !manifest.Has("additions") {
		t.Errorf("the manifest should keep the run and add the deltas: %v", err)
	}
}

const handMadeRuns = `scenario,train_seed,eval_seed,policy,cascade_band_dollars,profit
b,3,4,rollout_teacher,,100
b,1,2,rollout_teacher,,200
b,1,2,bid_price,,190
b,3,4,bid_price,,130
b,5,6,bid_price,,9999
b,1,2,cascade_surrogate_rollout,250,201
a,1,2,rollout_teacher,,10
a,1,2,bid_price,,7
`

func TestDeltasPairBySeedAndSayWhatTheyLeaveOut(t *testing.T) {
	dir := folderWithRuns(t, handMadeRuns)
	says(t, fbb(t, "deltas", "--run-dir", dir), "a bid_price 1 -$3.00 - - - b bid_price 2 $10.00 -$244.12 $264.12 50.0%",
		"rest on only 2 seeds", "no cascade at band 500", "only 2 of its 3 seed pairs")
	other := []string{"deltas", "--run-dir", dir, "--baseline", "cascade_surrogate_rollout", "--cascade-band", "250"}
	fbbFails(t, exitBadInput, "holds differences from rollout_teacher", other...)
	says(t, fbb(t, append(other, "--overwrite")...),
		"b bid_price 1 -$11.00", "b rollout_teacher 1 -$1.00", "a is left out")
}

func TestOtherPoliciesLeaveThePapersIntervalsAlone(t *testing.T) {
	rows := func(csv string) (kept []sharedtest.Row) {
		dir := folderWithRuns(t, csv)
		fbb(t, "deltas", "--run-dir", dir, "--bootstrap-samples", "1")
		for _, row := range readTable(t, dir, deltaTable) {
			if row["policy"] != "mine" {
				kept = append(kept, row)
			}
		}
		return kept
	}
	if alone, joined := rows(handMadeRuns), rows(handMadeRuns+"a,1,2,mine,,5\n"); !reflect.DeepEqual(alone, joined) {
		t.Errorf("got %v, want %v", joined, alone)
	}
}

func TestDeltasRefuseBadInput(t *testing.T) {
	dir := folderWithRuns(t, handMadeRuns)
	for message, args := range map[string][]string{
		"expected --run-dir":     {},
		"has no freightbidbench": {"--run-dir", t.TempDir()},
		"is a file":              {"--run-dir", filepath.Join(dir, runsTable)},
		"bid_prize":              {"--run-dir", dir, "--baseline", "bid_prize"},
		"its bands: 250":         {"--run-dir", dir, "--cascade-band", "100"},
		"no other policy":        {"--run-dir", dir, "--policies", "rollout_teacher"},
		"of row 9":               {"--run-dir", folderWithRuns(t, handMadeRuns+"a,1,2,bid_price,,8\n")},
		"lots":                   {"--run-dir", folderWithRuns(t, handMadeRuns+"a,3,4,bid_price,,lots\n")},
		"a profit":               {"--run-dir", folderWithRuns(t, handMadeRuns+"a,3,4,bid_price,,\n")},
		"has no rows":            {"--run-dir", folderWithRuns(t, handMadeRuns[:strings.Index(handMadeRuns, "\n")+1])},
	} {
		fbbFails(t, exitBadInput, message, append([]string{"deltas"}, args...)...)
	}
}
