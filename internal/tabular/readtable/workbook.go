package readtable

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

type workbook struct {
	*excelize.File
	formats  map[int]numberFormat // by a cell's style
	from1904 bool
	// stale is set by programs that write formulas and leave the calculating to
	// the spreadsheet that opens the file.
	stale bool
}

// openWorkbook reads the one visible sheet that has the columns.
func openWorkbook(whole *io.SectionReader, wanted []Column) (table, error) {
	book, err := loadWorkbook(whole)
	if err != nil {
		return table{}, fmt.Errorf("is a zip archive that cannot be read as an .xlsx workbook of up to %d MiB unpacked (%s); unpack it, or save it as CSV",
			maxWorkbookBytes>>20, err.Error())
	}
	var best error
	var chosen table
	chosenName := ""
	for _, name := range book.GetSheetList() {
		rows, err := book.Rows(name)
		if visible, _ := book.GetSheetVisible(name); err != nil || !visible { // a chart has no rows
			continue
		}
		found, err := findHeader(guardedSource{&worksheet{book: book, name: name, rows: rows}}, wanted)
		switch {
		case err != nil:
			best = closer(best, fmt.Errorf("sheet %q: %w", name, err))
		case len(wanted) == 0:
			return found, nil
		case chosen.source != nil:
			return table{}, fmt.Errorf("sheets %q and %q both have the columns; hide or remove one", chosenName, name)
		default:
			chosen, chosenName = found, name
		}
	}
	if chosen.source != nil {
		return chosen, nil
	}
	return table{}, closer(best, headerError{errors.New("is a zip archive but not an .xlsx workbook with a visible sheet; unpack it, or save it as CSV"), 0})
}

func loadWorkbook(whole *io.SectionReader) (*workbook, error) {
	if whole.Size() > maxWorkbookBytes {
		return nil, errors.New("it is larger")
	}
	// With the two limits equal, nothing is unpacked to a file, so there is nothing to close.
	file, err := excelize.OpenReader(whole, excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return nil, err
	}
	properties, err := file.GetWorkbookProps()
	calculation, calculationErr := file.GetCalcProps()
	isSet := func(flag *bool) bool { return flag != nil && *flag }
	return &workbook{file, map[int]numberFormat{}, isSet(properties.Date1904), isSet(calculation.FullCalcOnLoad)}, errors.Join(err, calculationErr)
}

// worksheet yields a sheet's stored values, because displayed ones are rounded.
type worksheet struct {
	book  *workbook
	name  string
	rows  *excelize.Rows
	row   int
	cells []cell
}

func (w *worksheet) next() ([]cell, error) {
	if !w.rows.Next() {
		// The rows also end, without a word, where the sheet is damaged.
		if _, err := w.book.GetCellType(w.name, "A1"); err != nil {
			return nil, damaged(err)
		}
		return nil, io.EOF
	}
	values, err := w.rows.Columns(excelize.Options{RawCellValue: true})
	w.row, w.cells = w.row+1, textCells(w.cells, values)
	for i := 0; i < len(values) && err == nil; i++ {
		if _, _, isNumber := parsePlain(w.cells[i].text); isNumber || values[i] == "" {
			err = w.readStored(&w.cells[i], i+1, values[i])
		}
	}
	if err != nil {
		return nil, damaged(err)
	}
	return w.cells, nil
}

// readStored tells what a cell is that is stored as a number or as nothing.
func (w *worksheet) readStored(c *cell, column int, value string) error {
	place, err := excelize.CoordinatesToCellName(column, w.row)
	if err != nil {
		return err
	}
	kind, err := w.book.GetCellType(w.name, place)
	switch {
	case err != nil:
	case w.isUncalculated(place, value, kind):
		*c = cell{flaw: uncalculated}
	case value == "":
	case kind == excelize.CellTypeBool:
		c.text = strconv.AppendBool(c.text[:0], value != "0")
	case kind == excelize.CellTypeUnset, kind == excelize.CellTypeNumber:
		c.reset()
		w.book.storeNumber(c, trim([]byte(value)), w.book.formatAt(w.name, place))
	}
	return err
}

// isUncalculated finds a formula without its result. In place of one, openpyxl writes
// nothing and XlsxWriter 0, which may also be the true result.
func (w *worksheet) isUncalculated(place, value string, kind excelize.CellType) bool {
	lacksResult := value == "" && (kind != excelize.CellTypeFormula || w.book.stale)
	if !lacksResult && (value != "0" || !w.book.stale) {
		return false
	}
	if formula, _ := w.book.GetCellFormula(w.name, place); formula == "" {
		return false
	}
	result, err := w.book.CalcCellValue(w.name, place, excelize.Options{RawCellValue: true})
	return err != nil || result != value
}
