package importer

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/readtable"
)

// A table is the log, which is opened more than once: for its header, for a look
// at some columns, and to read it.
type table struct {
	name, path string // they differ for a pipe, which is copied to a file
	options    readtable.Options
	noHeader   bool
}

func openTable(path string, options readtable.Options) (t *table, closeTable func(), err error) {
	options.Name, options.EveryRow = path, true
	t = &table{name: path, path: path, options: options}
	if info, err := os.Stat(path); err != nil || info.IsDir() || info.Mode().IsRegular() {
		return t, func() {}, nil //nolint:nilerr // reading it reports the error
	}
	pipe, err := os.Open(path)
	if err != nil {
		return nil, nil, fault.Inputf("%w", err)
	}
	defer pipe.Close()
	file, err := os.CreateTemp("", "fbb-import-")
	if err != nil {
		return nil, nil, err
	}
	t.path, closeTable = file.Name(), func() { _ = os.Remove(file.Name()) }
	_, err = io.Copy(file, pipe)
	if err := cmp.Or(err, file.Close()); err != nil {
		closeTable()
		return nil, nil, fmt.Errorf("copying %s: %w", path, err)
	}
	return t, closeTable, nil
}

// header finds the row of headers below any titles, and in a workbook its sheet. That
// is the one with a price and a distance. For want of it, any likely row will do
// to tell the user what is missing.
func (t *table) header(given map[string][]string) ([]string, error) {
	if first := t.firstRow(); holdsAmountsAt(first, given) {
		t.noHeader = true
		return readtable.PlaceNames(len(first)), nil
	}
	anyOf := func(fields ...field) readtable.Column {
		c := readtable.Column{Name: fields[0].String(), Nth: 1}
		for _, f := range fields {
			c.Aliases = append(append(c.Aliases, f.String()), commonHeaders(f)...)
			for _, header := range given[f.String()] {
				if _, isPlace := placeOf(header); !isPlace && readtable.HeaderKey(header) != "" {
					c.Aliases = append(c.Aliases, header)
				}
			}
		}
		return c
	}
	var first error
	for _, columns := range [][]readtable.Column{
		{anyOf(price, pricePerMile), anyOf(miles)}, {anyOf(price, pricePerMile, miles)}, {anyOf(origin, destination, lane, pickup, hour)}, nil,
	} {
		r, err := t.options.Open(t.path, columns...)
		if err == nil {
			defer r.Close()
			names := r.Headers()
			if len(names) > 0 && strings.HasPrefix(readtable.HeaderKey(names[0]), "total") && slices.ContainsFunc(names, amountLike.MatchString) {
				continue // a row of totals
			} else if len(names) > 1 || columns != nil {
				return names, nil
			}
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

func (t *table) firstRow() []string {
	r, err := t.options.Open(t.path)
	if err != nil {
		return nil // reading it reports the error
	}
	defer r.Close()
	return r.Headers()
}

var amountLike = regexp.MustCompile(`^(?i)(?:US)?\$? ?[\d., ]+(?: ?(?:mi|miles|km|USD|/mi))?$`)

// holdsAmountsAt reports whether a row is a load: it has a number where the user has placed
// the miles or the price, and is not the 0, 1, 2 with which pandas heads unnamed columns.
func holdsAmountsAt(row []string, given map[string][]string) bool {
	for _, header := range slices.Concat(given[miles.String()], given[price.String()], given[pricePerMile.String()]) {
		if n, ok := placeOf(header); ok && n >= 1 && n <= len(row) && amountLike.MatchString(row[n-1]) {
			last := len(row) - 1
			return row[last] != strconv.Itoa(last) && row[last] != strconv.Itoa(last-1) || row[n-1] != strconv.Itoa(n-1) && row[n-1] != strconv.Itoa(n-2)
		}
	}
	return false
}

// placeOf reads a column's number, as in #4.
func placeOf(header string) (int, bool) {
	digits, marked := strings.CutPrefix(header, "#")
	n, err := strconv.Atoi(digits)
	return n, marked && err == nil
}

// column asks for the header at a place, also where several have its name.
func (t *table) column(headers []string, at int) readtable.Column {
	if t.noHeader {
		return readtable.Column{Name: headers[at], Place: at + 1}
	}
	c := readtable.Column{Name: headers[at], Nth: 1}
	for _, before := range headers[:at] {
		if readtable.HeaderKey(before) == readtable.HeaderKey(c.Name) {
			c.Nth++
		}
	}
	return c
}

var (
	timeLike  = regexp.MustCompile(`\d:\d\d|\d[-/.]\d\d?[-/.]\d|(?i:\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?[- ]\d)`)
	placeLike = regexp.MustCompile(`\pL|^\d{5}(?:-\d{4})?$`)
)

func isPlace(cell []byte) bool { return !timeLike.Match(cell) && placeLike.Match(cell) }

func isState(cell []byte) bool {
	_, found := states.Find(string(cell))
	return found
}

// isBareTown reports a name that is longer than a postal code, and has no state after it.
func isBareTown(cell []byte) bool {
	_, hasState := states.FindCity(string(cell))
	return !hasState && len(cell) > len("TX") && isPlace(cell)
}

// holdsMostly is [readtable.Reader.HoldsMostly], before the columns have been chosen.
func (t *table) holdsMostly(headers []string, at int, isOfKind func(cell []byte) bool) bool {
	r, err := t.options.Open(t.path, t.column(headers, at))
	if err != nil {
		return false // reading it reports the error
	}
	defer r.Close()
	return r.HoldsMostly(0, isOfKind)
}

// amounts is a [sampleAmounts].
func (t *table) amounts(headers []string, columns ...int) (rows [][]float64) {
	const most = 200
	var wanted []readtable.Column
	for _, at := range columns {
		wanted = append(wanted, t.column(headers, at))
	}
	r, err := t.options.Open(t.path, wanted...)
	if err != nil {
		return nil // reading it reports the error
	}
	defer r.Close()
	for len(rows) < most && r.Next() {
		row := make([]float64, len(columns))
		for i := range row {
			if row[i] = r.FloatOr(i, 0); r.Recover() != nil {
				row[i] = 0
			}
		}
		rows = append(rows, row)
	}
	return rows
}
