package report

import (
	"html"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/testing/sharedtest"
)

type files map[string]string

func (f files) write(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, content := range f {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func (f files) with(more files) files {
	merged := maps.Clone(f)
	maps.Copy(merged, more)
	return merged
}

func build(t *testing.T, options Options) files {
	t.Helper()
	r, err := Build(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	made := files{}
	for _, file := range r.Files {
		made[file.Name] = string(file.Data)
	}
	return made
}

// wantText looks for phrases in the page as it reads, cells apart by a space.
func (f files) wantText(t *testing.T, phrases ...string) {
	t.Helper()
	text := strings.Join(strings.Fields(html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(f[PageName], " "))), " ")
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("the page lacks %q", phrase)
		}
	}
}

// awkward is a folder with every kind of table, and names that look like markup.
func awkward() files {
	return files{
		folder.ManifestName: `{"command": "fbb run <script>", "network": "</dd><script>", "mode": "native", "departures_from_benchmark": ["--tenders <script>"]}`,
		runTable + ".csv": "scenario,eval_seed,policy,profit,mean_latency_ms,loads_seen\n" +
			"<script>,1,rollout_teacher,100,2,3\n<script>,3,rollout_teacher,200,2,3\n<script>,5,rollout_teacher,300,2,3\n<script>,7,rollout_teacher,400,2,3\n" +
			"<script>,1,50%_&,110,0.001,3\n<script>,3,50%_&,210,0.001,3\n<script>,5,50%_&,300,0.001,3\n<script>,7,50%_&,340,0.001,3\n",
		"fleet.csv": "scenario,eval_seed,truck_id,state,available_time\n<script>,1,A,48,0\n<script>,1,B,48,1.5\n<script>,3,A,06,0\n",
		"tenders.csv": "scenario,eval_seed,load_id,hour,origin_state,destination_state\n" +
			"<script>,1,x,1,48,06\n<script>,1,y,2,06,<b>\n<script>,1,z,5,48,48\n<script>,3,x,0,06,06\n",
		"decisions.csv": "scenario,eval_seed,policy,load_id,outcome,truck_id,truck_free_hour\n" +
			"<script>,1,50%_&,x,accept,A,2.5\n<script>,1,50%_&,y,accept,A,4.5\n<script>,3,50%_&,x,reject,,\n<script>,1,50%_&,z,no_truck,,\n",
		"certified_bound_summary.csv": "scenario,eval_seed,upper_bound,plan_profit\n<script>,1,200,190\n",
		"scaling.csv":                 "trucks,policy,tenders,ns_per_tender,profit_per_truck,peak_rss_bytes\n70,<script>,995,40,1500,3e7\n700,<script>,9950,55,1600,4e7\n",
		"scaling_teacher_latency.csv": "policy,kernel,workers,trucks,mean_ns,p50_ns,p95_ns,p99_ns,rollouts,rollout_mean_ns,rollout_p95_ns\n" +
			"t,avx2,1,70,6e4,6e4,2e5,3e5,5,2e5,3e5\nt,avx2,1,700,9e5,9e5,4e6,5e6,4,4e6,5e6\nt,avx2,1,7000,900,900,950,990,0,,\n",
		"latency.csv":              "policy,kernel,workers,decisions,mean_ns,p50_ns,p95_ns,p99_ns,max_ns\n<script>,avx2,1,9,2000,1500,3000,4000,5000\n",
		"paper_check.csv":          "table,item,published,ours,agrees,unit\n<script>,a,1,1,True,truth\n<script>,b,2,3,False,percent\n",
		"feasibility_ablation.csv": "ablation,scenario,policy,mean_delta_vs_full,ci95_delta_halfwidth\nfull,tight,a,0,0\nno-hos,tight,a,50,\n",
		"hours_of_service.csv": "hos,scenario,policy,n_pairs,mean_profit,mean_profit_retention_vs_rollout,mean_delta_vs_best_simple,ci95_halfwidth_vs_best_simple\n" +
			"benchmark,tight,<script>,9,900,0.9,40,5\nfmcsa,tight,<script>,9,950,0.98,-10,6\n",
		"truck_values.csv": "policy,market,hour,seeds,truck_value,paired_value,paired_value_ci95\n<script>,48,0,9,700,650,80\n<script>,48,1,9,600,,\n<script>,<b>,0,9,5,,\n",
		"<mine>.csv":       "lane_id,<script>\n0012,1234.5678\n",
	}
}

func TestEveryKindOfTableIsShown(t *testing.T) {
	build(t, Options{Dir: awkward().write(t)}).wantText(t,
		"50%_& $240 ±$163 1.00 µs", "50%_& -$10 -$64 to +$44 62.5% 4", "certified $200 $190 5.0%", "50%_& $110 55.0% $90", "best plan in hindsight $190 95.0%",
		"<script> 700 1 $1,600", "<script> 700 9,950 55.0 ns 40", "The teacher's full rollouts, 4 or more a size", "avx2 1 2.00 µs 1.50 µs", "are shaded: 1 of 2", "a yes yes yes b 2.0% 3.0% no", "no-hos: tight",
		"<script> benchmark $900 90.0% +$40 ±$5 <script> fmcsa $950 98.0% -$10 ±$6", "Under fmcsa hours: tight", "Texas (48) 0 +$700 +$650 ±$80", "One more truck, under <script>",
		"Not the paper's benchmark: --tenders <script>", "<script>, seed 1: 2 trucks", "lane_id <script> 0012 1,234.57")
}

func TestStudiesShowTheirMainRun(t *testing.T) {
	for table, subfolder := range map[string]string{"paper_check.csv": "methods", "cascade_frontier.csv": "cascades"} {
		dir := files{table: awkward()["paper_check.csv"]}.write(t)
		if err := os.CopyFS(filepath.Join(dir, subfolder), os.DirFS(awkward().write(t))); err != nil {
			t.Fatal(err)
		}
		build(t, Options{Dir: dir}).wantText(t, "Latency and profit: <script>, 4 seeds")
	}
}

func TestNamesStayTextInEveryFile(t *testing.T) {
	made := build(t, Options{Dir: awkward().write(t)})
	for name, content := range made {
		if strings.Contains(content, "<script") || strings.Contains(content, "<b>") || !regexp.MustCompile(`^[a-z0-9_]+\.[a-z]+$`).MatchString(name) {
			t.Errorf("%s has markup in its name or content", name)
		}
	}
	if latex := made["report_profit_script.tex"]; !strings.Contains(latex, `50\%\_\& & \$240 & $\pm$\$163 & 1.00 $\mu$s \\`) {
		t.Errorf("got %s", latex)
	}
	if page := made[PageName]; strings.Contains(page, "http:") || strings.Contains(page, "https:") || strings.Contains(page, "src=") {
		t.Error("the page refers to something outside it")
	}
}

func TestLaTeXEscapes(t *testing.T) {
	g := newGrid("a")
	g.add("[\\input{x}] ~^#--\n")
	if want := `{[}\textbackslash{}input\{x\}] \textasciitilde{}\textasciicircum{}\#-{}-{}\textbackslash{}n \\`; !strings.Contains(string(g.latex()), want) {
		t.Errorf("got %s", g.latex())
	}
}

func TestTraceFollowsTheFleet(t *testing.T) {
	s, err := openSource(awkward().write(t))
	if err != nil {
		t.Fatal(err)
	}
	cells, err := readTrace(t.Context(), s, "")
	if err != nil || len(cells) != 1 {
		t.Fatal(cells, err)
	}
	c, e := cells[0], cells[0].episodes[0]
	for name, pair := range map[string][2][]int{
		"Texas":              {totals(e.present[c.marketIndex["48"]]), {2, 1, 1, 1, 1, 1}},
		"California":         {totals(e.present[c.marketIndex["06"]]), {0, 1, 0, 0, 0, 0}},
		"elsewhere":          {totals(e.present[c.marketIndex["<b>"]]), {0, 0, 1, 1, 1, 1}},
		"idle in Texas":      {totals(e.idle[c.marketIndex["48"]]), {1, 0, 1, 1, 1, 1}},
		"idle in California": {totals(e.idle[c.marketIndex["06"]]), {0, 0, 0, 0, 0, 0}},
		"idle elsewhere":     {totals(e.idle[c.marketIndex["<b>"]]), {0, 0, 0, 0, 0, 1}},
	} {
		if !slices.Equal(pair[0], pair[1]) {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
	build(t, Options{Dir: s.Dir, TraceSeed: "3"}).wantText(t, "seed 3: 1 truck")
}

func TestPublishedFolders(t *testing.T) {
	published := func(name string) string { return sharedtest.Path(t, "published", name) }
	for name, phrases := range map[string][]string{
		"exact_tight_12":    {"exact $53,419 tight 20260507 12 70", "reject_all $29,996 56.2% $23,423"},
		"relaxed_tight":     {"accept_all_feasible $1,114,158 46.9%"},
		"lagrangian_scarce": {"Lagrangian $1,623,084", "Convergence: Lagrangian, scarce"},
		"sweeps":            {"tight 0.25 90.8% missed", "scarce $10 -$3,744 -$3,654 met"},
		"dual_price":        {"The first 25 rows"},
	} {
		build(t, Options{Dir: published(name)}).wantText(t, phrases...)
	}
	build(t, Options{Dir: published("methods"), Others: []string{published("lagrangian_tight_warm"), published("exact_tight_12")}}).wantText(t,
		"cascade β=500 $1,183,722 ±$42,494 98.2% 12.9 ms", "rollout_teacher $1,273,395 67.6%", "it is for 12 tenders, and they have 995")
}

func TestDifferencesAreThePublishedOnes(t *testing.T) {
	made := build(t, Options{Dir: sharedtest.Path(t, "published", "methods")})
	for _, row := range sharedtest.Rows(t, "published", "methods", "freightbidbench_policy_delta_summary.csv") {
		made.wantText(t, " "+signedDollars(row.Float(t, "mean_delta_vs_rollout"))+" ")
	}
	build(t, Options{Dir: awkward().write(t), Baseline: "50%_&"}).wantText(t, "less that of 50%_&", "rollout_teacher +$10")
}

func TestUnprovenCeilingsGiveWayToProvenOnes(t *testing.T) {
	build(t, Options{Dir: files{
		"hindsight_bound_summary.csv": "scenario,eval_seed,hindsight_profit,plan_profit,upper_bound\ntight,1,,80,100\n",
		"relaxed_bound_summary.csv":   "scenario,eval_seed,selected_relaxed_bound,proven_bound\ntight,1,70,120\n",
	}.write(t)}).wantText(t, "exact $100 $80 20.0%", "stopped at its limit", "relaxed $120")
}

func TestCeilingOfAnotherProblemGivesNoShares(t *testing.T) {
	const summary = "relaxed_bound_summary.csv"
	same := files{summary: "scenario,eval_seed,selected_relaxed_bound\n<script>,3,1000\n"}
	dir := awkward().write(t)
	build(t, Options{Dir: dir, Others: []string{same.write(t)}}).wantText(t, "50%_& $210 21.0%")
	for reason, change := range map[string]files{
		"its mode is reference, not native": {folder.ManifestName: `{"python": "3.11"}`},
		"other features turned off":         {folder.ManifestName: `{"feasibility_layer": {"disabled_features": ["hos"]}}`},
		"and seed 33":                       {summary: strings.Replace(same[summary], ",3,", ",33,", 1)},
	} {
		made := build(t, Options{Dir: dir, Others: []string{same.with(change).write(t)}})
		if made.wantText(t, reason); made["report_share_relaxed_script.svg"] != "" {
			t.Errorf("shares are shown though %s", reason)
		}
	}
}

func TestRefusals(t *testing.T) {
	altered := func(name, from, to string) Options {
		return Options{Dir: awkward().with(files{name: strings.Replace(awkward()[name], from, to, 1)}).write(t)}
	}
	good, killed := awkward().write(t), t.TempDir()
	if err := os.Rename(files{"work.json": "{}"}.write(t), filepath.Join(killed, ".fbb-unfinished")); err != nil {
		t.Fatal(err)
	}
	for want, options := range map[string]Options{
		"repeat the command that began it":  {Dir: killed},
		"holds no .parquet":                 {Dir: t.TempDir()},
		"is a file":                         {Dir: filepath.Join(good, "fleet.csv")},
		"no readable table":                 {Dir: files{"a.parquet": "PAR1"}.write(t)},
		"holds no ceiling":                  {Dir: good, Others: []string{files{"a.csv": "a\n1\n"}.write(t)}},
		"no trace of seed 9":                {Dir: good, TraceSeed: "9"},
		`mean "rollout_teacher"`:            {Dir: good, Baseline: "rolout_teacher"},
		"use a newer fbb":                   altered(folder.ManifestName, "{", `{"format_version": 99,`),
		`row 2, column profit: found "ten"`: altered(runTable+".csv", "100", "ten"),
		"the header lacks p95_ns":           altered("latency.csv", "p95_ns", "x"),
		"in the order of the tenders":       altered("decisions.csv", ",y,", ",z,"),
		"a truck of the fleet table":        altered("decisions.csv", ",A,", ",C,"),
	} {
		if _, err := Build(t.Context(), options); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	build(t, Options{Dir: awkward().with(files{"notes.csv": ""}).write(t)}).wantText(t, "notes.csv: found no header")
}
