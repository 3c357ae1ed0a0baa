package report

import (
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
)

const latencyHeader = "policy,kernel,workers,trucks,rollout_replications,rollout_hours,rollout_budget,rollout_deadline_ns,decisions,mean_ns,p50_ns,p95_ns,p99_ns," +
	"rollouts,rollout_mean_ns,rollout_p50_ns,rollout_p95_ns,rollout_p99_ns,early_rejects,early_reject_mean_ns," +
	"interrupted_share,share_over_deadline,episodes,profit,ci95_profit_halfwidth\n"

// latencyFolder is a sweep in which the deadline's row was measured on a busy machine.
func latencyFolder() files {
	return files{
		"latency.csv": latencyHeader +
			"rollout_teacher,avx2,1,70,1,18,,,100,12040,19000,22000,25000,60,20000,20000,23000,26000,40,100,0,,3,900,50\n" +
			"rollout_teacher,avx2,1,70,5,18,,,100,60040,98000,110000,150000,60,100000,99000,120000,160000,40,100,0.001,,3,1000,60\n" +
			"value_rollout,avx2,1,70,,,400,100000,100,9000,400,90000,99000,10,86000,88000,97000,104000,0,,0.3,0.01,3,1200,70\n",
		"latency_phases.csv": "kernel,phase,ns_per_rollout,ns_per_assignment,share,rollout_replications,rollout_hours\n" +
			"avx2,draw,25000,14,0.25,5,18\navx2,assign,74000,42,0.74,5,18\navx2,bookkeeping,1000,1,0.01,5,18\n",
		"latency_distribution.csv": "policy,kernel,workers,rollout_replications,rollout_hours,kind,from_ns,to_ns,decisions\n" +
			"rollout_teacher,avx2,1,1,18,full rollouts,16384,19484,20\nrollout_teacher,avx2,1,1,18,full rollouts,19484,23170,40\n" +
			"rollout_teacher,avx2,1,1,18,early rejects,90,107,40\n",
	}
}

// otherMachine has the second row of latencyFolder on other kernels, in the release's columns.
func otherMachine() files {
	return files{
		folder.ManifestName: `{"cpu": {"name": "Apple M3", "clock_step_ns": 41.7, "core_kinds": [{"kind": "performance", "logical_cores": 4},
			{"kind": "efficiency", "logical_cores": 4}]}, "rollout_replications": 5, "rollout_hours": 18}`,
		"latency.csv": "policy,kernel,workers,trucks,decisions,mean_ns,p50_ns,p95_ns,p99_ns,rollouts,rollout_mean_ns\n" +
			"rollout_teacher,neon,1,70,100,30020,1,2,70000,60,40000\nrollout_teacher,scalar,1,70,100,9e5,1,2,3,60,1e6\n",
	}
}

func TestLatencyIsShownByKindBesideProfit(t *testing.T) {
	made := build(t, Options{Dir: latencyFolder().write(t)})
	for _, label := range []string{">1×<", ">5×<", ">100 µs<"} {
		if !strings.Contains(made["report_latency_profit.svg"], label) {
			t.Errorf("no effort is labelled %s", label)
		}
	}
	made.wantText(t,
		"full rollouts 5 × 18 h avx2 1 100 µs 99.0 µs 120 µs 160 µs 60", "early rejects 5 × 18 h avx2 1 100 ns",
		"Distribution: 1 × 18 h", "The tail of full rollouts", "Phases: avx2, 5 × 18 h", "assign 74.0 µs 42.0 ns 74.0%",
		"rollout_teacher 1 × 18 h avx2 1 12.0 µs 19.0 µs 25.0 µs - $900 ±$50 yes value_rollout budget 400, deadline 100 µs avx2 1 9.00 µs 400 ns 99.0 µs 1.0% $1,200 ±$70 yes "+
			"rollout_teacher 5 × 18 h avx2 1 60.0 µs 98.0 µs 150 µs - $1,000 ±$60 report_",
		"rest on only 3 seeds", "busy during 1 of 3 measurements: the system took up to 30.0%")
	if shaded := strings.Count(made[PageName], `<tr class="marked">`); shaded != 3 {
		t.Errorf("%d rows are shaded, want the three of value_rollout", shaded)
	}
	idle := files{"latency.csv": strings.Replace(latencyFolder()["latency.csv"], ",0.3,", ",0.01,", 1)}
	if page := build(t, Options{Dir: idle.write(t)})[PageName]; strings.Contains(page, `class="warning"`) {
		t.Error("an idle machine gets a warning")
	}
}

func TestTwoMachinesAreCompared(t *testing.T) {
	a, b, run := latencyFolder().write(t), otherMachine().write(t), files{runTable + ".csv": awkward()[runTable+".csv"]}.write(t)
	build(t, Options{Dir: a, Others: []string{b}}).wantText(t,
		"Apple M3", "4 performance and 4 efficiency", "Clock step 41.7 ns", "rollout_teacher 5 × 18 h 70 avx2 v neon 1 60.0 µs 30.0 µs 2.00 98.0 µs 1.00 ns 150 µs 70.0 µs",
		"100 µs 40.0 µs 2.50", "Only in A: rollout_teacher 1 × 18 h with", "Only in B: rollout_teacher 5 × 18 h with 70 trucks on scalar", a+": The machine was busy")
	for want, options := range map[string]Options{
		"is not one":     {Dir: run, Others: []string{a}},
		"a third folder": {Dir: a, Others: []string{b, b}},
		"in common":      {Dir: a, Others: []string{scalingFolder(1).write(t)}},
	} {
		if _, err := Build(t.Context(), options); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestIntervalsFromFewSeedsAreFlaggedAndFromOneLeftOut(t *testing.T) {
	for seeds, caveats := range map[int]int{1: 0, 2: 2, 4: 2, 5: 0} {
		runs := "scenario,eval_seed,policy,profit\n"
		for _, seed := range "12345"[:seeds] {
			runs += strings.ReplaceAll("tight,#,rollout_teacher,#00\ntight,#,bid_price,#0\n", "#", string(seed))
		}
		page := build(t, Options{Dir: files{runTable + ".csv": runs}.write(t)})[PageName]
		if got := strings.Count(page, "intervals rest on only"); got != caveats || strings.Contains(page, "95% interval</th>") != (seeds > 1) ||
			strings.Contains(page, "One seed gives no interval") != (seeds == 1) {
			t.Errorf("with %d seeds the page has %d caveats, or the wrong intervals", seeds, got)
		}
	}
}

func TestSampledRowsAreNamed(t *testing.T) {
	table := "policy,kernel,workers,mean_ns,p50_ns,p95_ns,p99_ns,sampled\nrollout_teacher,avx2,1,60,60,70,80,True\nbid_price,avx2,1,6,6,7,8,False\n"
	build(t, Options{Dir: files{"latency.csv": table}.write(t)}).wantText(t, "accept_all_feasible otherwise plays: rollout_teacher.")
}

func TestThePairedDifferenceFromTheBestIsShown(t *testing.T) {
	table := "policy,kernel,workers,mean_ns,p50_ns,p95_ns,p99_ns,episodes,profit,profit_less_best,ci95_less_best_halfwidth\n" +
		"bid_price,avx2,1,60,60,70,80,5,900,-100,12\nvalue_policy,avx2,1,400,400,500,600,5,1000,,\n"
	build(t, Options{Dir: files{"latency.csv": table}.write(t)}).wantText(t, "Less the best Best so far", "$900 -$100 ±$12 yes", "$1,000 - yes")
}
