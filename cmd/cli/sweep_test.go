package cli

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/ipc"

	"freightbid/internal/testing/sharedtest"
)

const tinySweep = " --scenarios scarce --seed-count 2 --eval-load-limit 120 --rollout-replications 1 --rollout-hours 4"

func TestSweepsHaveThePublishedColumnsAndTheirGates(t *testing.T) {
	for _, c := range []struct {
		line, table, gate string
		met               func(r sharedtest.Row) bool
	}{
		{"sweep penalty --penalties 0,5000", "service_failure_penalty_sweep.csv", "ordering_met", func(r sharedtest.Row) bool {
			return max(r.Float(t, "myopic_margin_profit"), r.Float(t, "bid_price_profit")) < r.Float(t, "accept_all_feasible_profit")
		}},
		{"sweep terminal --weights 0,30", "terminal_value_sweep.csv", "gate_met", func(r sharedtest.Row) bool {
			return r.Float(t, "accept_all_feasible_profit")/r.Float(t, "rollout_teacher_profit") <= 0.95
		}},
		{"sweep premium --amplitudes -0.5,3", "demand_wave_sweep.csv", "gate_met", func(r sharedtest.Row) bool {
			return r.Float(t, "best_simple_profit")/r.Float(t, "rollout_teacher_profit") <= 0.90
		}},
	} {
		header, rows := sharedtest.ReadCSV(t, filepath.Join(runInto(t, c.line+tinySweep), c.table))
		published, _ := sharedtest.ReadCSV(t, sharedtest.Path(t, "published", "sweeps", c.table))
		if !slices.Equal(header[:len(published)], published) || len(rows) != 2 {
			t.Fatalf("%s: %d rows of %v, want 2 that begin %v", c.line, len(rows), header, published)
		}
		for _, row := range rows {
			if (row[c.gate] == "True") != c.met(row) {
				t.Errorf("%s: wrong gate in %v", c.line, row)
			}
		}
	}
}

func TestSweepAtThePapersValuesIsTheBenchmark(t *testing.T) {
	swept := filepath.Join(runInto(t, "sweep premium --amplitudes 0.5"+tinySweep), "penalty_10_terminal_0.25_premium_0.5")
	says(t, fbb(t, "compare", swept, runInto(t, "run --label-limit 200 --policies bid_price,rollout_teacher"+tinySweep)),
		"4 of 4 runs have the same results", "The manifests agree")
}

func TestPenaltyCostsWhatTheFailedAcceptsPay(t *testing.T) {
	rows := readTable(t, runInto(t, "sweep penalty --penalties 0,40"+tinySweep), "service_failure_penalty_sweep.csv")
	paid := rows[1].Float(t, "myopic_service_failure_penalty_cost")
	if lost := rows[0].Float(t, "myopic_margin_profit") - rows[1].Float(t, "myopic_margin_profit"); paid == 0 || math.Abs(lost-paid) > 0.02 {
		t.Errorf("myopic lost %v and paid %v", lost, paid)
	}
}

func TestSweepResumesStreamsAndGuardsItsFolder(t *testing.T) {
	const line, table = "sweep terminal --weights 0,1" + tinySweep, "terminal_value_sweep.csv"
	dir := runInto(t, line)
	want, kept := readTable(t, dir, table), filepath.Join(dir, "penalty_10_terminal_0_premium_0", runsTable)
	before, _ := os.Stat(kept)
	if err := os.RemoveAll(filepath.Join(dir, "penalty_10_terminal_1_premium_0")); err != nil {
		t.Fatal(err)
	}
	fbb(t, append(strings.Fields(line), "--output-dir", dir, "--workers", "3")...)
	if after, _ := os.Stat(kept); !os.SameFile(before, after) || !reflect.DeepEqual(readTable(t, dir, table), want) {
		t.Error("a repeat should play only the missing run, and end the same")
	}
	fbbFails(t, exitBadInput, "different work", append(strings.Fields(line), "--output-dir", dir, "--seed-count", "3")...)
	stream, err := ipc.NewReader(strings.NewReader(fbb(t, append(strings.Fields(line), "--output-dir", "-")...)))
	if err != nil || !stream.Next() || stream.Record().NumRows() != 2 {
		t.Errorf("stdout should hold the two rows as Arrow: %v", err)
	}
}

func TestFeasibilitySweepPlaysEachAblation(t *testing.T) {
	const size = " --policies myopic_margin" + tinySweep
	dir := runInto(t, "sweep feasibility"+size)
	rows := readTable(t, dir, "feasibility_ablation.csv")
	for i, flags := range []string{"", " --disable-pickup-reach", " --disable-time-windows", " --disable-hos", " --disable-yard-delays",
		" --disable-pickup-reach --disable-time-windows --disable-hos --disable-yard-delays"} {
		want := readTable(t, runInto(t, "run"+size+flags), "freightbidbench_policy_summary.csv")[0].Float(t, "mean_profit")
		if got := rows[0].Float(t, "mean_profit") + rows[i].Float(t, "mean_delta_vs_full"); math.Abs(got-want) > 0.01 {
			t.Errorf("%s earns %v, but fbb run%s earns %v", rows[i]["ablation"], got, flags, want)
		}
	}
	fbbFails(t, exitBadInput, "leave out the --disable flags", "sweep", "feasibility", "--disable-hos", "--output-dir", t.TempDir())
}

func TestFrontierSpansTheSurrogateAndTheTeacher(t *testing.T) {
	dir := runInto(t, "sweep frontier --label-limit 30 --cascade-bands 0,1000000 --scarcity-thresholds -1,3"+tinySweep)
	rows := readTable(t, dir, "cascade_frontier.csv")
	if len(rows) != 6 {
		t.Fatalf("got %d rows, want the surrogate, 4 cascades and the teacher", len(rows))
	}
	if rows[0]["mean_profit"] != rows[1]["mean_profit"] || rows[4]["mean_profit"] != rows[5]["mean_profit"] {
		t.Errorf("the cascade's limits should be the surrogate and the teacher: %v", rows)
	}
	for _, row := range rows {
		dominated := slices.ContainsFunc(rows, func(other sharedtest.Row) bool {
			cost, gain := other.Float(t, "mean_rollout_stage_share")-row.Float(t, "mean_rollout_stage_share"), other.Float(t, "mean_profit")-row.Float(t, "mean_profit")
			return cost <= 0 && gain >= 0 && gain > cost
		})
		if dominated == (row["best_by_share"] == "True") {
			t.Errorf("wrong mark in %v", row)
		}
	}
}
