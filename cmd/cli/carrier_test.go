package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/names/places"
	"freightbid/internal/testing/sharedtest"
)

// historyOf returns the log's figures and the replay's, by measure.
func historyOf(t *testing.T, dir string) (log, replay map[string]float64) {
	log, replay = map[string]float64{}, map[string]float64{}
	for _, row := range readTable(t, dir, "import_history.csv") {
		if replay[row["measure"]] = row.Float(t, "replay"); row["log"] != "" {
			log[row["measure"]] = row.Float(t, "log")
		}
	}
	return log, replay
}

func TestTheManualTakesAnExportToAQuote(t *testing.T) {
	files := map[string]string{}
	for _, name := range []string{"loads", "trucks", "booked", "offers"} {
		path := "examples/carrier-export/" + name + ".csv"
		files[path] = readExample(t, path)
	}
	block := regexp.MustCompile("(?s)```sh\n(.*?)\n```").FindStringSubmatch(readExample(t, "docs/your-loads.md"))[1]
	commands := strings.Split(strings.ReplaceAll(block, "\\\n", ""), "\n")
	amongFiles(t, files)
	output := ""
	for _, command := range commands {
		output += fbb(t, strings.Fields(command)[1:]...)
	}
	says(t, output, "Does the replay match the log?", "How many trucks do I need?", "Spot broker", "take it", "decline", "no truck comes within")
	page, _ := os.ReadFile("mine/report.html")
	if says(t, string(page), "Loaded flows", "Which customers lose money?"); len(commands) != 3 || regexp.MustCompile(`\d (ns|µs|ms)\b`).Match(page) {
		t.Errorf("the manual has %d commands, want 3, and a page without times", len(commands))
	}

	log, replay := historyOf(t, "mine")
	if log["trucks"] != 12 || replay["service_rate"] < 0.95 || math.Abs(replay["empty_miles"]/log["empty_miles"]-1) > 0.25 {
		t.Errorf("the log has %v, and the replay %v", log, replay)
	}
	// A run of the import is the history's replay, and its lanes and customers add up to it.
	run := runInto(t, "run --imported mine --trace --policies accept_all_feasible")
	whole := readTable(t, run, runsTable)[0]
	for _, table := range []string{"lane_profit.csv", "customer_profit.csv"} {
		margin := 0.0
		for _, row := range readTable(t, run, table) {
			margin += row.Float(t, "margin")
		}
		if profit := margin - whole.Float(t, "truck_cost"); !near(profit, whole.Float(t, "profit")) || !near(profit, replay["profit"]) {
			t.Errorf("%s adds up to %v, the run to %s, and the history to %v", table, profit, whole["profit"], replay["profit"])
		}
	}
	later := readTable(t, runInto(t, "", append(nextCommand(output), "--training-episodes", "3")...), runsTable)
	if seen := later[0].Float(t, "loads_seen"); !slices.Contains(columnOf(later, "policy"), "value_policy") || seen > 0.3*log["loads_served"] {
		t.Errorf("the suggested comparison scores %v on %v loads", columnOf(later, "policy"), seen)
	}
	says(t, fbb(t, into(t.TempDir(), "scale --imported mine --policies accept_all_feasible")...), "--trucks 6,9,12,16,19")
}

func TestOneTruckServesTheSharedCases(t *testing.T) {
	for _, name := range []string{"cross_border.csv", "booked_ahead.csv"} {
		dir := runInto(t, "import --fleet-size 1", sharedtest.Path(t, "cases", name))
		if run := readTable(t, runInto(t, "run --policies accept_all_feasible --imported", dir), runsTable)[0]; run["accepted"] != "3" {
			t.Errorf("%s: served %s of 3", name, run["accepted"])
		}
	}
}

func TestAMissedLoadStrandsNoTruckOfTheLog(t *testing.T) {
	// No truck can be in Denver for the second load, and only that one led near the rest.
	amongFiles(t, map[string]string{"log.csv": `Driver,Origin,Destination,Miles,Rate,Pickup Appt
7,"Omaha, NE","Denver, CO",540,1400,2026-03-02 08:00
7,"Denver, CO","Topeka, KS",540,1100,2026-03-02 12:00
7,"Topeka, KS","Tulsa, OK",230,1200,2026-03-09 08:00
7,"Tulsa, OK","Topeka, KS&nbsp;",230,900,2026-03-11 08:00
`})
	if _, replay := historyOf(t, runInto(t, "import log.csv")); replay["loads_served"] != 3 {
		t.Errorf("want 3 loads served: %v", replay)
	}
}

func TestALogOfStatesIsPractisedOnItsOwnLanes(t *testing.T) {
	amongFiles(t, map[string]string{"log.csv": "State From,State To,Miles,Rate,Early P/U Dt\nTX,GA,800,1900,2026-03-02 08:00\nGA,TX,800,1700,2026-03-05 08:00\n"})
	if output := fbb(t, into("run", "run --policies myopic_margin --imported "+runInto(t, "import log.csv"))...); strings.Contains(output, "ZIP areas") {
		t.Errorf("the lanes were spread:\n%s", output)
	}
}

func TestDriversWhoTookTurnsArePointedOut(t *testing.T) {
	log := "Driver,Lane_Start,Lane_End,Miles,Rate,Pickup Date\n"
	for month := 1; month <= 3; month++ {
		log += fmt.Sprintf("%d,Omaha NE,Denver CO,540,1400,2026-%02d-02\n", month, month)
	}
	amongFiles(t, map[string]string{"log.csv": log})
	says(t, fbb(t, into("out", "import log.csv")...), "only 0.1 of them")
}

func TestDatesThatADatabaseExportsLastTheirDay(t *testing.T) {
	for clocks, want := range map[[3]string]float64{
		{"05:00:00+00", "00:00:00+00", "04:00:00+00"}: 24, {"06:00:00+00", "06:00:00+00", "05:00:00+00"}: 24,
		{"08:00:00+00", "08:00:00+00", "08:00:00+00"}: 2, {"05:00:00+00", "09:00:00+00", "04:00:00+00"}: 2,
		{"19:00:00-05:00", "19:00:00-05:00", "20:00:00-04:00"}: 2, // evenings that are midnight in UTC
	} {
		log := "Origin,Destination,Miles,Rate,Pickup Date\n"
		for i, day := range []string{"02", "05", "12"} { // the clocks change on the 8th
			log += fmt.Sprintf("Omaha NE,Denver CO,540,1400,2026-03-%s %s\n", day, clocks[i])
		}
		amongFiles(t, map[string]string{"log.csv": log})
		for _, row := range readTable(t, runInto(t, "import log.csv"), "tenders.csv") {
			if got := row.Float(t, "pickup_latest") - row.Float(t, "pickup_earliest"); got != want {
				t.Errorf("%v: a window of %v h, want %v", clocks, got, want)
			}
		}
	}
}

func TestALogOfOurOwnTimelineReplays(t *testing.T) {
	run := runInto(t, "run --config road --seed-count 1 --policies myopic_margin --trace")
	town := func(area string) string {
		p, _ := places.Find(area)
		return fmt.Sprintf(`"%s, %s"`, p.Label, p.State)
	}
	tenders, log, empty := readTable(t, run, "tenders.csv"), "Load,hour,Origin,Destination,Miles,Rate,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n", 0.0
	for _, load := range readTable(t, run, "served_loads.csv") {
		row := tenders[int(load.Float(t, "load_id"))]
		empty += load.Float(t, "empty_miles")
		log += strings.Join([]string{
			row["load_id"], row["hour"], town(row["origin_state"]), town(row["destination_state"]), row["distance_miles"], row["price"],
			row["pickup_earliest"], row["pickup_latest"], row["delivery_earliest"], row["delivery_latest"],
		}, ",") + "\n"
	}
	amongFiles(t, map[string]string{"log.csv": log})
	if _, replay := historyOf(t, runInto(t, "import log.csv --fleet-size 500")); replay["service_rate"] < 0.95 || math.Abs(replay["empty_miles"]/empty-1) > 0.15 {
		t.Errorf("the fleet drove %v empty miles, and the replay has %v", empty, replay)
	}
}

func TestPlacesAsPeopleTypeThem(t *testing.T) {
	const rest = ",240,800,2026-03-03 08:00\n"
	for header, rows := range map[string][][2]string{
		"Origin City,Origin State,Origin Zip,Destination": {
			{"ft worth,tx,,Houston TX", "Fort Worth, TX"}, {"Washington,PA,,Ohio", "Washington, PA"}, {",,2134,Ohio", "ZIP 02134"},
			{"Dalas,TX,75201,Ohio", "ZIP 75201"}, {"Nosuchtown,Oklahoma,,Ohio", "40"},
		},
		"Origin,Origin Lat,Origin Lon,Destination": {{"Yard 4,32.691,-96.912,Ohio", "32.69,-96.91"}, {`"Waco, TX",31.55,-97.15,Ohio`, "Waco, TX"}, {`"Waco, TX",0,0,Ohio`, "Waco, TX"}},
		"PU Lat,PU Lng,Destination":                {{"43.65,-79.38,Ohio", "43.65,-79.38"}},
	} {
		log, want := header+",Miles,Rate,Pickup Appt\n", []string{}
		for _, row := range rows {
			log, want = log+row[0]+rest, append(want, row[1])
		}
		amongFiles(t, map[string]string{"log.csv": log})
		o := invocation{}.run(t, into("out", "import log.csv")...)
		if got := columnOf(readTable(t, "out", "tenders.csv"), "origin_state"); !slices.Equal(got, want) || strings.Contains(log, "Nosuchtown") != strings.Contains(o.stderr, "Nosuchtown") {
			t.Errorf("%s: found %q, want %q; %s", header, got, want, o.stderr)
		}
	}
}

func TestALogWithoutPlacesKeepsItsMarkets(t *testing.T) {
	amongFiles(t, map[string]string{
		"log.csv":    "Origin,Destination,Miles,Rate,Pickup Appt\nNorth yard,Springfield,240,800,2026-03-03 08:00\nSpringfield,North yard,240,800,2026-03-04 08:00\n",
		"places.csv": "place,latitude,longitude\nNorth yard,41.9,-87.7\nSpringfield,39.8,-89.65\n",
	})
	says(t, invocation{}.run(t, into("markets", "import log.csv")...).stderr, "no empty mile between places is driven", "--places")
	says(t, fbb(t, into(t.TempDir(), "run --imported markets --policies accept_all_feasible")...), "--hos fmcsa")
	fbbFails(t, exitBadInput, "an import of markets", into(t.TempDir(), "quote log.csv --imported markets --fleet places.csv")...)
	says(t, fbb(t, into("road", "import log.csv --places places.csv")...), "hauls 2 of 2 loads")
	says(t, fbb(t, into(t.TempDir(), "run --imported road")...), "100.0%")
}

func TestAMistypedPriceLeavesTheFitAndARepeatLeavesEdits(t *testing.T) {
	log := readExample(t, "examples/broker-export/loads.csv")
	amongFiles(t, map[string]string{"log.csv": log, "typo.csv": strings.Replace(log, `"$1,200.00"`, `"$120,000.00"`, 1)})
	meanRate := func(dir string) (dollars float64) {
		for _, lane := range readTable(t, dir, "v1_usda_faf_mapped_lanes.csv") {
			dollars += lane.Float(t, "rate_midpoint") * lane.Float(t, "faf_tons_2024")
		}
		return dollars
	}
	dir := runInto(t, "import log.csv")
	if got, want := meanRate(runInto(t, "import typo.csv")), meanRate(dir); math.Abs(got/want-1) > 0.002 {
		t.Errorf("the lanes pay %v with the typo, and %v without", got, want)
	}
	scenarios := filepath.Join(dir, "scenarios.json")
	editFile(t, scenarios, func(data []byte) []byte { return append(data, "\n\n"...) })
	fbb(t, into(dir, "import log.csv")...)
	if data, _ := os.ReadFile(scenarios); !strings.HasSuffix(string(data), "\n\n") {
		t.Error("a repeated import lost an edit")
	}
}

func TestEachOfferIsQuotedAloneAndInOrder(t *testing.T) {
	files := map[string]string{}
	for _, name := range []string{"loads", "trucks", "booked", "offers"} {
		files[name+".csv"] = readExample(t, "examples/carrier-export/"+name+".csv")
	}
	lines := strings.SplitAfter(files["offers.csv"], "\n")
	files["again.csv"] = lines[0] + "Q9,Nowhere,,Dallas,TX,300,,,4/21/2026 9:00,4/22/2026 15:00\n" + lines[2] + lines[1] + lines[1]
	files["late.csv"] = strings.Replace(files["booked.csv"], "Little Rock,AR", "Seattle,WA", 1)
	amongFiles(t, files)
	fbb(t, into("mine", "import loads.csv")...)
	fbb(t, into("saved", "train --imported mine --policy value_policy --training-episodes 5")...)
	const flags = " --imported mine --fleet trucks.csv --value-policy saved --booked "
	first, again := readTable(t, runInto(t, "quote offers.csv"+flags+"booked.csv"), "quotes.csv"), readTable(t, runInto(t, "quote again.csv"+flags+"booked.csv"), "quotes.csv")
	if fmt.Sprint(again[1:]) != fmt.Sprint([]sharedtest.Row{first[1], first[0], first[0]}) || !strings.Contains(again[0]["reason"], "not found") {
		t.Errorf("got %v\nand %v", first, again)
	}
	if first[0]["truck_id"] != "101" || first[0].Float(t, "added_empty_miles") >= 0 {
		t.Errorf("got %v; want the truck whose empty move the load fills", first[0])
	}
	fbbFails(t, exitBadInput, "late.csv, row 2: the fleet cannot serve the booked load 5401", into(t.TempDir(), "quote offers.csv"+flags+"late.csv")...)
}
