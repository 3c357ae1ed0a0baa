package cli

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestBoundGoldens(t *testing.T) {
	const paperSteps = "bound lagrangian --step-scale 100 "
	for dir, line := range map[string]string{
		"golden/exact-tight":              "bound exact --scenario tight --max-loads 16 --skip-policy-comparison",
		"golden/exact-scarce":             "bound exact --scenario scarce --max-loads 16 --skip-policy-comparison",
		"golden/exact-5-trucks":           "bound exact --fleet-size 5 --max-loads 16",
		"golden/exact-1-truck":            "bound exact --scenario scarce --fleet-size 1 --max-loads 150",
		"published/exact_tight_12":        "bound exact --max-loads 12",
		"golden/relaxed-tight":            "bound relaxed --scenario tight",
		"golden/relaxed-scarce":           "bound relaxed --scenario scarce",
		"golden/lagrangian-small":         paperSteps + "--eval-load-limit 250 --fleet-limit 25 --iterations 10",
		"published/lagrangian_scarce":     paperSteps + "--scenario scarce",
		"published/lagrangian_tight_warm": paperSteps + "--iterations 20 --iter-offset 30",
	} {
		t.Run(dir, func(t *testing.T) {
			out := t.TempDir()
			args := asGolden(t, line, "--output-dir", out)
			if strings.HasSuffix(dir, "warm") {
				args = append(args, "--initial-duals-csv", sharedtest.Path(t, "published", "lagrangian_tight_cold", "lagrangian_dual_prices.csv"))
			}
			fbb(t, args...)
			sharedtest.MatchGoldenDir(t, out, dir)
		})
	}
}

// boundRun runs a ceiling into a new folder, and returns that and the terminal's text on one line.
func boundRun(t *testing.T, line string, more ...string) (dir, shown string) {
	t.Helper()
	dir = t.TempDir()
	stdout := fbb(t, append(strings.Fields("bound "+line), append(more, "--output-dir", dir)...)...)
	return dir, strings.Join(strings.Fields(stdout), " ")
}

func boundRows(t *testing.T, dir, table string) []sharedtest.Row {
	t.Helper()
	_, rows := sharedtest.ReadCSV(t, filepath.Join(dir, table+".csv"))
	return rows
}

func TestCeilingsAreOrderedInEveryModeAndAblation(t *testing.T) {
	for _, mode := range []string{"native", "reference"} {
		for _, ablation := range []string{"", "--disable-hos", "--disable-time-windows", "--disable-pickup-reach", "--disable-yard-delays"} {
			shared := " --format csv --scenario scarce --fleet-size 3 --eval-seed 7 --mode " + mode + " " + ablation
			dir, _ := boundRun(t, "exact --max-loads 25"+shared)
			optimum := boundRows(t, dir, "hindsight_bound_summary")[0].Float(t, "hindsight_profit")
			for _, row := range boundRows(t, dir, "hindsight_policy_comparison") {
				if row.Float(t, "profit") > optimum {
					t.Errorf("%s: %v beats the optimum, %v", shared, row, optimum)
				}
			}
			dir, _ = boundRun(t, "relaxed --eval-load-limit 25"+shared)
			if row := boundRows(t, dir, "relaxed_bound_summary")[0]; row.Float(t, "proven_bound") < optimum {
				t.Errorf("%s: %v is below the optimum, %v", shared, row, optimum)
			}
			dir, shown := boundRun(t, "lagrangian --eval-load-limit 25"+shared)
			row, proven := boundRows(t, dir, "lagrangian_bound_summary")[0], ablation == "--disable-hos" || ablation == "--disable-time-windows"
			if (row["proven"] == "True") != proven || strings.Contains(shown, "proof has a hole") == proven || (proven && row.Float(t, "best_bound") < optimum) {
				t.Errorf("%s: the optimum is %v, and the Lagrangian gives %v and says %s", shared, optimum, row, shown)
			}
		}
	}
}

func TestExactAtItsStateLimit(t *testing.T) {
	dir := t.TempDir()
	o := invocation{}.run(t, "bound", "exact", "--fleet-size", "10", "--max-loads", "80", "--state-limit", "50", "--policies", "bid_price", "--output-dir", dir)
	if o.status != exitFailure || !strings.Contains(o.stderr, "state limit of 50") || !strings.Contains(o.stdout, "The plan accepts") {
		t.Fatalf("got %+v", o)
	}
	row := boundRows(t, dir, "hindsight_bound_summary")[0]
	if row["hindsight_profit"] != "" || row.Float(t, "plan_profit") >= row.Float(t, "upper_bound") || len(boundRows(t, dir, "hindsight_bound_decisions")) != 80 {
		t.Errorf("got %v", row)
	}
}

func TestBoundShowsSharesAndReferences(t *testing.T) {
	dir, shown := boundRun(t, "lagrangian --eval-load-limit 60 --iterations 2 --policies cascade_surrogate_rollout,bid_price --label-limit 20"+
		" --lp-bound-reference 1e7 --rollout-reference 2e7")
	report, err := os.ReadFile(filepath.Join(dir, "lagrangian_bound_report.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Network: demo", "Share of ceiling", "Tighter than that by", "is above the bound", "proof has a hole"} {
		if !strings.Contains(shown, want) || !strings.Contains(string(report), want) {
			t.Errorf("%q is not in both\n%s\nand\n%s", want, shown, report)
		}
	}
	if rows := boundRows(t, dir, "lagrangian_bound_policy_comparison"); len(rows) != 2 {
		t.Errorf("got %v, want two policies", rows)
	}
}

// interrupter cancels a command once it has written some lines to stderr.
type interrupter struct {
	lines  int
	cancel func()
}

func (i *interrupter) Write(p []byte) (int, error) {
	if i.lines--; i.lines == 0 {
		i.cancel()
	}
	return len(p), nil
}

func TestLagrangianResumes(t *testing.T) {
	const line = "lagrangian --eval-load-limit 150 --iterations 12 --verbose --format csv"
	whole, _ := boundRun(t, line)

	dir := t.TempDir()
	args := append(strings.Fields("bound "+line), "--output-dir", dir)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	a := app{args: append([]string{"fbb"}, args...), stdout: new(strings.Builder), stderr: &interrupter{5, cancel}, limitThreads: func(int) {}}
	if status := a.execute(ctx); status != exitFailure {
		t.Fatalf("interrupted with status %d", status)
	}
	fbbFails(t, exitBadInput, "step_scale", append(args, "--step-scale", "7")...)

	o := invocation{}.run(t, args...)
	if o.status != exitSuccess || !strings.HasPrefix(o.stderr, "iteration 6:") || !strings.Contains(o.stdout, "after iteration 5") {
		t.Fatalf("got %+v", o)
	}
	sharedtest.MatchGolden(t, filepath.Join(dir, "lagrangian_dual_trajectory.csv"), filepath.Join(whole, "lagrangian_dual_trajectory.csv"))
	sharedtest.MatchGolden(t, filepath.Join(dir, "lagrangian_dual_prices.csv"), filepath.Join(whole, "lagrangian_dual_prices.csv"))
}

func TestLagrangianGoesOnFromItsLastPrices(t *testing.T) {
	const line = "lagrangian --eval-load-limit 150 --skip-policy-comparison "
	whole, _ := boundRun(t, line+"--iterations 8")
	first, _ := boundRun(t, line+"--iterations 5")
	rest, shown := boundRun(t, line+"--iterations 3 --iter-offset 5 --initial-duals-csv", filepath.Join(first, "lagrangian_duals_checkpoint.parquet"))
	got, want := boundRows(t, rest, "lagrangian_dual_trajectory")[2], boundRows(t, whole, "lagrangian_dual_trajectory")[7]
	if got["bound"] != want["bound"] || !strings.Contains(shown, "prices 150 of the 150 tenders") {
		t.Errorf("got %v, want %v\n%s", got, want, shown)
	}
}

func TestBoundRefusesBadInput(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	for line, message := range map[string]string{
		"exact --scenario tihgt":                  "tight",
		"exact --max-loads 0":                     "max-loads",
		"exact --scale 100 --max-loads 50000":     "at most 20000 tenders",
		"relaxed --policies bid_prize":            "bid_price",
		"lagrangian --iterations 0":               "iterations",
		"lagrangian --initial-duals-csv none.csv": "none.csv",
	} {
		fbbFails(t, exitBadInput, message, append(strings.Fields("bound "+line), "--output-dir", dir)...)
	}
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a refused command left its folder: %v", err)
	}
}

// The log is the counterexample to the paper's rounding, in a market that no lane touches.
func TestBoundsOfALogKeepItsIDs(t *testing.T) {
	log, fleet := filepath.Join(t.TempDir(), "log.csv"), filepath.Join(t.TempDir(), "fleet.csv")
	for path, text := range map[string]string{
		log: "load_id,hour,origin_state,destination_state,distance_miles,price,direct_cost,pickup_deadhead_hours,pickup_deadhead_miles," +
			"pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n" +
			"A-1,0,Depot,Depot,100,1500,500,0.5,0,1,5,3,20\nB-2,19.5,Depot,Depot,100,1500,500,1.5,0,21,25,23,40\n",
		fleet: "truck_id,state,available_time,drive_used_hours,duty_used_hours\nT1,Depot,0,8.9,8.9\n",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	files := []string{"--tenders", log, "--fleet", fleet}
	dir, shown := boundRun(t, "exact", files...)
	if row := boundRows(t, dir, "hindsight_bound_decisions")[1]; row["load_id"] != "B-2" || row["hour"] != "19.5" || !strings.Contains(shown, "optimum $2,000.00") {
		t.Errorf("got %v\n%s", row, shown)
	}
	dir, _ = boundRun(t, "relaxed", files...)
	if row := boundRows(t, dir, "relaxed_bound_load_terms")[0]; row["load_id"] != "A-1" {
		t.Errorf("got %v", row)
	}
	dir, _ = boundRun(t, "lagrangian", files...)
	_, shown = boundRun(t, "lagrangian", append(files, "--initial-duals-csv", filepath.Join(dir, "lagrangian_dual_prices.csv"))...)
	for _, want := range []string{"bound $1,000.00", "accept_all_feasible earned more than this figure", "prices 2 of the 2 tenders"} {
		if !strings.Contains(shown, want) {
			t.Errorf("%q is not in %s", want, shown)
		}
	}
	fbbFails(t, exitBadInput, "give only one", "bound", "exact", "--fleet", fleet, "--fleet-size", "2")
}

func TestCertifiedBracketsExact(t *testing.T) {
	for _, more := range []string{"--mode native", "--mode reference", "--mode reference --disable-hos", "--disable-time-windows"} {
		shared := " --format csv --scenario scarce --fleet-size 3 --eval-seed 7 " + more
		dir, _ := boundRun(t, "exact --skip-policy-comparison --max-loads 25"+shared)
		optimum := boundRows(t, dir, "hindsight_bound_summary")[0].Float(t, "hindsight_profit")

		dir, shown := boundRun(t, "certified --training-episodes 8 --eval-load-limit 25"+shared)
		row := boundRows(t, dir, "certified_bound_summary")[0]
		bound := row.Float(t, "upper_bound")
		if plan := row.Float(t, "plan_profit"); plan > optimum+0.01 || bound < optimum-0.01 || plan < 0.9*bound {
			t.Errorf("%s: plan %v, exact %v, bound %v", more, plan, optimum, bound)
		}
		for _, policy := range boundRows(t, dir, "certified_policy_comparison") {
			if math.Abs(policy.Float(t, "retention_vs_certified")-policy.Float(t, "profit")/bound) > 1e-5 || !strings.Contains(shown, policy["policy"]) {
				t.Errorf("%s: %v against a bound of %v, shown as %s", more, policy, bound, shown)
			}
		}

		served := 0.0
		plan := boundRows(t, dir, "certified_plan")
		for _, step := range plan {
			if (step["wants_accept"] == "True") != strings.HasPrefix(step["truck_id"], "T000") {
				t.Errorf("%s: the plan has %v", more, step)
			}
			if step["truck_id"] != "" {
				served++
			}
		}
		if prices := boundRows(t, dir, "certified_prices"); len(plan) != 25 || len(prices) != 25 || served != row.Float(t, "accepted") {
			t.Errorf("%s: %d answers, %d prices and %v served, but the summary is %v", more, len(plan), len(prices), served, row)
		}
	}
}

func TestCertifiedPlanMatchesEveryQuickPolicy(t *testing.T) {
	const quick = "accept_all_feasible,myopic_margin,bid_price,surrogate_linear,dual_price,dual_price_vf,value_policy"
	for dispatch, policies := range map[string]string{"rule": quick, "free": quick + ",dispatch_policy"} {
		dir, _ := boundRun(t, "certified --format csv --fleet-size 4 --loads-per-hour 3 --horizon 24 --training-episodes 40 --dispatch "+dispatch+" --policies "+policies)
		summary := boundRows(t, dir, "certified_bound_summary")[0]
		plan, rows := summary.Float(t, "plan_profit"), boundRows(t, dir, "certified_policy_comparison")
		if len(rows) != strings.Count(policies, ",")+1 || plan > summary.Float(t, "upper_bound") {
			t.Errorf("%s: %d policies beside %v", dispatch, len(rows), summary)
		}
		for _, row := range rows {
			if row.Float(t, "profit") > plan+0.01 {
				t.Errorf("%s: the plan earns %v, below %v", dispatch, plan, row)
			}
		}
	}
}

func TestOnlyTheCertifiedBoundTakesTheLegalHours(t *testing.T) {
	dir, shown := boundRun(t, "certified --format csv --hos fmcsa --fleet-size 4 --loads-per-hour 3 --horizon 24 --training-episodes 8 --policies bid_price")
	summary, policy := boundRows(t, dir, "certified_bound_summary")[0], boundRows(t, dir, "certified_policy_comparison")[0]
	if plan := summary.Float(t, "plan_profit"); policy.Float(t, "profit") > plan+0.01 || plan > summary.Float(t, "upper_bound") || !strings.Contains(shown, "weekly limit") {
		t.Errorf("got %v beside %v\n%s", summary, policy, shown)
	}
	for _, ceiling := range []string{"exact", "relaxed", "lagrangian"} {
		fbbFails(t, exitBadInput, "--hos fmcsa", "bound", ceiling, "--hos", "fmcsa", "--output-dir", t.TempDir())
	}
	fbbFails(t, exitBadInput, "free dispatch", "bound", "exact", "--dispatch", "free", "--output-dir", t.TempDir())
}

func TestEveryCeilingPaysForTheTrucks(t *testing.T) {
	const cost = 3 * 3 * 100 // trucks × days × dollars
	for _, c := range []struct{ line, summary, comparison, columns string }{
		{"exact --max-loads 12", "hindsight_bound_summary", "hindsight_policy_comparison", "hindsight_profit plan_profit upper_bound"},
		{"relaxed --eval-load-limit 12", "relaxed_bound_summary", "relaxed_bound_policy_comparison", "selected_relaxed_bound proven_bound positive_profit_bound fractional_truck_hour_bound"},
		{"lagrangian --eval-load-limit 12", "lagrangian_bound_summary", "lagrangian_bound_policy_comparison", "initial_bound_L0 best_bound"},
		{"certified --eval-load-limit 12 --training-episodes 8", "certified_bound_summary", "certified_policy_comparison", "upper_bound plan_profit"},
	} {
		line := c.line + " --format csv --fleet-size 3 --policies bid_price"
		free, _ := boundRun(t, line)
		paid, shown := boundRun(t, line+" --truck-day-cost 100")
		for table, columns := range map[string]string{c.summary: c.columns, c.comparison: "profit"} {
			for _, column := range strings.Fields(columns) {
				if less := boundRows(t, free, table)[0].Float(t, column) - boundRows(t, paid, table)[0].Float(t, column); math.Abs(less-cost) > 0.02 {
					t.Errorf("%s.%s falls by %v, want %v", table, column, less, cost)
				}
			}
		}
		if !strings.Contains(shown, "$900.00") {
			t.Errorf("%s does not show the cost: %s", c.line, shown)
		}
	}
}
