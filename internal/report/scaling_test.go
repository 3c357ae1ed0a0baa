package report

import (
	"fmt"
	"strings"
	"testing"

	"freightbid/internal/store/folder"
)

// scalingFolder holds a study in which a truck earns $100, $110, $120 and so on, by seed.
func scalingFolder(seeds int) files {
	table := "trucks,policy,tenders,ns_per_tender,profit_per_truck,profit,service_rate,retention,retention_baseline,share_of_ceiling,ceiling\n"
	for _, trucks := range []int{10, 100, 100_000} {
		for seed := range seeds {
			perTruck, baseline, ceiling := 100+10*seed, "rollout_teacher", fmt.Sprint(0.5, ",", 200*trucks)
			if trucks > 100 {
				baseline, ceiling = "sampled_teacher", ","
			}
			table += fmt.Sprintf("%d,cascade_surrogate_rollout,50,400,%d,%d,0.4,0.9,%s,%s\n", trucks, perTruck, trucks*perTruck, baseline, ceiling)
		}
	}
	return files{"scaling.csv": table}
}

func TestScalingShowsIntervalsAndSamples(t *testing.T) {
	// The deviation of 100, 110 and 120 is 10, so half the interval is 4.303 × 10 / √3.
	made := build(t, Options{Dir: scalingFolder(3).write(t)})
	made.wantText(t, "10 3 $1,100 ±$248 $110 ±$25 40.0% ±0.0% 90.0% ±0.0% rollout_teacher 50.0%", "rest on only 3 seeds",
		"against rollout_teacher with 10 to 100 trucks, and sampled_teacher with 100,000 trucks", "certified ceiling",
		"Certified ceiling Per truck 10 $2,000 ±$0 $200 ±$0")
	for _, plot := range []string{"profit_per_truck", "service_rate", "retention", "share_of_ceiling", "ns_per_tender"} {
		if !strings.Contains(made["report_scaling_"+plot+".svg"], ", 3 seeds") {
			t.Errorf("the plot of %s is missing, or does not give its seeds", plot)
		}
	}
	for seeds, interval := range map[int]bool{1: false, 5: true} {
		page := build(t, Options{Dir: scalingFolder(seeds).write(t)})[PageName]
		if strings.Contains(page, "±") != interval || strings.Contains(page, "rest on only") {
			t.Errorf("with %d seeds, an interval or a caveat is wrongly there or missing", seeds)
		}
	}
}

func TestFixedDemandPlotsTheWholeFleetsProfit(t *testing.T) {
	manifest := files{folder.ManifestName: `{"demand": "fixed", "notes": ["No size is best."]}`}
	build(t, Options{Dir: scalingFolder(1).with(manifest).write(t)}).wantText(t, "the same stream of tenders", "Profit of the fleet, 1 seed", "No size is best.")
}

func TestOnlyTrucksWithACostHaveABestNumber(t *testing.T) {
	for cost, named := range map[string]bool{``: false, `"truck_day_cost": 500`: true} {
		manifest := files{folder.ManifestName: `{"demand": "fixed", "scenarios": {"tight": {` + cost + `}}}`}
		page := build(t, Options{Dir: scalingFolder(1).with(manifest).write(t)})[PageName]
		if strings.Contains(page, "cascade_surrogate_rollout earns most with 100,000 trucks") != named {
			t.Errorf("with the scenario {%s}, a best size is wrongly named or missing", cost)
		}
	}
}

func TestEarlierFoldersNameTheirDepartures(t *testing.T) {
	manifest := files{folder.ManifestName: `{"scale": 10, "feasibility_layer": {"disabled_features": ["hos"]}, "source_inputs": {"tenders": "log.csv"}}`}
	build(t, Options{Dir: scalingFolder(1).with(manifest).write(t)}).wantText(t, "Not the paper's benchmark: --scale 10, without hos, --tenders log.csv")
	manifest[folder.ManifestName] = `{"scale": 1, "feasibility_layer": {"disabled_features": []}}`
	if page := build(t, Options{Dir: scalingFolder(1).with(manifest).write(t)})[PageName]; strings.Contains(page, "Not the paper") {
		t.Error("the benchmark is said not to be")
	}
}

func TestACeilingWithOtherOverridesGivesNoShares(t *testing.T) {
	manifest := func(more string) files {
		return files{folder.ManifestName: `{"scenarios": {"tight": {"scenario": "<script>", "fleet_size": 70` + more + `}}}`}
	}
	ceiling := files{"relaxed_bound_summary.csv": "scenario,eval_seed,selected_relaxed_bound\n<script>,3,1000\n"}
	dir := awkward().with(manifest("")).write(t)
	build(t, Options{Dir: dir, Others: []string{ceiling.with(manifest("")).write(t)}}).wantText(t, "50%_& $210 21.0%")
	build(t, Options{Dir: dir, Others: []string{ceiling.with(manifest(`, "truck_day_cost": 5`)).write(t)}}).wantText(t, "has another truck_day_cost")
}

func TestACeilingOfAnotherProblemGivesNoShares(t *testing.T) {
	const (
		certified = "certified_bound_summary.csv"
		exact     = "hindsight_bound_summary.csv"
		share     = "50%_& $210 21.0%"
		replayed  = `"input_sha256": {"tenders": "ab"}`
	)
	for _, c := range []struct{ run, ceiling, table, want string }{
		{`"hos": "fmcsa"`, `"hos": "benchmark"`, certified, "it has --hos benchmark, not fmcsa"},
		{`"hos": "fmcsa"`, ``, certified, "it has --hos benchmark, not fmcsa"},
		{`"hos": "benchmark"`, ``, certified, share},
		{`"dispatch": "free"`, `"dispatch": "rule"`, certified, share},
		{`"dispatch": "free"`, `"dispatch": "rule"`, exact, "they have --dispatch free"},
		{`"dispatch": "rule"`, ``, exact, share},
		{`"hos": "benchmark", "stream_version": 2`, `"hos": "benchmark", "stream_version": 1`, certified, share},
		{`"hos": "benchmark", "stream_version": 2`, `"stream_version": 1`, certified, "another stream_version"},
		{replayed + `, "time_zone": "CT"`, replayed, certified, "another --time-zone"},
	} {
		ceiling := files{folder.ManifestName: "{" + c.ceiling + "}", c.table: "scenario,eval_seed,upper_bound,hindsight_profit\n<script>,3,1000,1000\n"}
		dir := awkward().with(files{folder.ManifestName: "{" + c.run + "}"}).write(t)
		build(t, Options{Dir: dir, Others: []string{ceiling.write(t)}}).wantText(t, c.want)
	}
}
