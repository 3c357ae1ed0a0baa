package readtable

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/gabriel-vasile/mimetype"
)

const formatNames = "CSV, TSV, xlsx, JSON, Parquet or Arrow"

// sepLine is the first line with which some exports tell Excel the delimiter.
var sepLine = regexp.MustCompile(`^"?(?i:sep)=([^"\n\x80-\x{10ffff}])"?\n`)

// openText takes as the delimiter the one under which the header is found. opening is
// the start of the file as stored, and in all of it, decoded.
func openText(opening []byte, in io.Reader, wanted []Column) (table, error) {
	const headBytes = 256 << 10
	head, err := io.ReadAll(io.LimitReader(in, headBytes))
	if err != nil {
		return table{}, err
	}
	delimiters := []byte(",;\t|")
	if m := sepLine.FindSubmatch(head); m != nil {
		delimiters = m[1]
	} else if len(wanted) == 0 || lacksHeader(wanted) {
		delimiters = []byte{widestDelimiter(head)}
	}
	var best error
	for _, delimiter := range delimiters {
		if _, err := findHeader(newText(bytes.NewReader(head), delimiter), wanted); err != nil {
			best = closer(best, err)
			continue
		}
		found, err := findHeader(newText(io.MultiReader(bytes.NewReader(head), in), delimiter), wanted)
		found.delimiter = delimiter
		if len(wanted) > 0 {
			return found, err
		} else if best = err; err == nil && refuseOtherFormat(opening) == nil {
			return found, nil
		}
	}
	return table{}, cmp.Or(refuseOtherFormat(opening), best)
}

// refuseOtherFormat names what a file without a header really is. Many systems export
// a web page under the name .xls.
func refuseOtherFormat(opening []byte) error {
	const advice = "expected a table in " + formatNames + " format; save it as .xlsx or CSV UTF-8"
	switch kind := mimetype.Detect(opening); kind.Extension() {
	case ".txt", ".csv", ".tsv":
		return nil
	case "":
		return errors.New("is not a table, or is text of an unknown encoding, " + advice)
	default:
		return fmt.Errorf("is %s by its content, %s", strings.ToUpper(kind.Extension()[1:]), advice)
	}
}

// widestDelimiter returns the one that gives the first row the most cells. In a tie
// the comma loses, being the likeliest inside a name.
func widestDelimiter(head []byte) byte {
	widest, most := byte(','), 0
	for _, delimiter := range []byte("\t;,|") {
		if cells, _ := newText(bytes.NewReader(head), delimiter).next(); len(cells) > most { // none on an error
			widest, most = delimiter, len(cells)
		}
	}
	return widest
}

// text yields the rows of delimited text, empty lines among them, so that rows are
// numbered as a spreadsheet shows them.
type text struct {
	in     io.Reader
	csv    *csv.Reader
	unread bytes.Buffer // what csv has taken in, from the start of the next record
	empty  int          // lines still to be yielded before cells
	cells  []cell
	held   bool // cells have not been yielded
}

func newText(in io.Reader, delimiter byte) *text {
	t := &text{in: in}
	t.csv = newCSV(t, rune(delimiter))
	return t
}

func newCSV(in io.Reader, delimiter rune) *csv.Reader {
	r := csv.NewReader(in)
	r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = delimiter, -1, true, delimiter > ' '
	return r
}

func (t *text) Read(p []byte) (int, error) {
	if t.unread.Len() > maxRowBytes {
		return 0, fmt.Errorf("is longer than the limit of %d MiB; is a quote left open?", maxRowBytes>>20)
	}
	n, err := t.in.Read(p)
	t.unread.Write(p[:n])
	return n, err
}

func (t *text) next() ([]cell, error) {
	if !t.held {
		if err := t.readRecord(); err != nil {
			return nil, err
		}
	}
	if t.held = t.empty > 0; t.held {
		t.empty--
		return nil, nil
	}
	return t.cells, nil
}

func (t *text) readRecord() error {
	start := t.csv.InputOffset()
	record, err := t.csv.Read()
	raw := t.unread.Next(int(t.csv.InputOffset() - start))
	t.empty = len(raw) - len(bytes.TrimLeft(raw, "\n"))
	if errors.Is(err, csv.ErrBareQuote) {
		// As in 53" trailer. On the whole file, LazyQuotes would let an open quote swallow rows.
		lazy := newCSV(bytes.NewReader(raw), t.csv.Comma)
		lazy.LazyQuotes = true
		record, err = lazy.Read()
	}
	switch {
	case errors.Is(err, csv.ErrQuote):
		return errors.New(`has a quote that is never closed, or text after the closing quote; write a quote inside a cell as ""`)
	case len(record) > maxColumns:
		return errTooWide
	}
	t.cells = textCells(t.cells, record)
	return err
}
