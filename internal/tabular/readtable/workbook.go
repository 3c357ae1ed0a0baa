package readtable

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// openWorkbook reads the one visible sheet that has the columns.
func (r *Reader) openWorkbook(whole *io.SectionReader) error {
	size, err := unpackedSize(whole)
	if err != nil {
		return err
	}
	// Asking for a cell's type loads its whole sheet, which only a small one can afford.
	const largestTyped = 4 << 20
	r.numbers.untyped = size > largestTyped
	book, err := excelize.OpenReader(whole, excelize.Options{UnzipSizeLimit: maxMemoryBytes})
	if book != nil {
		r.closers = append(r.closers, book)
	}
	if err != nil {
		return fmt.Errorf("damaged workbook: %w", err)
	}
	var best error
	chosen := ""
	for _, name := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(name); err != nil || !visible {
			continue
		}
		sheet, err := openWorksheet(book, name)
		if err != nil {
			continue // a chart has no rows
		}
		sheet.typed = !r.numbers.untyped
		r.closers = append(r.closers, sheet.stored, sheet.shown)
		found, err := findHeader(sheet, r.columns)
		switch {
		case err != nil:
			best = closer(best, fmt.Errorf("sheet %q: %w", name, err))
		case chosen != "":
			return fmt.Errorf("sheets %q and %q both have the columns; hide or remove one", chosen, name)
		default:
			chosen, r.table = name, found
			clear(sheet.isDate) // a date in the title says nothing of the column below
		}
	}
	if chosen != "" {
		return nil
	}
	return closer(best, headerError{errors.New("the workbook has no visible sheet"), 0})
}

// unpackedSize judges a workbook by its directory, before anything is unpacked.
// Package zip fails on a member that outgrows its declared size.
func unpackedSize(whole *io.SectionReader) (uint64, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return 0, fmt.Errorf("damaged workbook: %w", err)
	}
	size, isWorkbook := uint64(0), false
	for _, member := range archive.File {
		size += min(member.UncompressedSize64, maxMemoryBytes+1)
		isWorkbook = isWorkbook || strings.HasSuffix(member.Name, "workbook.xml")
	}
	if !isWorkbook {
		return 0, errors.New("is a zip archive but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV")
	}
	if size > maxMemoryBytes || whole.Size() > maxMemoryBytes {
		return 0, fmt.Errorf("unpacked, the workbook %w", tooLarge(maxMemoryBytes))
	}
	return size, nil
}

// worksheet yields stored values, because displayed ones are rounded. A date is
// stored as a count of days that only its format tells from a number, so the
// first rows are also read as displayed, to learn which columns hold dates.
type worksheet struct {
	book              *excelize.File
	name              string
	typed             bool // whether to tell the number 1.234 from the text "1.234"
	stored, shown     *excelize.Rows
	from1904          bool
	rows              int
	isDate, showsTime map[int]bool
	cells             []cell
}

func openWorksheet(book *excelize.File, name string) (*worksheet, error) {
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	w := &worksheet{book: book, name: name, from1904: properties.Date1904 != nil && *properties.Date1904, isDate: map[int]bool{}, showsTime: map[int]bool{}}
	if w.stored, err = book.Rows(name); err != nil {
		return nil, err
	}
	w.shown, err = book.Rows(name)
	return w, err
}

var shownAsDate = regexp.MustCompile(`(?i)\d:\d\d|\d[-/.]\d+[-/.]\d|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`)

func (w *worksheet) next() ([]cell, error) {
	if err := guarded(w.read); err != nil {
		return nil, err
	}
	return w.cells, nil
}

func (w *worksheet) read() error {
	if !w.stored.Next() {
		if err := w.stored.Error(); err != nil {
			return err
		}
		return io.EOF
	}
	values, err := w.stored.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return err
	}
	var shown []string
	if w.rows++; w.rows <= maxTitleRows+sampleRows && w.shown.Next() {
		if shown, err = w.shown.Columns(); err != nil {
			return err
		}
	}
	w.cells = w.cells[:0]
	for i, value := range values {
		if i < len(shown) && value != "" {
			w.isDate[i] = shown[i] != value && shownAsDate.MatchString(shown[i])
			w.showsTime[i] = strings.Contains(shown[i], ":")
		}
		c := cell{text: trim([]byte(value))}
		switch x, hasPoint, ok := parsePlain(c.text); {
		case ok && w.isDate[i]:
			c = w.moment(x, w.showsTime[i])
		case ok && hasPoint && w.typed && w.holdsNumber(i):
			c = cell{number: x, isNumber: true}
		}
		w.cells = append(w.cells, c)
	}
	return nil
}

func (w *worksheet) holdsNumber(column int) bool {
	place, _ := excelize.CoordinatesToCellName(column+1, w.rows) // a bad place fails below
	kind, err := w.book.GetCellType(w.name, place)
	return err == nil && (kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber)
}

// moment turns a count of days into what Reader.Moment reads.
func (w *worksheet) moment(days float64, showsTime bool) cell {
	const firstDate, lastDate = 10_000, 100_000 // 1927 and 2173; less is a duration such as 36:30
	millis := math.Round(days * 24 * 3600 * 1000)
	if days < firstDate || days > lastDate {
		return cell{number: millis / 3600_000, isNumber: true}
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	layout := localTime
	if !showsTime && days == math.Trunc(days) {
		layout = time.DateOnly
	}
	return cell{text: epoch.Add(time.Duration(millis)*time.Millisecond).AppendFormat(nil, layout)}
}

const localTime = "2006-01-02 15:04:05.999999999"
