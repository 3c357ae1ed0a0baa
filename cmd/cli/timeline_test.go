package cli

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/audit"
)

var (
	auditedLogs = flag.Int("audit-logs", 10, "random fleets and logs to audit")
	auditSeed   = flag.Uint64("audit-seed", 40000001, "the seed of the first of them")
)

const (
	timelineFile = "truck_timeline.csv"
	tick         = 1.0 / 1024 // hours
)

func auditOf(t *testing.T, dir string) (findings audit.Findings, stretches int) {
	t.Helper()
	read := func(name string) (rows []audit.Row) {
		for _, row := range readTable(t, dir, name) {
			rows = append(rows, row)
		}
		return rows
	}
	timeline := read(timelineFile)
	return audit.Run(audit.Tables{Fleet: read("fleet.csv"), Tenders: read("tenders.csv"), Decisions: read("decisions.csv"), Timeline: timeline}), len(timeline)
}

func wantNoBreach(t *testing.T, what string, f audit.Findings) {
	t.Helper()
	if len(f.Breaches) > 0 {
		t.Errorf("%s: %d breaches, the first %v", what, len(f.Breaches), f.Breaches[0])
	}
}

func TestTimelineUnderBothRuleSets(t *testing.T) {
	amongFiles(t, map[string]string{
		"fleet.csv": "truck_id,state\nRed,TX\nBlue,FL\n",
		"log.csv": "load_id,hour,origin_state,destination_state,distance_miles,price,pickup_deadhead_hours,linehaul_drive_hours," +
			"pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\nA,2,TX,GA,600,3000,1,12,5,7,30,40\n",
	})
	const end = "Red A wait off_duty 28.0 30.0 13 13; Red A unloading on_duty 30.0 31.0 13 13; Red  idle off_duty 31.0 48.0 13 13; Blue  idle off_duty 0.0 48.0 12 12"
	for hos, want := range map[string]string{
		"benchmark": "Red  idle off_duty 0.0 2.0 48 48; Red A deadhead driving 2.0 3.0 48 48; Red A wait off_duty 3.0 5.0 48 48; Red A loading on_duty 5.0 6.0 48 48; " +
			"Red A linehaul driving 6.0 16.0 48 13; Red A rest off_duty 16.0 26.0 48 13; Red A linehaul driving 26.0 28.0 48 13; " + end,
		"fmcsa": "Red  idle off_duty 0.0 4.0 48 48; Red A deadhead driving 4.0 5.0 48 48; Red A loading on_duty 5.0 6.0 48 48; " +
			"Red A linehaul driving 6.0 14.0 48 13; Red A rest off_duty 14.0 24.0 48 13; Red A linehaul driving 24.0 28.0 48 13; " + end,
	} {
		var got []string
		dir := runInto(t, "run --tenders log.csv --fleet fleet.csv --horizon 48 --scenarios tight --seed-count 1 --policies myopic_margin --timeline --hos", hos)
		for _, row := range readTable(t, dir, timelineFile) {
			got = append(got, strings.Join([]string{row["truck_id"], row["load_id"], row["activity"], row["duty_status"],
				row["start_hour"], row["end_hour"], row["origin_state"], row["destination_state"]}, " "))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("--hos %s:\ngot  %s\nwant %s", hos, strings.Join(got, "; "), want)
		}
	}
	fbbFails(t, exitBadInput, "need a folder", "run", "--timeline", "--output-dir", "-")
}

// edgyFiles returns a fleet and a log whose hours are mostly whole or half, and often a
// limit or one of the engine's ticks beside it, so that limits are reached exactly.
func edgyFiles(seed uint64) map[string]string {
	random := rand.New(rand.NewPCG(seed, 0))
	hours := func(most float64, edges ...float64) float64 {
		x := float64(random.IntN(int(2*most)+1)) / 2
		switch kind := random.IntN(10); {
		case kind < 4 && len(edges) > 0:
			x = edges[random.IntN(len(edges))] + []float64{0, 0, -tick, tick}[kind]
		case kind == 4:
			x = most * random.Float64()
		}
		return min(max(x, 0), most)
	}
	market := func() string { return []string{"TX", "GA"}[random.IntN(2)] }
	fleet := "state,available_time,drive_used_hours,duty_used_hours,drive_since_break_hours,duty_since_restart_hours\n"
	for range 2 + random.IntN(10) {
		duty := hours(14, 0, 14)
		drive := min(hours(11, 11), duty)
		fleet += fmt.Sprintf("%s,%v,%v,%v,%v,%v\n", market(), hours(12, 0), drive, duty, min(hours(8, 8), drive), max(hours(70, 62, 70), duty))
	}
	var log strings.Builder
	log.WriteString("hour,origin_state,destination_state,distance_miles,price,pickup_deadhead_hours,linehaul_drive_hours," +
		"pickup_yard_delay_hours,dropoff_yard_delay_hours,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n")
	now := 0.0
	for range 250 {
		if now += hours(2, 0); random.IntN(50) == 0 {
			now += hours(40, 10, 34)
		}
		deadhead, linehaul, yard := hours([]float64{2, 2, 13}[random.IntN(3)], 0, 8, 11), hours([]float64{4, 12, 40}[random.IntN(3)], 3, 8, 11, 22), hours(5, 0, 0, 2)
		pickup := now + hours(36, 0, 10, 34)
		delivery := pickup + 1 + yard + linehaul + hours(36, 0, 10, 34)
		origin, destination := market(), market()
		if linehaul < tick {
			destination = origin
		}
		fmt.Fprintf(&log, "%v,%s,%s,100,%d,%v,%v,%v,%v,%v,%v,%v,%v\n", now, origin, destination, 200+random.IntN(400), deadhead, linehaul, yard, hours(14, 0, 0, 13),
			pickup, pickup+hours(36, 0, 10), delivery, delivery+hours(80, 0, 10, 34))
	}
	return map[string]string{"fleet.csv": fleet, "log.csv": log.String()}
}

// With -v this prints the counts of docs/timeline.md.
func TestTheAuditorFindsNoBreachOnRandomLogs(t *testing.T) {
	const line = "run --tenders log.csv --fleet fleet.csv --scenarios tight --seed-count 1 --policies accept_all_feasible,myopic_margin --timeline --format csv --hos fmcsa"
	edges, stretches := map[float64]int{}, 0
	for seed := *auditSeed; seed < *auditSeed+uint64(*auditedLogs); seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			amongFiles(t, edgyFiles(seed))
			dir := runInto(t, line)
			// The audit starts from the trace's clocks, which must be the file's to a tick.
			traced := readTable(t, dir, "fleet.csv")
			for i, given := range readTable(t, ".", "fleet.csv") {
				for column := range given {
					if column != "state" && math.Abs(traced[i].Float(t, column)-given.Float(t, column)) > tick {
						t.Errorf("the trace has the truck %v, and the file %v", traced[i], given)
					}
				}
			}
			findings, rows := auditOf(t, dir)
			wantNoBreach(t, "the log", findings)
			stretches += rows
			for hours, n := range findings.Edges {
				edges[hours] += n
			}
		})
	}
	t.Logf("%d stretches, with these edges: %v", stretches, edges)
	for _, hours := range []float64{0.5, 8, 10, 11, 14, 34, 70} {
		if edges[hours] == 0 {
			t.Errorf("no log had an edge at exactly %v hours", hours)
		}
	}
}

func TestTheAuditorFindsNoBreachWhenThePolicyPicksTheTruck(t *testing.T) {
	const line = "run --scenarios tight --seed-count 2 --horizon 240 --fleet-size 12 --loads-per-hour 3 --hos fmcsa --timeline --format csv " +
		"--dispatch free --policies dispatch_policy --training-episodes 20"
	findings, stretches := auditOf(t, runInto(t, line))
	if wantNoBreach(t, "dispatch_policy", findings); stretches < 1000 {
		t.Errorf("the timeline has only %d stretches", stretches)
	}
}

func TestOnlyTheLegalHoursPassTheAuditOfDrawnTenders(t *testing.T) {
	const line = "run --scenarios tight --seed-count 1 --horizon 400 --fleet-size 12 --loads-per-hour 4 --policies accept_all_feasible,bid_price --timeline --format csv"
	legal, _ := auditOf(t, runInto(t, line, "--hos", "fmcsa"))
	wantNoBreach(t, "--hos fmcsa", legal)

	// The benchmark's timeline is a true record, but its rules know only the 11 hours.
	for _, mode := range []string{"native", "reference"} {
		benchmark, _ := auditOf(t, runInto(t, line, "--mode", mode))
		var kinds []audit.Kind
		for _, breach := range benchmark.Breaches {
			kinds = append(kinds, breach.Kind)
		}
		slices.Sort(kinds)
		if kinds = slices.Compact(kinds); !slices.Equal(kinds, []audit.Kind{audit.Window, audit.NoBreak, audit.Week}) {
			t.Errorf("the benchmark in %s mode breaches %q", mode, kinds)
		}
	}
}
