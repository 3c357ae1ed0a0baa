package readtable

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// worksheet streams the rows of a sheet. It yields stored values, because
// displayed ones are rounded.
type worksheet struct {
	book     *workbook
	xml      *xml.Decoder
	returned int // rows, counting the empty ones that the file leaves out
	held     int // the number of the row in cells
	cells    []cell
	value    []byte
}

func (w *worksheet) next() ([]cell, error) {
	if w.returned == w.held {
		if more, err := w.readRow(); err != nil {
			return nil, damagedWorkbook(err)
		} else if !more {
			return nil, io.EOF
		}
	}
	if w.returned++; w.returned < w.held {
		return nil, nil
	}
	return w.cells, nil
}

func (w *worksheet) readRow() (more bool, err error) {
	const lastRow = 1 << 22 // four times Excel's
	w.cells = w.cells[:0]
	for {
		token, err := w.xml.RawToken()
		if err != nil {
			return false, err
		}
		switch element := token.(type) {
		case xml.StartElement:
			switch element.Name.Local {
			case "row":
				if w.held = w.returned + 1; attribute(element, "r") != "" {
					w.held = atoi(attribute(element, "r"))
				}
				if w.held <= w.returned || w.held > lastRow {
					return false, fmt.Errorf("row %s follows row %d", quote(attribute(element, "r")), w.returned)
				}
			case "c":
				if err := w.readCell(element); err != nil {
					return false, err
				}
			}
		case xml.EndElement:
			if element.Name.Local == "row" && w.held > w.returned {
				return true, nil
			} else if element.Name.Local == "sheetData" {
				return false, drain(w.xml)
			}
		}
	}
}

func (w *worksheet) readCell(start xml.StartElement) error {
	c, err := w.cellAt(attribute(start, "r"))
	if err != nil {
		return err
	}
	kind, style := attribute(start, "t"), atoi(attribute(start, "s"))
	hasFormula, err := w.readValue()
	if err != nil {
		return err
	}
	// In place of a result, openpyxl writes nothing and XlsxWriter 0.
	if hasFormula && (len(w.value) == 0 && (kind != "str" || w.book.stale) || w.book.stale && string(w.value) == "0") {
		c.flaw = uncalculated
		return nil
	}
	if len(w.value) == 0 {
		return nil
	}
	switch kind {
	case "s":
		i, err := strconv.Atoi(view(trim(w.value)))
		if err != nil || i < 0 || i >= len(w.book.texts) {
			return fmt.Errorf("a cell refers to the text %s, which is not there", quote(string(w.value)))
		}
		c.setText([]byte(w.book.texts[i]))
	case "b":
		c.text = strconv.AppendBool(c.text, string(w.value) != "0")
	case "n", "":
		w.book.storeNumber(c, trim(w.value), style)
	default: // text, an error such as #REF!, or an ISO date
		c.setText(unescape(w.value))
	}
	return nil
}

// cellAt returns the empty cell at a place such as "AB12", or the next one for "".
func (w *worksheet) cellAt(place string) (*cell, error) {
	column := len(w.cells) + 1
	if letters := strings.TrimRight(place, "0123456789"); letters != "" {
		column = 0
		for _, letter := range strings.ToUpper(letters) {
			column = min(26*column+int(letter-'A')+1, maxColumns+1)
		}
	}
	if column < 1 || column > maxColumns {
		return nil, fmt.Errorf("cell %s is beyond the limit of %d columns", quote(place), maxColumns)
	}
	for len(w.cells) < column {
		w.cells = slices.Grow(w.cells, 1)[:len(w.cells)+1] // keeps the buffer of the row before
		w.cells[len(w.cells)-1].reset()
	}
	w.cells[column-1].reset()
	return &w.cells[column-1], nil
}

// readValue reads the rest of a cell into w.value.
func (w *worksheet) readValue() (hasFormula bool, err error) {
	w.value = w.value[:0]
	for err == nil {
		var token xml.Token
		token, err = w.xml.RawToken()
		switch element := token.(type) {
		case xml.StartElement:
			if name := element.Name.Local; name == "v" || name == "is" {
				w.value, err = appendContent(w.value[:0], w.xml, name)
			} else if name == "f" {
				hasFormula = true
			}
		case xml.EndElement:
			if element.Name.Local == "c" {
				return hasFormula, nil
			}
		}
	}
	return false, err
}

// appendContent appends the text up to the end of the element just begun: a
// value's own, or that in the runs of a string, less their phonetic guides.
func appendContent(text []byte, from *xml.Decoder, element string) ([]byte, error) {
	inText, inGuide := element == "v", false
	for len(text) <= maxRowBytes {
		token, err := from.RawToken()
		if errors.Is(err, io.EOF) {
			return nil, io.ErrUnexpectedEOF
		} else if err != nil {
			return nil, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			inText, inGuide = t.Name.Local == "t", inGuide || t.Name.Local == "rPh"
		case xml.EndElement:
			if t.Name.Local == element {
				return text, nil
			}
			inText, inGuide = false, inGuide && t.Name.Local != "rPh"
		case xml.CharData:
			if inText && !inGuide {
				text = append(text, t...)
			}
		}
	}
	return nil, fmt.Errorf("a cell is longer than the limit of %d MiB", maxRowBytes>>20)
}

var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escapedRune.ReplaceAllFunc(text, func(escape []byte) []byte {
		code, _ := strconv.ParseUint(string(escape[2:6]), 16, 16) // the pattern has matched
		return []byte(string(rune(code)))
	})
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}
