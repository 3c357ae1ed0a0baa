package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/audit"
	"freightbid/internal/testing/runtest"
	"freightbid/internal/testing/sharedtest"
	"freightbid/policy"
)

const smallRoad = "run --config road --scale 0.12 --horizon 240 --seed-count 2 --training-episodes 1 "

func auditRoad(t *testing.T, dir string, rules audit.RoadRules) {
	t.Helper()
	read := func(name string) (rows []audit.Row) {
		for _, row := range readTable(t, dir, name) {
			rows = append(rows, row)
		}
		return rows
	}
	tables := audit.RoadTables{Places: read("places.csv"), Served: read("served_loads.csv"), Runs: read(runsTable)}
	tables.Tables = audit.Tables{Fleet: read("fleet.csv"), Tenders: read("tenders.csv"), Decisions: read("decisions.csv"), Timeline: read(timelineFile)}
	rules.Reach, rules.CostPerMile, rules.Penalty = 400, 1.55, 10
	if wantNoBreach(t, dir, audit.RoadRun(tables, rules)); len(tables.Served) < 10 {
		t.Errorf("only %d loads were served", len(tables.Served))
	}
}

func TestDrawnRoadTimelinesPassTheAudit(t *testing.T) {
	always := invocation{policies: []policy.Spec{policy.Stateless("always", func(*engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: true}, nil
	})}}
	for _, flags := range []string{"", "--replan-effort 0", "--replan-effort 40 --lead-time 12", "--disable-hos"} {
		dir := t.TempDir()
		if o := always.run(t, into(dir, smallRoad+"--timeline --policies always,bid_price,value_policy "+flags)...); o.status != exitSuccess {
			t.Fatal(o.stderr)
		}
		auditRoad(t, dir, audit.RoadRules{TruckCost: 2000, NoHours: flags == "--disable-hos"})
	}
}

// randomLog has tired drivers, whole states, tight and wide windows, and loads of a mile.
func randomLog(seed uint64) (fleet string, tenders []string) {
	r := rand.New(rand.NewPCG(seed, 0))
	place := func() string {
		return []string{`"Dallas, TX"`, `"Tulsa, OK"`, "72201", "OK", `"Waco, TX"`, "ZIP 711", `"31.5,-94.2"`}[r.IntN(7)]
	}
	fleet = "truck_id,state,available_time,drive_used_hours,duty_used_hours,duty_since_restart_hours\n"
	for i := range 3 + r.IntN(8) {
		drive := r.IntN(11)
		fleet += fmt.Sprintf("K%d,%s,%d,%d,%d,%d\n", i, place(), r.IntN(20), drive, drive+r.IntN(4), 14+r.IntN(56))
	}
	tenders = []string{"load_id,hour,origin_state,destination_state,distance_miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n"}
	for i := range 150 {
		miles, opens := 1+r.IntN(4)*r.IntN(400), 2*i+r.IntN(90)
		due := opens + miles/40 + r.IntN(20)
		tenders = append(tenders, fmt.Sprintf("L%d,%d,%s,%s,%d,%d,%d,%d,%d,%d\n", i, 2*i, place(), place(), miles, 200+2*miles, opens, opens+r.IntN(3)*r.IntN(12), due, due+r.IntN(50)))
	}
	return fleet, tenders
}

func TestReplayedLogsPassTheAuditAndKnowNoFuture(t *testing.T) {
	const line = "run --config road --horizon 400 --truck-day-cost 0 --seed-count 1 --training-episodes 1 --loads-per-hour 0.5 " +
		"--policies accept_all_feasible,bid_price,value_policy --timeline --fleet fleet.csv --tenders"
	for seed := range uint64(4) {
		fleet, tenders := randomLog(seed)
		const kept = 90 // the next is offered at twice this hour
		amongFiles(t, map[string]string{"fleet.csv": fleet, "all.csv": strings.Join(tenders, ""), "first.csv": strings.Join(tenders[:1+kept], "")})
		whole := runInto(t, line, "all.csv")
		auditRoad(t, whole, audit.RoadRules{})
		begun := func(dir string) (rows []string) {
			for _, row := range readTable(t, dir, "served_loads.csv") {
				if row.Float(t, "start_hour") < 2*kept {
					rows = append(rows, fmt.Sprint(row))
				}
			}
			return slices.Sorted(slices.Values(rows))
		}
		if got, want := begun(runInto(t, line, "first.csv")), begun(whole); !slices.Equal(got, want) {
			t.Errorf("seed %d: %d loads began without the later tenders, and %d others with them", seed, len(got), len(want))
		}
	}
}

func TestTheRoadIsTheSameOnAnyKernelWorkersAndShards(t *testing.T) {
	const line = smallRoad + "--policies myopic_margin,value_policy --timeline --features --daily "
	want := runtest.Untimed(t, runInto(t, line+"--kernel scalar --workers 1"))
	runtest.Same(t, runInto(t, line+"--workers 2"), want)
	runtest.Same(t, runInto(t, "merge", runShards(t, line, 2)...), want)
}

func TestARoadTraceReplaysAndASavedPolicyPlays(t *testing.T) {
	const line = smallRoad + "--policies value_policy "
	first := runInto(t, line+"--trace")
	saved := runInto(t, "train --config road --scale 0.12 --horizon 240 --training-episodes 1 --policy value_policy")
	in := func(name string) string { return filepath.Join(first, name) }
	again := runInto(t, strings.Replace(line, "--training-episodes 1", "--value-policy "+saved, 1), "--tenders", in("tenders.csv"), "--fleet", in("fleet.csv"), "--places", in("places.csv"))
	if got, want := columnOf(readTable(t, again, runsTable), "profit"), columnOf(readTable(t, first, runsTable), "profit"); !slices.Equal(got, want) {
		t.Errorf("the replay earns %v, and the run %v", got, want)
	}
	says(t, reportOn(t, first), "On the map", "Empty flows", "A week of some trucks", "GeoNames")
}

func TestTheRoadSpeaksACarriersLanguage(t *testing.T) {
	says(t, fbb(t, into(t.TempDir(), smallRoad+"--eval-load-limit 60 --policies myopic_margin,rollout_teacher")...), "Not the paper's benchmark: the road model", "Served Empty Miles* Revenue* Profit*")
	rows := readTable(t, runInto(t, "latency --config road --scale 0.1 --horizon 200 --policies myopic_margin --replan-effort 0,4 --seed-count 2 --decisions 100"), "latency.csv")
	if got := columnOf(rows, "replan_effort"); !slices.Equal(got, []string{"0", "4"}) || rows[0].Float(t, "profit") >= rows[1].Float(t, "profit") {
		t.Errorf("the efforts %v earn %v", got, columnOf(rows, "profit"))
	}
	sizes := readTable(t, runInto(t, "scale --config road --horizon 240 --trucks 30,600 --policies myopic_margin"), "scaling.csv")
	if sizes[0].Float(t, "empty_share") < sizes[1].Float(t, "empty_share")+0.03 {
		t.Errorf("the empty shares are %v; want less with the larger fleet", columnOf(sizes, "empty_share"))
	}
}

func TestWhatDoesNotApplyToTheRoadRefuses(t *testing.T) {
	amongFiles(t, map[string]string{"log.csv": strings.ReplaceAll(ownLog, "TX", "Nowhere")})
	for line, reason := range map[string]string{
		"run --policies surrogate_linear": "holds only for the benchmark's markets", "run --policies dual_price": "holds only",
		"bound exact": "fbb bound certified holds there", "bound relaxed": "holds only", "bound lagrangian": "holds only",
		"truck-value": "holds only", "train --policy dual_price": "holds only", "sweep frontier": "does not apply to the road model",
		"run --mode reference": "reference", "run --dispatch free": "planner chooses", "run --hos benchmark": "has the legal hours",
		"run --tenders log.csv": `log.csv, row 2: unknown place "Nowhere"`,
	} {
		fbbFails(t, exitBadInput, reason, into(t.TempDir(), line+" --config road")...)
	}
	fbbFails(t, exitBadInput, "applies only to the road model", into(t.TempDir(), "run --replan-effort 3")...)
}

func TestTheSharedRoadInstancePassesTheAudit(t *testing.T) {
	in := func(name string) string { return sharedtest.Path(t, "road", name) }
	dir := runInto(t, "run --config road --truck-day-cost 0 --policies myopic_margin --seed-count 1 --timeline --format csv",
		"--places", in("places.csv"), "--tenders", in("tenders.csv"), "--fleet", in("fleet.csv"))
	auditRoad(t, dir, audit.RoadRules{})
}

func readExample(t *testing.T, name string) string {
	data, err := os.ReadFile(filepath.Join(sharedtest.Root(t), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
