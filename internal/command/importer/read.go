package importer

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/placefile"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

// A rowReader makes a load of the table's current row, or finds why it cannot.
type rowReader struct {
	*readtable.Reader
	columns [fieldCount]int // among those asked of the Reader, or absent
	charges []int           // the same, of those that are added to the price
	purpose
	options *Options
	log     *loadLog
	places  *placeList

	inKilometres [fieldCount]bool // by the header
	converted    [fieldCount]bool // some cell was in kilometres
	inZIPs       [fieldCount]bool
	hasDates     [fieldCount]bool
	isDay        [fieldCount]func(readtable.Moment) bool // see [readtable.Reader.HoldsDates]

	// Of the current row: the first fault, and what had to be assumed.
	reason  reason
	detail  string
	assumed [assumptionCount]bool
}

const absent = -1

// What a header may say of its values.
var (
	kilometres = regexp.MustCompile(`(?i:(?:^|[^a-z])kms?(?:$|[^a-z])|kilomet)|[a-z]K[Mm]s?$`)
	zipCodes   = regexp.MustCompile(`(?i)zip|postal`)
)

// read reads the log for the road model, and again for markets if too many of its places cannot be found.
func (im *Import) read(ctx context.Context) error {
	const mostLost = 0.1
	t, closeTable, err := openTable(im.path, im.options.Dates)
	if err != nil {
		return err
	}
	defer closeTable()
	im.road = im.options.Model != MarketsModel
	if err := im.readRows(ctx, t); err != nil || im.options.Model != "" {
		return err
	}
	lost := slices.DeleteFunc(slices.Clone(im.log.rejects), func(r reject) bool { return r.reason != unknownPlace })
	if float64(len(lost)) <= mostLost*float64(len(lost)+len(im.log.loads)) {
		return nil
	}
	im.road, im.assumptions, im.Warnings = false, nil, nil
	im.warn("%s have a place that cannot be found, as in row %d: %s. So each place is a market of its own, or its state: a truck takes loads only where it "+
		"stands, and no empty mile between places is driven or paid for. Service is then too low, and the profit of a load too high. "+
		"Give coordinates with --places, or set those rows aside with --model road", count(len(lost), "row"), lost[0].row, strings.TrimSuffix(lost[0].detail, "?"))
	return im.readRows(ctx, t)
}

func (im *Import) readRows(ctx context.Context, t *table) error {
	headers, err := t.header(im.options.Columns)
	if err != nil {
		return err
	}
	holds := func(at int, isOfKind func([]byte) bool) bool { return t.holdsMostly(headers, at, isOfKind) }
	sample := func(columns ...int) [][]float64 { return t.amounts(headers, columns...) }
	if im.columns, err = match(headers, im.options.Columns, im.purpose, holds, sample); err != nil {
		return fmt.Errorf("%s: %w", im.path, err)
	}
	if im.log, err = newLog(im.options.Dates.TimeZone); err != nil {
		return err
	}
	r, err := im.newRowReader(t)
	if err != nil {
		return err
	}
	defer r.Close()
	if err := r.readAll(ctx); err != nil {
		return err
	}
	im.log.markets, im.log.places = r.places.names, r.places.located
	im.describeReading(r)
	im.dateOrder = r.DateOrder()
	im.SHA256, err = r.SHA256()
	return err
}

func (im *Import) newRowReader(t *table) (r *rowReader, err error) {
	m := im.columns
	r = &rowReader{purpose: im.purpose, options: &im.options, log: im.log, places: newPlaces(im.options.KeepCities)}
	if r.places.gazetteer = im.options.Places; im.options.Places == nil {
		r.places.gazetteer = placefile.Finder(nil)
	}
	var wanted []readtable.Column
	for f := range fieldCount {
		if r.columns[f] = absent; m.has(f) {
			c := t.column(m.headers, m.at[f])
			c.NoAmounts = !m.mayHoldAmounts(f)
			r.columns[f], wanted = len(wanted), append(wanted, c)
			r.inKilometres[f] = kilometres.MatchString(m.header(f))
		}
	}
	for _, at := range m.charges {
		r.charges, wanted = append(r.charges, len(wanted)), append(wanted, t.column(m.headers, at))
	}
	options := t.options
	options.MaxRows = maxRows
	if r.Reader, err = options.Open(t.path, wanted...); err != nil {
		return nil, err
	}
	r.places.amongTowns = r.holdsTowns(origin) || r.holdsTowns(destination) || r.holdsTowns(lane)
	if m.given[status] && m.has(status) && !r.flagsCancellation(status) && r.HoldsMostly(r.columns[status], trueOrFalse.Match) {
		_ = r.Close()
		return nil, fault.Inputf("%s: %q holds true and false, and does not say which is cancelled; if true is, pass --column %s",
			im.path, m.header(status), printtable.ShellWords("cancelled="+m.header(status)))
	}
	for _, f := range []field{origin, destination} {
		r.inZIPs[f] = m.has(f) && (zipCodes.MatchString(m.header(f)) || !im.options.KeepCities && r.HoldsMostly(r.columns[f], wholeZIP.Match))
	}
	return r, nil
}

func (r *rowReader) readAll(ctx context.Context) error {
	const checkEvery = 4096
	for rows := 0; ; rows++ {
		if rows%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var l load
		r.reason, r.assumed = "", [assumptionCount]bool{}
		more := r.Next()
		if more {
			l = r.load(rows)
		}
		if err := r.Err(); err != nil {
			failure := r.Recover()
			if failure == nil || failure.Ambiguous() {
				return err
			}
			r.reason, r.detail = unreadable, describeFailure(failure)
		} else if !more {
			return nil
		}
		if r.reason != "" {
			r.log.rejects = append(r.log.rejects, reject{int32(r.Row()), l.id, r.reason, r.detail})
			continue
		}
		l.assumed = r.assumed
		r.log.loads = append(r.log.loads, l)
	}
}

func describeFailure(e *readtable.RowError) string {
	if e.Column == "" {
		return "it " + e.Cause.Error()
	}
	return fmt.Sprintf("column %q: %v", e.Column, e.Cause)
}

func (r *rowReader) fail(why reason, format string, args ...any) {
	if r.reason == "" {
		r.reason, r.detail = why, fmt.Sprintf(format, args...)
	}
}

func (r *rowReader) failed() bool { return r.reason != "" || r.Err() != nil }

// holds reports whether the row has a value for a field.
func (r *rowReader) holds(f field) bool { return r.columns[f] != absent && !r.Missing(r.columns[f]) }

// needs is holds for a field that the row is no load without.
func (r *rowReader) needs(f field) bool {
	if !r.holds(f) {
		r.fail(missingValue, "column %q has none", r.Header(r.columns[f]))
	}
	return !r.failed()
}

func (r *rowReader) load(rowsBefore int) load {
	if rowsBefore == 0 {
		for _, f := range []field{pickup, pickupEarliest, pickupLatest, delivery, deliveryEarliest, deliveryLatest} {
			if r.columns[f] != absent {
				r.hasDates[f], r.isDay[f] = r.HoldsDates(r.columns[f])
			}
		}
	}
	l := load{row: int32(r.Row())}
	if r.holds(loadID) {
		l.id = plainID(r.Text(r.columns[loadID]))
	}
	if r.holds(truckID) && !isNoPlace(r.oneLine(truckID)) {
		l.truck = r.log.trucks.number(plainID(r.oneLine(truckID)))
	}
	if r.holds(customer) {
		l.customer = r.log.customers.number(r.oneLine(customer))
	}
	for _, step := range [...]func(*rowReader, *load){
		(*rowReader).readStatus, (*rowReader).readEnds, (*rowReader).readAmounts, (*rowReader).readTimes, (*rowReader).check,
	} {
		if !r.failed() {
			step(r, &l)
		}
	}
	return l
}

// plainID drops the ".0" that a number gains in a data frame's column with gaps.
func plainID(id string) string {
	if digits, ok := strings.CutSuffix(id, ".0"); ok && digits != "" && strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return id
}

// check sets aside whatever else a replay would refuse.
func (r *rowReader) check(l *load) {
	var t engine.Tender
	if err := r.log.tender(l, l.hour, &t); err != nil {
		r.fail(outOfRange, "%v", err)
	}
}
