package importer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/readtable"
)

// Offers is the tables of a quote, read as an import's log was.
type Offers struct {
	// HourZero is the midnight before the earliest tender. It is not Dated if they count hours.
	HourZero readtable.Moment
	Warnings []string
	SHA256   []string

	tables []*Import
	zero   float64
}

// OptionsOf returns the options that an import's folder was made with, as far as they bear on reading.
func OptionsOf(dir string) (o Options, zone, order string, err error) {
	m, err := folder.ReadManifest(dir)
	if err != nil {
		return o, "", "", fault.Inputf("--imported: %w", err)
	}
	var given map[string]string
	err = errors.Join(m.Get("given_columns", &given), m.Get("time_zone", &zone), m.Get("date_order", &order), m.Get("log_date_order", &order),
		m.Get("pickup_window", &o.PickupWindow), m.Get("delivery_window", &o.DeliveryWindow), m.Get("lead_hours", &o.Lead))
	o.Columns = map[string][]string{}
	for name, headers := range given {
		if o.Columns[name] = []string{headers}; name == surcharge.String() {
			o.Columns[name] = strings.Split(headers, " + ")
		}
	}
	return o, zone, order, err
}

// ReadOffers reads some tables. Those of the options' columns that a table lacks are recognised afresh.
func ReadOffers(ctx context.Context, options Options, paths ...string) (*Offers, error) {
	o := &Offers{zero: math.Inf(1)}
	var first *load
	for _, path := range paths {
		im, err := readOfferTable(ctx, path, options)
		if err != nil {
			return nil, err
		}
		for i := range im.log.loads {
			l := &im.log.loads[i]
			if first = cmp.Or(first, l); l.style != first.style {
				return nil, fault.Inputf("%s, row %d: %s", path, l.row, mixedDetail(l.style, "the first offer has", first.style))
			}
			if midnight := im.log.midnight(l); midnight < o.zero {
				o.zero = midnight
				o.HourZero = readtable.Moment{Date: time.Unix(int64(midnight), 0).In(im.log.date(l).Location()), Dated: l.style != inHours, Zoned: l.style == zonedDates}
			}
		}
		o.tables, o.Warnings, o.SHA256 = append(o.tables, im), append(o.Warnings, im.Warnings...), append(o.SHA256, im.SHA256)
	}
	if !o.HourZero.Dated {
		o.zero = 0
	}
	return o, nil
}

func readOfferTable(ctx context.Context, path string, options Options) (*Import, error) {
	t, closeTable, err := openTable(path, options.Dates)
	if err != nil {
		return nil, err
	}
	defer closeTable()
	headers, err := t.header(options.Columns)
	if err != nil {
		return nil, err
	}
	given := map[string][]string{}
	for name, wanted := range options.Columns {
		probe := mapping{headers: headers, at: map[field]int{}, given: map[field]bool{}}
		if !slices.ContainsFunc(wanted, func(header string) bool { return probe.give(name, header) != nil }) {
			given[name] = wanted
		}
	}
	options.Columns = given
	im := &Import{path: path, options: options, purpose: purpose{road: true, offers: true}}
	return im, im.readRows(ctx, t)
}

// Places returns all that the tables name.
func (o *Offers) Places() (places []engine.Place) {
	for _, im := range o.tables {
		places = append(places, im.log.places...)
	}
	return places
}

// Table returns a table's rows in order, for a model that has their places. A table of
// bookings leaves out those that were cancelled.
func (o *Offers) Table(i int, model *engine.Model, bookings bool) []carrier.Offer {
	im, byRow := o.tables[i], map[int32]carrier.Offer{}
	offer := func(id string, row int32) carrier.Offer {
		return carrier.Offer{ID: cmp.Or(id, "row-"+strconv.Itoa(int(row))), Where: fmt.Sprintf("%s, row %d", im.path, row)}
	}
	for _, l := range im.log.loads {
		f := offer(l.id, l.row)
		l.describe(o.zero, &f.Tender)
		f.Origin, _ = model.Network().Market(im.log.markets[l.origin])
		f.Destination, _ = model.Network().Market(im.log.markets[l.destination])
		if f.Truck, f.Priced = im.log.trucks.names[l.truck], l.price > 0; !im.columns.has(hour) {
			f.Hour = 0 // it is on offer now
		}
		if err := model.Complete(&f.Tender); err != nil {
			f.Fault = err.Error()
		}
		byRow[l.row] = f
	}
	for _, r := range im.log.rejects {
		if f := offer(r.id, r.row); !bookings || r.reason != cancelled {
			f.Fault = string(r.reason) + ": " + r.detail
			byRow[r.row] = f
		}
	}
	var offers []carrier.Offer
	for _, row := range slices.Sorted(maps.Keys(byRow)) {
		offers = append(offers, byRow[row])
	}
	return offers
}
