// Package readtable reads tables as people really save them: CSV and TSV in the
// usual encodings and locales (also gzipped), xlsx, Parquet and Arrow, told
// apart by content. Rows are streamed.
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

// Limits, far above real use, that keep a wrong or damaged file from
// exhausting the machine.
const (
	maxRows          = 100_000_000
	maxFileBytes     = 64 << 30 // also of what a stream, gzip or Parquet file unpacks to
	maxMemoryBytes   = 2 << 30  // held at once: an unpacked workbook, an Arrow buffer, a piped binary file
	maxRowBytes      = 1 << 20
	maxColumns       = 16_384
	maxNesting       = 32
	maxTitleRows     = 100
	sampleRows       = 1000 // read ahead to learn how the file writes numbers and dates
	maxRemembered    = 1 << 16
	longestQuotation = 60
)

// A cell is text, or a float where the format stores one.
type cell struct {
	text     []byte
	number   float64
	isNumber bool
}

func (c *cell) blank() bool { return !c.isNumber && len(c.text) == 0 }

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
	name    string
	columns []Column
	table
	closers []io.Closer
	digest  func() (string, error)

	row     row
	absent  cell  // stays blank
	ahead   []row // read from the source but not yet returned
	ended   error // what the source returned after the rows in ahead
	err     error
	numbers numberStyle
	dates   dateStyle
	markets map[string]string
}

// A table is a source whose header has been found.
type table struct {
	source
	layout
	rowsRead  int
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
				r.err = fault.Inputf("%s: row %d: %w", r.name, r.rowsRead+1, r.ended)
			}
			return false
		}
		if !r.isClosingTotal() {
			return r.checkWidth()
		}
	}
	return false
}

// read takes the next row with something in a wanted column from the source.
func (r *Reader) read(into *row) bool {
	for r.ended == nil {
		cells, err := r.next()
		if err == nil && r.rowsRead >= maxRows {
			err = errTooManyRows
		}
		if r.ended = err; err != nil {
			break
		}
		r.rowsRead++
		for _, at := range r.position {
			if at >= 0 && at < len(cells) && !cells[at].blank() {
				*into = row{cells, r.rowsRead}
				return true
			}
		}
	}
	return false
}

var errTooManyRows = fmt.Errorf("more than the limit of %d rows", maxRows)

// readAhead queues rows until n are waiting or the source ends.
func (r *Reader) readAhead(n int) {
	var next row
	for len(r.ahead) < n && r.read(&next) {
		r.ahead = append(r.ahead, next.clone())
	}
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
func (r *Reader) checkWidth() bool {
	cells := r.row.cells
	if r.delimiter == 0 || len(cells) == len(r.header) {
		return true
	}
	if len(cells) < r.named {
		noun := "cells"
		if len(cells) == 1 {
			noun = "cell"
		}
		r.Failf("has %d %s where the header has %d; is the file cut short?", len(cells), noun, r.named)
	}
	for _, c := range cells[min(len(cells), len(r.header)):] {
		if !c.blank() {
			r.Failf("has %d cells where the header has %d; a value that contains %q needs quotes around it",
				len(cells), len(r.header), r.delimiter)
		}
	}
	return r.err == nil
}

// Err returns the first error met in the file or reported by Reject or Failf.
func (r *Reader) Err() error { return r.err }

// Row returns the current row's number as a spreadsheet shows it. Parquet and
// Arrow rows count from 1.
func (r *Reader) Row() int { return r.row.number }

// Has reports whether the file has the column.
func (r *Reader) Has(column int) bool { return r.position[column] >= 0 }

// Header returns the column's name as the file spells it.
func (r *Reader) Header(column int) string {
	if !r.Has(column) {
		return r.columns[column].Name
	}
	return r.header[r.position[column]]
}

// Reject ends the reading because a cell is not what the caller expects, for
// example r.Reject(price, "a price of 0 or more").
func (r *Reader) Reject(column int, expected string) {
	r.failCell(column, "expected "+expected)
}

// Failf ends the reading with an error about the current row as a whole.
func (r *Reader) Failf(format string, args ...any) {
	if r.err == nil {
		r.err = fault.Inputf("%s: row %d: %w", r.name, r.row.number, fmt.Errorf(format, args...))
	}
}

func (r *Reader) failCell(column int, problem string) {
	if r.err != nil {
		return
	}
	found := "an empty cell"
	if c := r.cell(column); !c.blank() {
		text, _ := decode(c.bytes())
		found = quote(text)
	}
	r.err = fault.Inputf("%s: row %d, column %s: found %s, %s", r.name, r.row.number, r.Header(column), found, problem)
}

func quote(text string) string {
	if runes := []rune(text); len(runes) > longestQuotation {
		text = string(runes[:longestQuotation]) + "…"
	}
	return fmt.Sprintf("%q", text)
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
