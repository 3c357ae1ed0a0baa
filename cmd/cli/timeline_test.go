package cli

import (
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/audit"
)

const timelineFile = "truck_timeline.csv"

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
