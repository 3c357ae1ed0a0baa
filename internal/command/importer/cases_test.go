package importer

import (
	"fmt"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/testing/sharedtest"
)

func withColumns(pairs ...string) Options {
	o := defaults()
	o.Columns = map[string][]string{}
	for _, pair := range pairs {
		name, header, _ := strings.Cut(pair, "=")
		o.Columns[name] = append(o.Columns[name], header)
	}
	return o
}

func prices(im *Import) (list []float64) {
	for _, l := range im.log.loads {
		list = append(list, l.price)
	}
	return list
}

func TestThePriceIsAllThatALoadPays(t *testing.T) {
	for _, c := range []struct{ header, cells, column, want string }{
		{"Linehaul,Fuel Surcharge,Total", "850,150,1025", "", "[1025]"},
		{"Linehaul,Fuel,Detention,Other Charges", "850,150,,25", "", "[1025]"},
		{"Linehaul,FSC,Revenue", "850,150,1000", "", "[1000]"},
		{"Linehaul,FSC,Revenue", "850,150,850", "", "[1000]"},
		{"Linehaul,FSC,Total", "850,150,43000", "", "[1000]"}, // that total is a weight
		{"Rate,FSC,Invoice Total", "850,150,1000", "", "[1000]"},
		{"All-In Rate,Fuel Surcharge", "1000,150", "", "[1000]"},
		{"Rate,Fuel", "1000,310", "", "[1000]"},
		{"Rate,FSC", "850,150", "surcharge=", "[850]"},
		{"Linehaul,FSC", "850,150", "price=Linehaul", "[1000]"},
		{"Paid,FSC", "1000,150", "price=Paid", "[1000]"},
		{"Rate,FSC", "850,150", "", "may or may not include"},
		{"Linehaul,FSC", "850,0.45", "", "too small to be dollars"},
	} {
		im, err := tryImport(t, "Date,Lane,Miles,"+c.header+"\n2026-03-02,TX-GA,400,"+c.cells, withColumns(strings.Fields(c.column)...))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(prices(im))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.header, got, c.want)
		}
	}
}

func TestARowOfTotalsIsNoHeader(t *testing.T) {
	_, err := tryImport(t, "Date,Lane,How Far,How Much\n2026-03-02,TX-GA,400,900\nTotal,,400,900\n", defaults())
	if err == nil || !strings.Contains(err.Error(), `"How Far", "How Much"`) {
		t.Errorf("got %v, want the two headers that were not matched", err)
	}
}

func TestFlagsOfCancelling(t *testing.T) {
	for _, c := range []struct{ header, set, unset, column string }{
		{"Is Canceled", "Y", "N", ""}, {"void", "1", "0", ""}, {"load_was_cancelled", "TRUE", "FALSE", ""},
		{"Cancelled At", "2026-03-01 10:00", "", ""},
		{"Dead", "x", "", "cancelled=Dead"}, {"was_cancelled", "TRUE", "FALSE", "status=was_cancelled"},
	} {
		log := "Date,Lane,Miles,Rate," + c.header + "\n2026-03-02,TX-GA,400,250," + c.set + "\n2026-03-02,TX-GA,400,900," + c.unset
		if got := prices(imported(t, log, withColumns(strings.Fields(c.column)...))); fmt.Sprint(got) != "[900]" {
			t.Errorf("%s: %v", c.header, got)
		}
	}
	if _, err := tryImport(t, "Date,Lane,Miles,Rate,OK\n2026-03-02,TX-GA,400,900,TRUE", withColumns("status=OK")); !fault.IsInput(err) {
		t.Errorf("a flag of unknown sense: %v", err)
	}
}

func TestALogMayHaveNoHeader(t *testing.T) {
	const rows = "3;2026-03-02;TX-GA;400;900\n4;2026-03-03;GA-TX;400;950\n5;2026-03-04;TX-GA;400;990\n"
	for _, header := range []string{"", "0;1;2;3;4\n", "a;b;c;d;e\n"} {
		im := imported(t, header+rows, withColumns("load_id=#1", "pickup=#2", "lane=#3", "distance_miles=#4", "price=#5"))
		if got := fmt.Sprint(prices(im), len(im.log.rejects)); got != "[900 950 990] 0" {
			t.Errorf("under %q: %s", header, got)
		}
	}
}

func TestSharedCases(t *testing.T) {
	halfHour := defaults()
	halfHour.DeliveryWindow = 0.5
	for _, c := range []struct {
		file          string
		options       Options
		prices, first string
	}{
		{"fuel_total.csv", defaults(), "[1000 1200 800]", ""},
		{"three_charges.csv", withColumns("surcharge=fuel_surcharge", "surcharge=accessorial_charges"), "[895 770]", ""},
		{"no_header.csv", withColumns("load_id=#1", "pickup=#2", "origin_state=#3", "destination_state=#4", "price=#5", "distance_miles=#6"),
			"[1200 1225 1250 1275 1300 1325 1350 1375]", ""},
		{"cancel_flag.csv", defaults(), "[900 850]", ""},
		{"reposts.csv", defaults(), "[1200 1300]", "at 9, 32-40"},
		{"bare_cities.csv", defaults(), "[500 350 550]", "Richmond>Washington (city)"},
		{"place_forms.csv", defaults(), "[900 1700 1300 1900]", "47>29 310 mi $900 at 0, 24-48"},
		{"local_clocks.csv", halfHour, "[600]", "32-34, 36-36.5"},
		{"nested.json", defaults(), "[900 900]", "48>40"},
	} {
		im, err := Read(t.Context(), sharedtest.Path(t, "cases", c.file), c.options)
		if err != nil {
			t.Error(err)
		} else if got := fmt.Sprint(prices(im)); got != c.prices || !strings.Contains(firstLoad(im), c.first) {
			t.Errorf("%s: prices %s, and first %s", c.file, got, firstLoad(im))
		}
	}
}
