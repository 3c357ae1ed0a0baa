package replay

import (
	"slices"
	"strings"
	"testing"

	"freightbid/internal/fault"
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
