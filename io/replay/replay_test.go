package replay

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/sharedtest"
	"freightbid/io/config"
	"freightbid/io/network"
)

const (
	header = "hour,origin_state,destination_state,distance_miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest"
	// Out of order, with a tie at hour 8.5 and a market that no lane touches.
	hourLog = "load_id," + header + "\n" +
		"'=late,32,TX,Laredo,100,900,33,36,36,48\n" +
		"L-7,8.5,California,48,1500,\"$4,000.00\",10,14,40,70\n" +
		",8.5,48,48,100,950,9,12,12,24\n"
	datedLog = "load_id," + header + "\n" +
		"'=late,2026-03-03 08:00,TX,Laredo,100,900,2026-03-03 09:00,2026-03-03 12:00,2026-03-03 12:00,2026-03-04 00:00\n" +
		"L-7,2026-03-02 08:30,6,48,1500,4000,2026-03-02 10:00,2026-03-02 14:00,2026-03-03 16:00,2026-03-04 22:00\n" +
		",2026-03-02 08:30,48,48,100,950,2026-03-02 09:00,2026-03-02 12:00,2026-03-02 12:00,2026-03-03 00:00\n"
	hourFleet  = "truck_id,state,available_time,drive_used_hours\nBig Red,LAREDO,6.5,3:30\n,TX,,\n"
	datedFleet = "truck_id,state,available_time,drive_used_hours\nBig Red,laredo,2026-03-02 06:30,3.5\n,TX,2026-02-27,0\n"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// save returns the path of a new file, or "" for no content.
func save(t testing.TB, content string) string {
	t.Helper()
	if content == "" {
		return ""
	}
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func newModel(n *engine.Network, scenario string, mode engine.Mode) *engine.Model {
	return must(engine.NewModel(n, must(must(config.Load(config.Default)).Scenario(scenario)).Scenario, engine.Options{Mode: mode}))
}

// tightCell reads files with these contents on the demo network.
func tightCell(t testing.TB, tenders, fleet string) (Cell, error) {
	r, err := Load(t.Context(), must(network.Load(t.Context(), network.Source{})).Network, save(t, tenders), save(t, fleet))
	if err != nil {
		return Cell{}, err
	}
	return r.Cell(newModel(r.Network(), "tight", engine.Reference), 1)
}

func TestMinimalLog(t *testing.T) {
	c := must(tightCell(t, hourLog, hourFleet))
	n := c.Model().Network()
	var got []string
	for _, x := range c.AllTenders() {
		got = append(got, fmt.Sprint(c.LoadID(x.ID), " ", n.MarketName(x.Origin), ">", n.MarketName(x.Destination), " ",
			x.Hour, x.Linehaul, x.DirectCost, x.Profit, x.Scarcity, x.PriceFactor))
	}
	for _, x := range c.Trucks() {
		got = append(got, fmt.Sprint(c.TruckID(x.ID), " ", n.MarketName(x.Market), " ", x.Free, x.Drive, x.Duty))
	}
	want := []string{
		"L-7 06>48 8.5 30 4900 -900 1 1.5", "1 48>48 8.5 2 560 390 1 1.5", "=late 48>Laredo 32 2 560 340 0 1.5",
		"Big Red Laredo 6.5 3.5 0", "T0001 48 0 0 0",
	}
	if !slices.Equal(got, want) || !slices.Equal(n.AddedMarkets(), []string{"Laredo"}) || c.LastHour != 32 {
		t.Errorf("got %q, added %q, last hour %v", got, n.AddedMarkets(), c.LastHour)
	}
}

func TestDatesCountFromTheFirstMidnight(t *testing.T) {
	want := must(tightCell(t, hourLog, hourFleet))
	dates := regexp.MustCompile(`2026[-0-9 :]+`)
	zoned := dates.ReplaceAllStringFunc(datedLog+"\x00"+datedFleet, func(date string) string { return (date + " 00:00")[:16] + "+09:00" })
	zonedLog, zonedFleet, _ := strings.Cut(zoned, "\x00")
	for _, got := range []Cell{must(tightCell(t, datedLog, datedFleet)), must(tightCell(t, zonedLog, zonedFleet))} {
		if !slices.Equal(got.AllTenders(), want.AllTenders()) || !slices.Equal(got.Trucks(), want.Trucks()) {
			t.Errorf("got %+v\n%+v", got.AllTenders(), got.Trucks())
		}
	}
}

func TestWithoutFilesTheInstanceIsDrawn(t *testing.T) {
	c := must(tightCell(t, "", ""))
	if want := c.Model().Instance(1); !slices.Equal(c.AllTenders(), want.AllTenders()) || c.LoadID(3) != "3" || c.TruckID(3) != "T0003" {
		t.Error("the cell is not the seed's own instance")
	}
}

func TestReferenceStepsEqualTheDrawnInstance(t *testing.T) {
	steps := sharedtest.Path(t, "golden", "steps")
	published := must(network.Load(t.Context(), network.Source{Data: sharedtest.Path(t, "data")})).Network
	r := must(Load(t.Context(), published, filepath.Join(steps, "tenders_tight_20260507.csv"), filepath.Join(steps, "fleet_tight_20260507.csv")))
	model := newModel(r.Network(), "tight", engine.Reference)
	got, want := must(r.Cell(model, 1)), model.Instance(20260507)
	read, drawn := got.AllTenders(), want.AllTenders()
	if len(read) != len(drawn) || !slices.Equal(got.Trucks(), want.Trucks()) {
		t.Fatalf("%d tenders for %d, trucks %v", len(read), len(drawn), got.Trucks())
	}
	for i := range drawn {
		// The file omits the scarcity, which differs between lanes of the same two states.
		if read[i].Scarcity = drawn[i].Scarcity; read[i] != drawn[i] {
			t.Fatalf("got %+v\nwant %+v", read[i], drawn[i])
		}
	}
}

func TestRefusals(t *testing.T) {
	edit := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	perCell := "scenario,eval_seed," + header + "\n"
	const row = ",1,48,48,1,1,1,2,3,4\n"
	for want, files := range map[string][2]string{
		"t.csv: has a header but no rows":                    {header},
		`row 2, column price: found "n/a"`:                   {edit(hourLog, "900", "n/a")},
		"t.csv: row 2: price is -900":                        {edit(hourLog, "900", "-900")},
		"row 3: the pickup window closes before it opens":    {edit(hourLog, "10,14", "14,10")},
		"row 3: hour is -8.5":                                {edit(hourLog, "8.5", "-8.5")},
		"expected a number of hours, like the first time in": {edit(hourLog, "8.5", "2026-03-02")},
		"expected a date without an offset from UTC":         {edit(datedLog, "08:30", "08:30Z")},
		"looks like a spreadsheet's count of days":           {header + "\n46083.3,48,48,1,1,46083.4,46083.5,46084,46085\n"},
		`with eval_seed 1, only for "tight" with 2`:          {perCell + "tight,2" + row},
		"which are one scenario":                             {perCell + "tight,1" + row + "freightbidbench_tight_capacity,1" + row},
		"a date needs a tender log with dates":               {hourLog, datedFleet},
		`row 4: truck_id "Big Red" is already in row 2`:      {"", hourFleet + "Big Red,06,0,0\n"},
	} {
		if _, err := tightCell(t, files[0], files[1]); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzLoad holds that any two files give an input error, or an instance that can
// start and whose tenders are in order.
func FuzzLoad(f *testing.F) {
	f.Add(hourLog, hourFleet)
	f.Add(datedLog, datedFleet)
	f.Add(datedLog, "state\nCA")
	f.Fuzz(func(t *testing.T, tenders, fleet string) {
		c, err := tightCell(t, tenders, fleet)
		if err != nil {
			if !fault.IsInput(err) {
				t.Errorf("unmarked error: %v", err)
			}
			return
		}
		sorted := slices.IsSortedFunc(c.AllTenders(), func(a, b engine.Tender) int { return cmp.Compare(a.Hour, b.Hour) })
		if _, err := c.NewEpisode(); err != nil || !sorted {
			t.Errorf("sorted: %v, %v", sorted, err)
		}
	})
}
