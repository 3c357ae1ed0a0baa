package replay

import (
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/io/network"
)

func TestFleetByCounts(t *testing.T) {
	want := must(tightCell(t, "", "state,available_time\nCA,1\nCA,1\nTX,3\n")).Trucks()
	for _, column := range []string{"count", "Trucks"} {
		got := must(tightCell(t, "", "state,available_time,"+column+"\nCA,1,2\nGA,2,0\nTX,3,1\n")).Trucks()
		if !slices.Equal(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	for fleet, want := range map[string]string{
		"truck_id,state,count\nA,CA,40\n":  "remove one of the columns",
		"state,count\nCA,-1\n":             "0 to 10000000 trucks",
		"state,count\nCA,10000001\n":       "0 to 10000000 trucks",
		"state,count\nCA,10000000\nTX,1\n": "row 3: more than the limit",
		"state,count\nCA,1.5\n":            "column count",
		"state,count\nCA,0\n":              "add up to 0",
	} {
		if _, err := tightCell(t, "", fleet); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", fleet, err, want)
		}
	}
}

// The job is 1 h of deadhead, 1 h of loading and 2 h with the load. Its windows leave
// 15 minutes, too few for a break or a restart.
func TestLegalClocksDecideWhatATruckCanServe(t *testing.T) {
	demo := must(network.Load(t.Context(), network.Source{})).Network
	scenario := newModel(demo, "tight", engine.Native).Scenario()
	accept := engine.PolicyFunc(func(*engine.State) (engine.Decision, error) { return engine.Decision{Accept: true}, nil })
	const log = header + ",deadhead_hours\n0,TX,TX,100,900,1,1:15,4,4:15,1\n"
	for clocks, want := range map[string]bool{",": true, "7,66": true, "7:30,": false, ",66:30": false} {
		r := must(Load(t.Context(), demo, save(t, log), save(t, "state,drive_since_break_hours,duty_since_restart_hours\nTX,"+clocks+"\n")))
		if noted := strings.Contains(strings.Join(r.Notes(engine.BenchmarkHOS), ""), "since a break"); noted != (clocks != ",") {
			t.Errorf("%s: noted is %v", clocks, noted)
		}
		for _, hos := range []engine.HOS{engine.BenchmarkHOS, engine.FMCSA} {
			c := must(r.Cell(must(engine.NewModel(demo, scenario, engine.Options{HOS: hos})), 1))
			if got := must(c.Play(t.Context(), accept, nil)).Accepted == 1; got != (want || hos == engine.BenchmarkHOS) {
				t.Errorf("%s under %s: served is %v", clocks, hos, got)
			}
		}
	}
}

func TestImpossibleLegalClocks(t *testing.T) {
	for clocks, want := range map[string]string{
		"9,8,4200": `row 2, column duty_since_restart_hours: found "4200", expected 0 to 700 hours`,
		"9,8,-1":   "expected 0 to 700 hours",
		"2,2:30,9": `found "2:30", expected at most the 2 of drive_used_hours`,
	} {
		fleet := "state,drive_used_hours,drive_since_break_hours,duty_since_restart_hours\nTX," + clocks
		if _, err := tightCell(t, "", fleet); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", clocks, err, want)
		}
	}
}
