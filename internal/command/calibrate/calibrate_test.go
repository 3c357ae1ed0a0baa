package calibrate

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"freightbid/internal/fault"
)

// stateFile has the columns of FAF5's state file, for two of its years.
const stateFile = "fr_orig,dms_origst,dms_destst,fr_dest,fr_inmode,dms_mode,fr_outmode,sctg2,trade_type,dist_band," +
	"tons_2023,tons_2024,value_2023,value_2024,current_value_2024,tmiles_2023,tmiles_2024\n" +
	",06,48,,,1,,01,1,6,1,10,2,20,99,1.5,15\n" +
	",6,48,,,1,,02,1,6,,30,,5,99,,45\n" +
	",48,48,,,1,,02,1,1,7,100,1,1,99,0.7,10\n" +
	",48,17,,,1,,02,1,5,0,20,0,1,99,0,20\n" +
	",48,06,,,2,,02,1,6,9,900,9,9,99,9,900\n" + // rail
	"802,48,06,,1,1,,02,2,6,9,900,9,9,99,9,900\n" + // an import
	",48,06,801,,1,1,02,3,6,9,900,9,9,99,9,900\n" // an export

const quoteHeader = "origin,destination,availability,rate_low,rate_high\n"

func write(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// zipped makes an archive of names and contents in turn.
func zipped(t *testing.T, members ...string) string {
	t.Helper()
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(members); i += 2 {
		if _, err := fmt.Fprint(must(w.Create(members[i])), members[i+1]); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readFlows(t *testing.T, path string, year int) (*Flows, error) {
	return ReadFlows(t.Context(), path, year, func(int, int) {})
}

func wantRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want bad input with %q", err, want)
	}
}

func TestZipIsFilteredAndSummed(t *testing.T) {
	path := write(t, "FAF5_State.zip", zipped(t, "FAF5_metadata.xlsx", "", "__MACOSX/._FAF5_State.csv", "", "codes.csv", "a,b\n", "FAF5_State.csv", stateFile))
	for year, want := range map[int][]Flow{
		0:    {{Pair{"48", "48"}, 100, 1, 10}, {Pair{"06", "48"}, 40, 25, 60}, {Pair{"48", "17"}, 20, 1, 20}},
		2023: {{Pair{"48", "48"}, 7, 1, 0.7}, {Pair{"06", "48"}, 1, 2, 1.5}},
	} {
		if flows := must(readFlows(t, path, year)); !reflect.DeepEqual(flows.Pairs, want) || len(flows.SHA256) != 64 {
			t.Errorf("year %d: got %+v, want %v", year, flows, want)
		}
	}
}

func TestBadFlows(t *testing.T) {
	whole := zipped(t, "a.csv", stateFile)
	altered := []byte(whole)
	altered[strings.LastIndex(whole, "PK\x01\x02")+16]++ // the member's checksum
	for want, path := range map[string]string{
		"download cut short":            write(t, "f.zip", whole[:len(whole)/2]),
		"checksum error":                write(t, "f.zip", string(altered)),
		"found no CSV file":             write(t, "f.zip", zipped(t, "FAF5.accdb", "")),
		"found several tables":          write(t, "f.zip", zipped(t, "a.csv", stateFile, "b.csv", stateFile)),
		"lacks dms_origst":              write(t, "f.zip", zipped(t, "a.csv", strings.Replace(stateFile, "dms_origst", "dms_orig", 1))),
		"one that it holds: 2022, 2023": write(t, "f.csv", strings.ReplaceAll(stateFile, "2024", "2022")),
		"no year with both":             write(t, "f.csv", strings.ReplaceAll(stateFile, "tmiles", "x")),
		"the header lacks dms_mode":     write(t, "f.csv", strings.Replace(stateFile, "dms_mode", "x", 1)),
		`row 3, column dms_origst`:      write(t, "f.csv", strings.Replace(stateFile, ",6,48", ",061,48", 1)),
		`column tons_2024: found "-30"`: write(t, "f.csv", strings.Replace(stateFile, ",30,", ",-30,", 1)),
		"no domestic truck tonnage":     write(t, "f.csv", "origin_state,destination_state,tons_2017,tmiles_2017\n"),
	} {
		_, err := readFlows(t, path, 0)
		wantRefusal(t, err, want)
	}
}

func TestPlacesCanBeExtendedAndOverridden(t *testing.T) {
	path := write(t, "q.csv", quoteHeader+"Hudson Valley,dallas,SLIGHT  surplus,100,200\nSalinas - Watsonville California,Portland,Adequate,1,1\n")
	_, err := ReadQuotes(path, must(ReadPlaces("")))
	wantRefusal(t, err, "row 2, column origin: \"Hudson Valley\"\n  row 3, column destination: \"Portland\"\n")

	places := must(ReadPlaces(write(t, "p.csv", "Place,State\nHUDSON VALLEY,New York\nPortland,ME\nDallas,41\n")))
	rows := must(ReadQuotes(path, places)).Rows
	if rows[0].Pair != (Pair{"36", "41"}) || rows[0].Scarcity != 0.9 || rows[1].Pair != (Pair{"06", "23"}) {
		t.Errorf("got %+v", rows)
	}
	for want, table := range map[string]string{"expected a US state": "Portland,Oregn\n", "earlier row puts it in Maine": "Portland,ME\nportland,OR\n"} {
		_, err := ReadPlaces(write(t, "p.csv", "place,state\n"+table))
		wantRefusal(t, err, want)
	}
}

func TestBadQuotes(t *testing.T) {
	for want, row := range map[string]string{
		"expected at least one quote":           "",
		`column availability: found "Plenty"`:   "Dallas,Miami,Plenty,1,2\n",
		`column rate_low: found "0"`:            "Dallas,Miami,Adequate,0,2\n",
		"from the low rate (3)":                 "Dallas,Miami,Adequate,3,2\n",
		"column rate_high: found an empty cell": "Dallas,Miami,Adequate,3,\n",
		"column origin: found an empty cell":    ",Miami,Adequate,1,2\n",
	} {
		_, err := ReadQuotes(write(t, "q.csv", quoteHeader+row), must(ReadPlaces("")))
		wantRefusal(t, err, want)
	}
}

func quote(origin, destination string, price float64) Quote {
	return Quote{Pair: Pair{origin, destination}, Scarcity: 1, Low: price, High: price}
}

func TestNationalSharesTonsAndEstimatesTheRest(t *testing.T) {
	flows := must(readFlows(t, write(t, "f.csv", stateFile), 0))
	// These lie on $1,000 + $2 a mile, but for the last, whose pair has no flow.
	quotes := []Quote{quote("06", "48", 3900), quote("06", "48", 4100), quote("48", "17", 3000), quote("17", "06", 9)}
	tables := must(Build(flows, quotes, Options{National: true}))
	if fit := tables.Fit; math.Abs(fit.Fixed-1000) > 1e-6 || math.Abs(fit.PerMile-2) > 1e-9 || fit.Quotes != 3 || math.Abs(fit.RMSE-81.65) > 0.01 {
		t.Errorf("fit %+v", fit)
	}
	first, added := tables.Lanes[0], tables.Lanes[4]
	if len(tables.Lanes) != 5 || first.Flow.Tons != 20 || first.Flow.miles() != 1500 || first.Estimated || !added.Estimated || added.midpoint() != 1200 {
		t.Errorf("lanes %+v", tables.Lanes)
	}
	if len(tables.Warnings) != 1 || !strings.HasPrefix(tables.Warnings[0], "Illinois to California") {
		t.Errorf("warnings %q", tables.Warnings)
	}
	cheap := must(Build(flows, quotes, Options{National: true, ShortHaulPrice: 600}))
	if cheap.Lanes[4].midpoint() != 600 || !reflect.DeepEqual(cheap.Lanes[:4], tables.Lanes[:4]) {
		t.Errorf("with a short-haul price: %+v", cheap.Lanes)
	}
	if got := cheap.Fit.shortHaul(ShortHaulMiles, 600); got != cheap.Fit.Price(ShortHaulMiles) {
		t.Errorf("the price steps to %v where short hauls end", got)
	}
	_, err := Build(flows, quotes[:2], Options{National: true})
	wantRefusal(t, err, "at least two state pairs")
	_, err = Build(flows, quotes[3:], Options{})
	wantRefusal(t, err, "no quoted state pair has truck flow")
}

func TestFitNeverPricesBelowZero(t *testing.T) {
	flows := must(readFlows(t, write(t, "f.csv", stateFile), 0))
	for _, c := range []struct{ at1000, at1500, fixed, perMile float64 }{{1000, 8000, 0, 4}, {3000, 1000, 2000, 0}} {
		fit := must(Build(flows, []Quote{quote("48", "17", c.at1000), quote("06", "48", c.at1500)}, Options{National: true})).Fit
		if fit.Fixed != c.fixed || fit.PerMile != c.perMile {
			t.Errorf("%+v: got %+v", c, fit)
		}
	}
}

func TestSpreadOfFewValues(t *testing.T) {
	if got := spreadOf([]float64{7}); got != (Spread{7, 7, 7, 7, 7}) {
		t.Errorf("one value: %v", got)
	}
	if got := spreadOf([]float64{4, 1, 3, 2}); got != (Spread{1, 1.25, 2.5, 3.75, 4}) {
		t.Errorf("four values: %v", got)
	}
}
