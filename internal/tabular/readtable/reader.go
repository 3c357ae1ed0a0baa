// Package readtable reads tables as people really save them: CSV and TSV in the
// usual encodings and locales (also gzipped), xlsx, JSON, Parquet and Arrow, told
// apart by content, and folders of such files. Rows are streamed.
//
// The caller lists the columns it wants and then refers to them by position in
// that list. As with bufio.Scanner, the first error ends the loop and is
// returned by Err, so cells are read without a check each. Every error is
// marked as bad input and names the file and, where there is one, the row,
// column and value.
package readtable

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"freightbid/internal/fault"
)

// A cell is text, or a float where the format stores one.
type cell struct {
	text     []byte
	number   float64
	isNumber bool
	inHours  bool // the number is a stored duration or time of day
	flaw     flaw
}

// A flaw keeps a cell from being read. It is an error only if the cell is asked for.
type flaw uint8

const (
	uncalculated flaw = iota + 1 // a formula without its result
	unreadType                   // such as a list
)

func (c *cell) blank() bool { return !c.isNumber && len(c.text) == 0 && c.flaw == 0 }

// A source yields the rows of one format. The cells are trimmed, and valid
// until the next call. After the last row it returns io.EOF.
type source interface {
	next() ([]cell, error)
}

type row struct {
	cells  []cell
	number int
}

func (r row) clone() row {
	r.cells = slices.Clone(r.cells)
	for i := range r.cells {
		r.cells[i].text = slices.Clone(r.cells[i].text)
	}
	return r
}

// Reader streams the rows of one table.
type Reader struct {
	name     string
	columns  []Column
	everyRow bool
	maxRows  int
	table
	closers []io.Closer
	digest  func() (string, error)
	reopen  func() (table, error) // nil for a stream
	places  *Places

	row     row
	absent  cell  // stays blank
	ahead   []row // read from the source but not yet returned
	ended   error // what the source returned after the rows in ahead
	err     error
	markets map[string]string

	// What has been learned of how the file writes its cells.
	numbers      numberStyle
	dates        dateStyle
	searchedAll  bool    // no further row can tell more
	hoursAsClock verdict // 0830 is 8:30, where no date goes with it
	timeColumns  []timeColumn
	assumptions  []assumption
}

// A table is a source whose header has been found.
type table struct {
	source
	layout
	rowsRead  int
	rowCount  int  // if it is known before the rows are read
	delimiter byte // 0 unless the file is delimited text
}

// Next advances to the next row that holds data. It returns false at the end
// and after any error.
func (r *Reader) Next() bool {
	for r.err == nil {
		if len(r.ahead) > 0 {
			r.row, r.ahead = r.ahead[0], r.ahead[1:]
		} else if !r.read(&r.row) {
			if !errors.Is(r.ended, io.EOF) {
				r.err = fault.Inputf("%s: %s: %w", r.name, r.places.Of(r.rowsRead+1), r.ended)
			}
			return false
		}
		if r.everyRow || !r.isClosingTotal() {
			if err := r.checkWidth(r.row.cells); err != nil {
				r.fail("", err)
			}
			return r.err == nil
		}
	}
	return false
}

// read takes the next row that has data from the source.
func (r *Reader) read(into *row) bool {
	for r.ended == nil {
		cells, err := r.next()
		if err == nil && r.rowsRead > r.maxRows+maxTitleRows {
			err = tooManyRows(r.maxRows)
		}
		if r.ended = err; err != nil {
			break
		}
		if r.rowsRead++; r.hasData(cells) || r.everyRow && slices.ContainsFunc(cells, func(c cell) bool { return !c.blank() }) {
			*into = row{cells, r.rowsRead}
			return true
		}
	}
	return false
}

// hasData reports whether a row has something in a wanted column.
func (t *table) hasData(cells []cell) bool {
	for _, at := range t.position {
		if at >= 0 && at < len(cells) && !cells[at].blank() {
			return true
		}
	}
	return false
}

// isClosingTotal reports whether the row is a spreadsheet's line of totals. To
// keep the loads of a shipper called Total, it must be the last row and the
// word must displace data or stand beside a gap.
func (r *Reader) isClosingTotal() bool {
	at := slices.IndexFunc(r.row.cells, func(c cell) bool { return !c.blank() })
	label := r.row.cells[at].text
	if len(label) < len("sum") || len(label) > len("grand total:") || label[0] < 'A' {
		return false
	}
	if !slices.ContainsFunc([]string{"total", "totals", "grand total", "sum"}, func(word string) bool {
		return strings.EqualFold(strings.TrimSuffix(view(label), ":"), word)
	}) {
		return false
	}
	suspect := false
	for i, column := range r.columns {
		suspect = suspect || r.position[i] == at || !column.Optional && r.Blank(i)
	}
	r.row = r.row.clone()
	r.readAhead(1)
	return suspect && len(r.ahead) == 0
}

// checkWidth refuses a line of text whose cells have slipped sideways.
func (t *table) checkWidth(cells []cell) error {
	if t.delimiter == 0 || len(cells) == len(t.header) {
		return nil
	}
	if len(cells) < t.named {
		noun := "cells"
		if len(cells) == 1 {
			noun = "cell"
		}
		return fmt.Errorf("has %d %s where the header has %d; is the file cut short?", len(cells), noun, t.named)
	}
	for _, c := range cells[min(len(cells), len(t.header)):] {
		if !c.blank() {
			return fmt.Errorf("has %d cells where the header has %d; a value that contains %q needs quotes around it",
				len(cells), len(t.header), t.delimiter)
		}
	}
	return nil
}

// Row returns the current row's number as a spreadsheet shows it. Rows of JSON,
// Parquet and Arrow count from 1, and those of a folder run on from part to part.
func (r *Reader) Row() int { return r.row.number }

// Places returns the means to word a row's number for the user.
func (r *Reader) Places() *Places { return r.places }

// Headers returns the names of all the file's columns.
func (r *Reader) Headers() []string { return slices.Clone(r.header) }

// Unused returns the names of the file's columns that were not asked for, less the
// row numbers that pandas adds.
func (r *Reader) Unused() []string {
	return slices.DeleteFunc(r.unused(), func(name string) bool {
		return strings.HasPrefix(name, "__index_level_") || name == "Unnamed: 0"
	})
}

// Has reports whether the file has the column.
func (r *Reader) Has(column int) bool { return r.position[column] >= 0 }

// Header returns the column's name as the file spells it.
func (r *Reader) Header(column int) string {
	if !r.Has(column) {
		return r.columns[column].Name
	}
	return r.header[r.position[column]]
}

// Close releases the file.
func (r *Reader) Close() error {
	var err error
	for _, closer := range slices.Backward(r.closers) {
		err = errors.Join(err, closer.Close())
	}
	r.closers = nil
	return err
}

// DateOrder returns the order that the options gave or the dates have shown, or "".
func (r *Reader) DateOrder() DateOrder {
	switch d := r.dates; {
	case d.DateOrder != "" || d.dayFirst == d.monthFirst:
		return d.DateOrder
	case d.dayFirst:
		return DayFirst
	}
	return MonthFirst
}
