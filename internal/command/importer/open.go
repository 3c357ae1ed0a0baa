package importer

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"regexp"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/readtable"
)

// A table is the log, which is opened more than once: for its header, for a look
// at some columns, and to read it.
type table struct {
	name, path string // they differ for a pipe, which is copied to a file
	options    readtable.Options
}

func openTable(path string, options readtable.Options) (t *table, closeTable func(), err error) {
	options.Name, options.EveryRow = path, true
	t = &table{path, path, options}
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
func (t *table) header(given map[string]string) ([]string, error) {
	anyOf := func(fields ...field) readtable.Column {
		c := readtable.Column{Name: fields[0].String(), Nth: 1}
		for _, f := range fields {
			c.Aliases = append(append(c.Aliases, f.String()), commonHeaders(f)...)
			if header := given[f.String()]; readtable.HeaderKey(header) != "" {
				c.Aliases = append(c.Aliases, header)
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
			if names := r.Headers(); len(names) > 1 || columns != nil {
				return names, nil
			}
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// column asks for the header at a place, also where several have its name.
func column(headers []string, at int) readtable.Column {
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
	r, err := t.options.Open(t.path, column(headers, at))
	if err != nil {
		return false // reading it reports the error
	}
	defer r.Close()
	return r.HoldsMostly(0, isOfKind)
}
