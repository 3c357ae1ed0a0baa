package replay

import (
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/io/network"
)

func TestNotes(t *testing.T) {
	demo := must(network.Load(t.Context(), network.Source{})).Network
	const row, midnight = ",0,TX,TX,50,900,1,2,3,9\n", "2026-03-16 00:00,"
	for _, c := range []struct{ log, fleet, want string }{
		{"load_id," + header + "\nA" + row + "B" + row + row + "NULL" + row + "NULL" + row, "state\nTX\n", ""},
		{"scenario,eval_seed,load_id," + header + "\ntight,1,A" + row + "tight,2,A" + row, "", ""},
		{"Unnamed: 0," + header + "\n0" + row, "", ""},
		{"load_id," + header + "\nB" + row + "A" + row + "A" + row + "B" + row + "A" + row, "", `3 tenders left out for repeating an earlier row, id and all. The first is row 4, where "A" repeats row 3.`},
		{header + "\n0,TX,TX,0,900,1,2,3,9\n0,TX,TX,0,900,1,2,3,9\n", "", "2 tenders of 0 miles. The first is row 2."},
		{header + "\n0,TX,TX,50,$0.00,1,2,3,9\n", "", "1 tender with a price of 0: row 2."},
		{header + "\n5,TX,TX,50,900,1,2,3,9\n", "", "1 tender with an impossible window: row 2, where pickup_latest is before hour."},
		{header + "\n0.35,TX,TX,200,900,0.4,0.5,0.6,1.2\n", "", "1 tender that would take over 80 mph: row 2. Times are read as hours"},
		{header + "\n26-03-17,TX,TX,50,900,2017-03-26,2017-03-26,2017-03-26,2017-03-26\n", "", `in "hour" have the day first and the year last`},
		{header + "\n0,TX,TX,\"50,5\",\"1,050\",1,2,3,9\n0,TX,TX,\"60,5\",900,1,2,3,9\n", "", `In "price" a comma is the decimal mark`},
		{"load_id," + header + "\n1.1,0,TX,TX,\"50,5\",900,1,2,3,9\n1.2" + row + "1.3" + row + "1.4" + row, "", ""},
		{"scenario," + header + "\ntight" + row, "", `not used: "scenario"`},
		{"", "state,Unit\nTX,7\n", `not used: "Unit". To use one, give it the name of an optional column: truck_id, available_time,`},
		{"", "state\nTX\nMaine\nLardo\n", `lacks: "Maine", "Lardo". Each is played as a market of its own, with the value 0; check the spelling.`},
		{header + "\n" + midnight + "TX,TX,50,900," + midnight + midnight + "2026-03-16 09:00,2026-03-16 10:00\n" +
			midnight + "TX,TX,50,900," + midnight + "2026-03-16 02:00,2026-03-16 09:00,2026-03-16 10:00\n", "", "1 tender with a window that opens and closes at 00:00"},
	} {
		notes := must(Load(t.Context(), demo, save(t, c.log), save(t, c.fleet))).Notes(engine.FMCSA)
		if c.want == "" && len(notes) > 0 || c.want != "" && (len(notes) != 1 || !strings.Contains(notes[0], c.want)) {
			t.Errorf("got %q, want %q", notes, c.want)
		}
	}
}
