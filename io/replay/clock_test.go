package replay

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/io/network"
)

func TestDeadlineWithoutATimeIsTheDaysEnd(t *testing.T) {
	c := must(tightCell(t, header+"\n2026-03-31 08:30,CA,TX,400,2600,2026-03-31,2026-03-31,2026-04-01,2026-04-01\n", ""))
	if x := c.AllTenders()[0]; x.PickupEarliest != 0 || x.PickupLatest != 24 || x.DeliveryEarliest != 24 || x.DeliveryLatest != 48 {
		t.Errorf("got %+v", x)
	}
}

// times reads a log of rows that each have the five times, and returns those in hours.
func times(t *testing.T, options Options, rows ...string) (string, error) {
	t.Helper()
	log := "origin,destination,miles,price,hour,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n"
	for _, row := range rows {
		log += "TX,TX,50,900," + row + "\n"
	}
	r, err := options.Load(t.Context(), must(network.Load(t.Context(), network.Source{})).Network, save(t, log), "")
	if err != nil {
		return "", err
	}
	c, err := r.Cell(newModel(r.Network(), "tight", engine.Native), 1)
	if err != nil {
		return "", err
	}
	var hours []string
	for _, x := range c.AllTenders() {
		hours = append(hours, fmt.Sprint(x.Hour, x.PickupEarliest, x.PickupLatest, x.DeliveryEarliest, x.DeliveryLatest))
	}
	return strings.Join(hours, "; "), nil
}

func TestTimes(t *testing.T) {
	chicago := Options{TimeZone: "America/Chicago"}
	five := func(time string) string { return strings.Repeat(time+",", 4) + time }
	const days = "2026-03-16 08:30,2026-03-16 00:00,2026-03-16 00:00,2026-03-17 00:00,2026-03-17 00:00"
	const untilMidnight = "2026-03-16 08:30,2026-03-16 20:00,2026-03-17 00:00,2026-03-17 06:00,2026-03-17 09:00"
	for _, c := range []struct {
		name    string
		options Options
		rows    []string
		want    string // or part of the error
	}{
		{"UTC", Options{}, []string{five("2026-03-16T13:30:00Z")}, "13.5 13.5 13.5 13.5 13.5"},
		{"UTC seen from Chicago", chicago, []string{five("2026-03-17T03:30:00Z")}, "22.5 22.5 22.5 22.5 22.5"},
		{"zones by stop", Options{}, []string{"3/16/26 8:30 CDT,3/16/26 9:00 CT,3/16/26 10:00 CDT,3/16/26 18:00 EDT,3/16/26 18:00 PT"}, "8.5 9 10 17 20"},
		{"a day of 23 hours", chicago, []string{"2026-03-07 08:30,2026-03-08 01:45,2026-03-08 02:30,2026-03-08,2026-03-08"}, "8.5 25.75 26.5 24 47"},
		{"zoned and not", Options{}, []string{"2026-03-16 08:30-05,2026-03-16,2026-03-16,2026-03-17,2026-03-17"}, "--time-zone gives a zone"},
		{"zoned and not, with a zone", chicago, []string{"2026-03-16 13:30Z,2026-03-16,2026-03-16,2026-03-17,2026-03-17"}, "8.5 0 24 24 48"},
		{"no order", Options{}, []string{five("3/2/2026 8:30")}, "give --date-order"},
		{"month first", Options{DateOrder: "mdy"}, []string{five("3/2/26 0:00"), five("3/3/26 1:00")}, "; 25 25"},
		{"day first", Options{DateOrder: "dmy"}, []string{five("3/2/26 0:00"), five("3/3/26 1:00")}, "; 673 673"},
		{"against the order", Options{DateOrder: "dmy"}, []string{five("3/16/26")}, "no date under --date-order dmy"},
		{"dates from a data frame", Options{}, []string{days}, "8.5 0 24 24 48"},
		{"dates as midnights in UTC", chicago, []string{five("1773619200000")}, "0 0 24 0 24"},
		{"one midnight in UTC by chance", chicago, []string{"2026-03-17T00:00Z,2026-03-17T01:00Z,2026-03-17T02:00Z,2026-03-17T03:00Z,2026-03-17T04:00Z"}, "19 20 21 22 23"},
		{"docks that close at midnight in UTC", chicago, slices.Repeat([]string{"2026-03-16T13:00Z,2026-03-16T18:00Z,2026-03-17T00:00Z,2026-03-17T03:00Z,2026-03-17T04:00Z"}, 3), "8 13 19 22 23"},
		{"a last row at midnight in UTC", chicago, []string{five("2026-03-16T23:00Z"), five("2026-03-17T00:00Z")}, "18 18 18 18 18; 19 19 19 19 19"},
		{"one window until midnight", Options{}, []string{untilMidnight}, "8.5 20 24 30 33"},
		{"midnights among other times", Options{}, []string{days, days, untilMidnight}, "8.5 0 24 24 24; 8.5 0 24 24 24; 8.5 20 48 30 33"},
		{"a date for never", Options{}, []string{"2026-03-16,2026-03-16,2026-03-16,2026-03-16,9999-12-31"}, "delivery_latest is 9999-12-31, too far"},
		{"a date for unknown", Options{}, []string{five("2026-03-16"), five("1900-01-01")}, "on 1900-01-01 in row 3"},
		{"a window turned round", Options{}, []string{"2026-03-16,2026-03-16 10:00,2026-03-16 09:00,2026-03-17,2026-03-17"}, "pickup_latest is 2026-03-16 09:00:00"},
		{"no such zone", Options{TimeZone: "Chicago"}, nil, `unknown time zone "Chicago"`},
	} {
		got, err := times(t, c.options, c.rows...)
		if fault.IsInput(err) {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, c.want)
		}
	}
}
