package cli

import (
	"math"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestCompareFindsOurRunTheSameAsTheReferences(t *testing.T) {
	ours := t.TempDir()
	fbb(t, asGolden(t, shortRun+" --disable-hos --format parquet", "--output-dir", ours)...)
	says(t, fbb(t, "compare", sharedtest.Path(t, "golden", "no-hos"), ours), "7 of 7 runs have the same results")
	says(t, fbb(t, "compare", sharedtest.Path(t, "golden", "full"), ours), "0 of 7 runs", "Only in A: all of scarce; cascade β=0 on tight.",
		"Can change results A B", "- eval_load_limit unset 200 feasibility_layer.features.simplified_hos_11_14_10 true false label_limit 200 40 Can change only latency")
}

func TestCompareExplainsADifference(t *testing.T) {
	base := runInto(t, tinyRun)
	says(t, fbb(t, "compare", base, runInto(t, tinyRun+" --format csv --kernel scalar --workers 3")),
		"24 of 24 runs have the same results", "The manifests agree", "workers")
	says(t, fbb(t, "compare", base, runInto(t, tinyRun+" --rollout-hours 3")), "tight bid_price 3", "Column that differs", "rollout_hours 18 3")
	says(t, fbb(t, "compare", base, runInto(t, tinyRun+" --mode reference")), "Unpaired: 8 of 8 rows", "mode native reference")
	says(t, fbb(t, "compare", base, runInto(t, tinyRun+" --first-seed 100")), "Unpaired: 8 of 8 rows", "first_seed 20260506 100")
}

func TestCompareScoresPairedAndUnpairedDifferences(t *testing.T) {
	const header = "scenario,train_seed,eval_seed,policy,profit,mean_latency_ms\n"
	a := folderWithRuns(t, header+"s,1,2,p,10,6\ns,3,4,p,20,6\ns,5,6,p,30,6\n")
	b := folderWithRuns(t, header+"s,1,2,p,11,2\ns,3,4,p,22,2\ns,5,6,p,33,2\n")
	for flag, want := range map[string]float64{"--unpaired=false": 2 / math.Sqrt(1.0/3), "--unpaired": 2 / math.Sqrt((100+121)/3.0)} {
		row := readTable(t, runInto(t, "compare "+flag, a, b), "comparison.csv")[0]
		if z := row.Float(t, "z_score"); math.Abs(z-want) > 1e-9 || row.Float(t, "latency_ratio") != 3 {
			t.Errorf("%s: got %v, want z = %v and a ratio of 3", flag, row, want)
		}
	}
	fbbFails(t, exitBadInput, "found 1", "compare", a)
	fbbFails(t, exitBadInput, "is one of the runs", "compare", a, b, "--output-dir", b, "--overwrite")
	fbbFails(t, exitBadInput, "in common", "compare", a, folderWithRuns(t, strings.ReplaceAll(handMadeRuns, "\nb,", "\nc,")))
}
