package replay

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/sharedtest"
	"freightbid/io/network"
)

// sharedCase replays files of ../shared/cases on the published network.
func sharedCase(t *testing.T, options Options, tenders, fleet string) (Cell, []string, error) {
	t.Helper()
	if fleet != "" {
		fleet = sharedtest.Path(t, "cases", fleet)
	}
	published := must(network.Load(t.Context(), network.Source{Data: sharedtest.Path(t, "data")})).Network
	r, err := options.Load(t.Context(), published, sharedtest.Path(t, "cases", tenders), fleet)
	if err != nil {
		return Cell{}, nil, err
	}
	c, err := r.Cell(newModel(r.Network(), "tight", engine.Native), 1)
	return c, r.Notes(engine.FMCSA), err
}

func TestSharedCasesAreRead(t *testing.T) {
	for file, count := range map[string]int{
		"zone_decimal64.parquet": 4, "delta_9000.parquet": 9000, "decimal64.arrow": 4, "duckdb_v2.parquet": 50, "us_dates_1001.csv": 2,
		"polars_lz4.arrow": 3, "lz4.parquet": 3, "variant_extra.parquet": 3, "uuid_id.parquet": 3, "spark.parquet": 3, "loads.json": 3,
		"zone_abbrev.csv": 3, "nnbsp_am.csv": 3, "military.csv": 3, "na_optional.csv": 3, "tz.csv": 3,
	} {
		c, _, err := sharedCase(t, Options{}, file, "")
		if err != nil {
			t.Error(err)
		} else if tenders := c.AllTenders(); len(tenders) != count || tenders[0].Hour != 8.5 {
			t.Errorf("%s: %d tenders from hour %v, want %d from 8.5", file, len(tenders), tenders[0].Hour, count)
		}
	}
}

func TestSharedCasesReadAsTheirCleanForms(t *testing.T) {
	for _, c := range []struct {
		file, clean string
		options     Options
	}{
		{"tz.parquet", "tz.csv", Options{TimeZone: "America/Chicago"}},
		{"date_only_pandas.parquet", "date_only.csv", Options{}},
		{"date_only_pandas.xlsx", "date_only.csv", Options{}},
		{"zone_abbrev.csv", "tz.csv", Options{}},
		{"military.csv", "tz.csv", Options{}},
		{"nnbsp_am.csv", "tz.csv", Options{}},
	} {
		got, _, err := sharedCase(t, c.options, c.file, "")
		want, _, _ := sharedCase(t, Options{}, c.clean, "")
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.AllTenders(), want.AllTenders()) {
			t.Errorf("%s:\n got %+v\nwant %+v", c.file, got.AllTenders(), want.AllTenders())
		}
	}
}

func TestSharedCasesHaveTheirNotes(t *testing.T) {
	for file, phrases := range map[string][]string{
		"tz.parquet":               {"UTC's day", "--time-zone"},
		"date_only_pandas.parquet": {"only midnights in pickup_latest and delivery_latest"},
		"dups_zeros.csv":           {`row 3, where "L0" repeats row 2`, `1 tender of 0 miles: row 4, load "L1"`, `1 tender with a price of 0: row 5, load "L2"`},
		"ignored_columns.csv":      {`not used: "Load #", "Deadhead", "Cost"`},
		"city_state.csv":           {`"Dallas, TX" as Texas`},
		"alabama.csv":              {`lacks: "AL". Each is played as a market of its own, with the value 0.`},
	} {
		_, notes, err := sharedCase(t, Options{}, file, "")
		for _, phrase := range phrases {
			if err != nil || !strings.Contains(strings.Join(notes, "\n"), phrase) {
				t.Errorf("%s: %q, %v; want %s", file, notes, err, phrase)
			}
		}
	}
}

func TestSharedCasesAreRefusedByTheirCause(t *testing.T) {
	for file, want := range map[string]string{
		"formula_price.xlsx": "column price: found a formula that was never calculated",
		"formula_cost.xlsx":  "column direct_cost: found a formula that was never calculated",
		"int96_9999.parquet": "is 9999-12-31",
		"html_export.xls":    "HTML",
	} {
		if _, _, err := sharedCase(t, Options{}, file, ""); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", file, err, want)
		}
	}
}

func TestSharedCasesAreServed(t *testing.T) {
	for _, file := range []string{"exact_minutes.csv", "date_only.csv", "date_only_pandas.parquet", "date_only_pandas.xlsx"} {
		c, _, err := sharedCase(t, Options{}, file, "idle_fleet.csv")
		if err != nil || served(t, c) != 1 {
			t.Errorf("%s is not served: %v", file, err)
		}
	}
}

func TestSharedCasesHaveTheirValues(t *testing.T) {
	for file, want := range map[string]string{"city_state.csv": "48 0|48 0|13 0|", "na_optional.csv": "48 20|13 0|06 0|"} {
		c, _, err := sharedCase(t, Options{}, file, "")
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, tender := range c.AllTenders() {
			got += fmt.Sprint(c.Model().Network().MarketName(tender.Origin), " ", tender.DeadheadMiles, "|")
		}
		if got != want {
			t.Errorf("%s: origins and deadheads %s, want %s", file, got, want)
		}
	}
}

func TestSharedCasesOfFormats(t *testing.T) {
	for _, file := range []string{"workbook2.xlsx", "formula_true_zero.xlsx"} {
		if c, _, err := sharedCase(t, Options{}, file, ""); err != nil || len(c.AllTenders()) != 1 {
			t.Errorf("%s: %v", file, err)
		}
	}
	if c, _, err := sharedCase(t, Options{TimeZone: "America/Chicago"}, "naive_int96.parquet", ""); err != nil || c.AllTenders()[0].Hour != 6 {
		t.Errorf("INT96 without a zone: %v", err)
	}
	if _, _, err := sharedCase(t, Options{}, "duckdb_v2_int32.parquet", ""); !fault.IsInput(err) || !strings.Contains(err.Error(), "outside the range") {
		t.Errorf("integers that the library misreads: %v", err)
	}
}

// servedLegally plays a log and a fleet under the legal hours, and counts the loads.
func servedLegally(t *testing.T, tenders, fleet string) int {
	t.Helper()
	r := must(Load(t.Context(), must(network.Load(t.Context(), network.Source{})).Network, tenders, fleet))
	scenario := newModel(r.Network(), "tight", engine.Native).Scenario()
	c := must(r.Cell(must(engine.NewModel(r.Network(), scenario, engine.Options{HOS: engine.FMCSA})), 1))
	accept := engine.PolicyFunc(func(*engine.State) (engine.Decision, error) { return engine.Decision{Accept: true}, nil })
	return must(c.Play(t.Context(), accept, nil)).Accepted
}

func TestSharedCasesOfClocks(t *testing.T) {
	for _, name := range []string{"rested_before_log", "past_14"} {
		if n := servedLegally(t, sharedtest.Path(t, "cases", name+"_tenders.csv"), sharedtest.Path(t, "cases", name+"_fleet.csv")); n != 1 {
			t.Errorf("%s: %d served", name, n)
		}
	}
}

func TestARepeatedRowIsOneLoad(t *testing.T) {
	const header = "load_id,hour,origin,destination,miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n"
	const row = ",1,TX,TX,100,900,2,4,4,20\n"
	for ids, want := range map[[2]string]int{{"A", "A"}: 1, {"A", "B"}: 2, {"", ""}: 2} {
		if n := servedLegally(t, save(t, header+ids[0]+row+ids[1]+row), save(t, "state\nTX\nTX\n")); n != want {
			t.Errorf("ids %q: %d served, want %d", ids, n, want)
		}
	}
}

func TestAFleetFindsItsZIPArea(t *testing.T) {
	log := save(t, "hour,origin,destination,miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n1,ZIP 100,ZIP 021,200,900,2,4,4,20\n")
	if n := servedLegally(t, log, save(t, "zip\n10001\n")); n != 1 {
		t.Errorf("%d served", n)
	}
	if _, err := Load(t.Context(), must(network.Load(t.Context(), network.Source{})).Network, log, save(t, "zip\n90210\n")); !fault.IsInput(err) {
		t.Errorf("a fleet that no load can reach: %v", err)
	}
}
