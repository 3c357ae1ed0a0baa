package calibrate

import (
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestAgTransportGivesItsLatestWeek(t *testing.T) {
	const table = "Date,Origin,Destination,Week Low,Week High,Availability\n" +
		"04/21/2026,NO SUCH DISTRICT,BOSTON,,,\n" +
		"04/28/2026,SOUTH FLORIDA,BOSTON,4000,4400,1\n" +
		"04/14/2026,SOUTH FLORIDA,BOSTON,9000,9400,3\n" +
		"04/28/2026,SOUTH GEORGIA,MIAMI,2000,2200,5\n"
	places := must(ReadPlaces(""))
	quotes := must(ReadQuotes(write(t, "q.csv", table), places))
	if q := quotes.Rows; len(q) != 2 || q[0].Scarcity != 0.8 || q[0].midpoint() != 4200 || q[0].Date != "2026-04-28" || q[1].Availability != "Shortage" {
		t.Errorf("got %+v", q)
	}
	if len(quotes.Warnings) != 1 || !strings.Contains(quotes.Warnings[0], "only the latest, 2026-04-28, is used, which is 2 of its 4 rows") {
		t.Errorf("got %q", quotes.Warnings)
	}
	_, err := ReadQuotes(write(t, "q.csv", strings.Replace(table, "4400,1", "4400,6", 1)), places)
	wantRefusal(t, err, `row 3, column Availability: found "6"`)
}

func TestSharedAgTransportRow(t *testing.T) {
	rows := must(ReadQuotes(sharedtest.Path(t, "cases", "usda_agtransport.csv"), must(ReadPlaces("")))).Rows
	if len(rows) != 1 || rows[0].Pair != (Pair{"04", "13"}) || rows[0].midpoint() != 6100 || rows[0].Availability != "Slight Surplus" {
		t.Errorf("got %+v", rows)
	}
}
