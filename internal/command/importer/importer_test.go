package importer

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"freightbid/internal/fault"
)

func defaults() Options {
	return Options{Model: MarketsModel, PickupWindow: DefaultWindowHours, DeliveryWindow: DefaultWindowHours, Lead: DefaultLeadHours}
}

func tryImport(t *testing.T, log string, options Options) (*Import, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, []byte(log), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(t.Context(), path, options)
}

func imported(t *testing.T, log string, options Options) *Import {
	t.Helper()
	im, err := tryImport(t, log, options)
	if err != nil {
		t.Fatalf("%v, in:\n%s", err, log)
	}
	return im
}

// wantSaid looks for a phrase in all that the user is told, however it is wrapped.
func wantSaid(t *testing.T, im *Import, phrase string) {
	t.Helper()
	if said := im.Text() + strings.Join(im.Warnings, "\n"); !strings.Contains(strings.Join(strings.Fields(said), " "), phrase) {
		t.Errorf("%q is missing from:\n%s", phrase, said)
	}
}

// firstLoad gives the lane, the miles, the price, the hour and the two windows.
func firstLoad(im *Import) string {
	for l, t := range im.scored.tenders() {
		return fmt.Sprintf("%s>%s %.0f mi $%v at %v, %v-%v, %v-%v", im.log.markets[l.origin], im.log.markets[l.destination], t.Distance, t.Price,
			t.Hour, t.PickupEarliest, t.PickupLatest, t.DeliveryEarliest, t.DeliveryLatest)
	}
	return ""
}

// Hour 0 is the midnight that starts Monday 16 March. Texas is 48, and Georgia 13.
func TestExportsAreRead(t *testing.T) {
	const (
		times      = ",3/16/2026 8:30,3/17/2026 9:00,3/19/2026 14:00"
		semicolons = ";3/16/2026 8:30;3/17/2026 9:00;3/19/2026 14:00"
		usual      = "48>13 800 mi $2000 at 8.5, 33-35, 86-88"
		header     = "Origin,Destination,Miles,Rate,"
		row        = "\nTX,GA,800,2000,"
	)
	for _, c := range []struct {
		name, log  string
		change     func(*Options)
		want, said string
	}{
		{name: "a broker's headers", log: "Load #,Origin,Destination,Loaded Miles,All-In Rate,Created,Pickup Appt,Delivery Appt\n" +
			`7,"Waco, TX","Macon, GA 31201",800,"$2,000.00"` + times, want: usual, said: `A city stands for its state, as "Waco, TX" does`},
		{name: "titles above the header", log: "Loads of March\n\nFrom,To,Distance,Revenue,Booked At,PU Appt,Del Appt\nTexas,Georgia,800,2000" + times, want: usual},
		{name: "states before cities", log: "Origin City,Origin State,Dest City,Dest State,Miles,Rate,Quoted,Pickup,Delivery\nWaco,TX,Macon,GA,800,2000" + times,
			want: usual, said: "origin_state Origin State Origin City"},
		{name: "Pickup as a place", log: "Pickup,Delivery,Miles,Rate,Quoted,Ship Date,Due Date\nTX,GA,800,2000" + times, want: usual},
		{name: "a lane with stops", log: "Lane,Miles,Rate,Quoted,Pickup,Delivery\nTX -> AL -> GA,800,2000" + times, want: usual, said: "runs from its first to its last, in 1 row"},
		{name: "a hyphen in a lane's city", log: "Lane,Miles,Rate,Quoted,Pickup,Delivery\n\"Winston-Salem, NC-Macon, GA\",800,2000" + times, want: "37" + usual[2:]},
		{name: "cities kept", log: "Lane,Miles,Rate,Quoted,Pickup,Delivery\n\"Waco, TX to Macon, GA\",800,2000" + times,
			change: func(o *Options) { o.KeepCities = true }, want: "Waco, TX>Macon, GA" + usual[5:], said: "a market of its own"},
		{name: "ZIP codes that lost a zero", log: "Origin Zip,Dest Zip,Miles,Rate,Quoted,Pickup,Delivery\n2134,31201,800,2000" + times, want: "ZIP 021>ZIP 312" + usual[5:], said: "three-digit area"},
		{name: "a rate a mile", log: "Lane,Miles,RPM,Quoted,Pickup,Delivery\nTX-GA,800,2.5" + times, want: usual, said: `price is "RPM" times "Miles"`},
		{name: "kilometres", log: "Lane,Distance (km),Rate,Quoted,Pickup,Delivery\nTX-GA,1287.5,2000" + times, want: usual, said: "in kilometres"},
		{name: "a rate a mile beside kilometres", log: "Lane,Distance (km),Rate per mile,Quoted,Pickup,Delivery\nTX-GA,1287.4752,2.5" + times, want: usual},
		{name: "a rate a kilometre", log: "Lane,Km,Rate/km,Quoted,Pickup,Delivery\nTX-GA,1287.5,2" + times,
			change: func(o *Options) { o.Columns = map[string][]string{"price_per_mile": {"Rate/km"}, "price": {""}} }, want: strings.Replace(usual, "2000", "2575", 1)},
		{name: "units in the cells", log: "Lane,Distance,RPM,Quoted,Pickup,Delivery\nTX-GA,800 MI,$2.50/mi" + times, want: usual},
		{name: "kilometres in the cells", log: "Lane,Distance,Rate,Quoted,Pickup,Delivery\nTX-GA,\"1,287.5km\",2000" + times, want: usual, said: "in kilometres"},
		{name: "a cell's unit before its header's", log: "Lane,Distance (km),Rate,Quoted,Pickup,Delivery\nTX-GA,800 miles,2000" + times, want: usual},
		{name: "a surcharge left alone", log: "Origin,Destination,Miles,All-In Rate,FSC,Quoted,Pickup,Delivery" + row + "300" + times, want: usual, said: `The price includes "FSC"`},
		{name: "a surcharge added", log: header + "FSC,Quoted,Pickup,Delivery" + row + "300" + times,
			change: func(o *Options) { o.Columns = map[string][]string{"surcharge": {"FSC"}} }, want: strings.Replace(usual, "2000", "2300", 1)},
		{name: "a mapping overrules a match", log: "Strecke,Weit,Rate,Ours,Wann,Ab,An\nTX-GA,800,9,2000" + times, change: func(o *Options) {
			o.Columns = map[string][]string{"lane": {"Strecke"}, "distance_miles": {"weit"}, "price": {"#4"}, "hour": {"Wann"}, "pickup": {"Ab"}, "delivery": {"An"}}
		}, want: usual, said: `Not used: "Rate"`},
		{name: "wider windows", log: header + "Quoted,Pickup,Delivery" + row + times[1:],
			change: func(o *Options) { o.PickupWindow, o.DeliveryWindow = 4, 6 }, want: "48>13 800 mi $2000 at 8.5, 33-37, 86-92", said: "a window of 4 h"},
		{name: "dates alone", log: header + "Quoted,Pickup Date,Delivery Date" + row + "2026-03-16,2026-03-17,2026-03-19",
			want: "48>13 800 mi $2000 at 0, 24-48, 72-96", said: "lasts that whole day"},
		{name: "times beside dates", log: header + "Order Date,Order Time,Pickup Date,Pickup Time,Delivery Date,Delivery Time" + row + "2026-03-16,0830,2026-03-17,9:00-11:30,2026-03-19,FCFS",
			want: "48>13 800 mi $2000 at 8.5, 33-35.5, 72-96"},
		{name: "no hour of tender", log: header + "Pickup,Delivery" + row + "3/17/2026 9:00,3/19/2026 14:00",
			want: "48>13 800 mi $2000 at 9, 33-35, 86-88", said: "24 h before its pickup window opens"},
		{name: "deadlines", log: header + "Quoted,Pickup By,Deliver By" + row + times[1:], want: "48>13 800 mi $2000 at 8.5, 8.5-33, 8.5-86", said: "only a deadline"},
		{name: "a delivery on the pickup's date", log: header + "Quoted,Date,Pickup Time,Delivery Time" + row + "3/16/2026 8:30,3/17/2026,9:00,7:00",
			want: "48>13 800 mi $2000 at 8.5, 33-35, 55-57", said: "first such time from the load's previous one, in 1 row"},
		{name: "stops on the tender's date", log: header + "Quoted,Pickup Time,Delivery Time" + row + "3/16/2026 8:30,10:00,22:00", want: "48>13 800 mi $2000 at 8.5, 10-12, 22-24"},
		{name: "numbers of hours beside dates", log: header + "Order Date,Order Time,PU Date,PU Time,Del Date,Del Time" + row + "3/16/2026,8.5,3/17/2026,9,3/19/2026,14",
			want: usual, said: `in "PU Time" are hours of the day`},
		{name: "a state beside its town", log: "Origin,State,Destination,State,Miles,Rate,Quoted,Pickup,Delivery\nNevada,TX,Washington,GA,800,2000" + times, want: usual},
		{name: "a state that is no place", log: "Origin,Destination,State,Miles,Rate,Quoted,Pickup,Delivery\nTexas,Georgia,invoiced,800,2000" + times, want: usual},
		{name: "an id that is no amount", log: "Load;Lane;Miles;Rate;Quoted;Pickup;Delivery" +
			"\n1.1;TX-GA;800;2.000" + semicolons + "\n1.2;TX-GA;800;950,5" + semicolons, want: usual},
		{name: "codes kept", log: header + "Quoted,Pickup,Delivery\n10001,10002,800,2000" + times, change: func(o *Options) { o.KeepCities = true }, want: "10001>10002" + usual[5:]},
		{name: "ZIP codes under any header", log: header + "Quoted,Pickup,Delivery\n02134,312011234,800,2000" + times, want: "ZIP 021>ZIP 312" + usual[5:], said: "three-digit area"},
		{name: "no city to keep", log: header + "Quoted,Pickup,Delivery" + row + times[1:], change: func(o *Options) { o.KeepCities = true }, want: usual, said: "found no city to keep"},
		{name: "a cancelled load booked again", log: "Load,Status," + header + "Quoted,Pickup,Delivery\n1,CANCELED,TX,GA,800,1500" + times + "\n1,Lost,TX,GA,800,2000" + times,
			want: usual, said: `1 row: the load was cancelled. In row 2, column "Status" has "CANCELED"`},
		{name: "a stray decimal comma", log: header + "Quoted,Pickup,Delivery" + row[:len(row)-5] + `"1200,00"` + times + strings.Repeat("\nTX,GA,800.0,2000.00"+times, 2),
			want: usual, said: "2 tenders kept, and 1 row set aside"},
		{name: "dates that pandas wrote in JSON", log: `[{"Lane":"TX-GA","Miles":800,"Rate":2000,"Quoted":1773619200000,"PU Date":1773705600000,"Del Date":1773878400000}]`,
			change: func(o *Options) { o.Dates.TimeZone = time.FixedZone("", -5*3600) }, want: "48>13 800 mi $2000 at 0, 24-48, 72-96", said: `Every time in "PU Date" is midnight in UTC`},
		{name: "offsets", log: header + "Quoted,Pickup,Delivery" + row + "2026-03-16T08:30-05:00,2026-03-17T09:00-05:00,2026-03-19T15:00-04:00", want: usual, said: "UTC-05:00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			options := defaults()
			if c.change != nil {
				c.change(&options)
			}
			im := imported(t, c.log+"\n", options)
			if got := firstLoad(im); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			wantSaid(t, im, c.said)
		})
	}
}

func TestEveryRowIsKeptOrListed(t *testing.T) {
	const times = "3/16/2026 8:30,3/17/2026 9:00,3/19/2026 14:00"
	rows := []struct {
		text string
		want reason
	}{
		{"1,TX,GA,800,2000," + times, ""},
		{"2,GA,TX,800,2000," + times, ""},
		{"1,TX,GA,800,2000," + times, duplicate},
		{"2.0,GA,TX,800,2100," + times, repeatedID},
		{"3,TX,GA,800,-5," + times, noPrice},
		{"3,TX,GA,800,1900," + times, ""}, // the first of its id that is a load
		{"4,TX,GA,0,2000," + times, noMiles},
		{"5,TX,GA,800,call," + times, unreadable},
		{"5,TX,GA,800 m,2000," + times, unreadable},
		{"5,TX,GA,mi,2000," + times, unreadable},
		{"5,TX,GA,800,2.50/mi," + times, unreadable},
		{"6,#REF!,GA,800,2000," + times, unreadable},
		{"7,TBD,GA,800,2000," + times, unreadable},
		{"8,TX,GA,800,2000," + times + ",one,too many", unreadable},
		{"9,TX,,800,2000," + times, missingValue},
		{"Total,,,6400,16000,,,", missingValue},
		{"10,TX,GA,800,2000,3/16/2026 8:30,3/15/2026 9:00,3/19/2026 14:00", impossibleTimes},
		{"11,TX,GA,800,2000,3/16/2026 8:30,3/17/2026 9:00,3/19/2027 14:00", farDate},
		{"12,TX,GA,800,2000,3/16/2016 8:30,3/17/2016 9:00,3/19/2016 14:00", farDate},
		{"13,TX,GA,800,2000,8.5,33,86", mixedTimes},
		{"14,TX,GA,1e12,2000," + times, outOfRange},
		{",TX,GA,800,2000," + times, ""},
		{",TX,GA,800,2000," + times, ""},
	}
	log := "Ref,Origin,Destination,Miles,Rate,Quoted,Pickup,Delivery\n"
	for _, row := range rows {
		log += row.text + "\n"
	}
	im := imported(t, log, defaults())
	fates := map[int32][]reason{}
	for _, l := range im.log.loads {
		fates[l.row] = append(fates[l.row], "")
	}
	for _, r := range im.log.rejects {
		fates[r.row] = append(fates[r.row], r.reason)
	}
	for i, row := range rows {
		if got := fates[int32(i)+2]; len(got) != 1 || got[0] != row.want {
			t.Errorf("%s: got %q, want %q", row.text, got, row.want)
		}
	}
	wantSaid(t, im, "has 23 rows: 5 tenders kept, and 18 rows set aside")
	wantSaid(t, im, "78.3% of the rows were set aside")
	wantSaid(t, im, "without an id whose values repeat")
}

func TestDoubtsAreRefused(t *testing.T) {
	const header = "Lane,Miles,Rate,Pickup\n"
	for _, c := range []struct {
		log     string
		columns map[string][]string
		want    string
	}{
		{header, nil, "no rows"},
		{"Lane,Miles,Money,Pickup\nTX-GA,800,2000,3/17/2026\n", nil, `no column for price (or price_per_mile); name one with --column NAME=HEADER. The headers not yet matched: "Money"`},
		{header + "TX-GA,800,0,3/17/2026\n", nil, "no row can be kept: the price is zero or less in 1 row"},
		{header + "TX-GA,800,2.5,3/17/2026\n", nil, "--column price_per_mile=Rate"},
		{"Lane,Miles,Rate,Pickup Date\nTX-GA,800,2000,46098\n", nil, "a spreadsheet's count of days"},
		{header + "TX-GA,800,2000,3/2/2026\n", nil, "--date-order"},
		{header + "TX-GA,400,\"950,5\",3/17/2026\nTX-GA,\"1,050\",2500,3/17/2026\n", nil, "which is 1050 or 1.05"},
		{header + "TX-GA,400,\"950,5\",3/17/2026\nTX-GA,400,950.5,3/17/2026\n", nil, "use one throughout"},
		{"Lane,Miles,Rate,Quoted,Pickup By\nTX-GA,800,2000,3/17/2026,1970-01-01\n", nil, "no row can be kept"},
		{header + "TX-GA,800,2000,3/17/2026\n", map[string][]string{"prize": {"Rate"}}, "price"},
		{header + "TX-GA,800,2000,3/17/2026\n", map[string][]string{"price": {"Rates"}}, `"Rates"`},
		{header + "TX-GA,800,2000,3/17/2026\n", map[string][]string{"price": {"Rate"}, "price_per_mile": {"Rate"}}, "keep one"},
		{"Lane,Miles,Rate,Rate,Pickup\nTX-GA,800,2000,2100,3/17/2026\n", map[string][]string{"price": {"Rate"}}, "column 3 or 4"},
	} {
		options := defaults()
		options.Columns = c.columns
		if _, err := tryImport(t, c.log, options); !fault.IsInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.log, err, c.want)
		}
	}
}
