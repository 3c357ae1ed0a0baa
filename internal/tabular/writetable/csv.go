package writetable

import (
	"bytes"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
)

const csvBufferBytes = 1 << 16

// csvEncoder appends to one buffer, where encoding/csv would need a string
// allocated for every number.
type csvEncoder struct {
	to       io.Writer
	decimals []int
	buffer   []byte
}

func newCSVEncoder(to io.Writer, schema *arrow.Schema, decimals []int) *csvEncoder {
	e := &csvEncoder{to: to, decimals: decimals}
	for _, field := range schema.Fields() {
		e.buffer = append(appendText(e.buffer, field.Name), ',')
	}
	e.buffer[len(e.buffer)-1] = '\n'
	return e
}

func (e *csvEncoder) Write(group arrow.Record) error {
	columns := group.Columns()
	for row := range int(group.NumRows()) {
		b := e.buffer
		for i, column := range columns {
			b = append(appendCell(b, column, row, e.decimals[i]), ',')
		}
		if b = b[:len(b)-1]; len(b) == len(e.buffer) {
			b = append(b, `""`...) // readers skip an empty line
		}
		e.buffer = append(b, '\n')
		if len(e.buffer) >= csvBufferBytes {
			if err := e.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *csvEncoder) Close() error { return e.flush() }

func (e *csvEncoder) flush() error {
	_, err := e.to.Write(e.buffer)
	e.buffer = e.buffer[:0]
	return err
}

func appendCell(b []byte, column arrow.Array, row, decimals int) []byte {
	if column.IsNull(row) {
		return b
	}
	switch column := column.(type) {
	case *array.Float64:
		return appendFloat(b, column.Value(row), decimals)
	case *array.Int64:
		return strconv.AppendInt(b, column.Value(row), 10)
	case *array.Boolean:
		if column.Value(row) {
			return append(b, "True"...)
		}
		return append(b, "False"...)
	}
	return appendText(b, column.(*array.String).Value(row))
}

// appendFloat prints as Python does. At full precision a whole number keeps
// its ".0", so that readers which guess types see a float.
func appendFloat(b []byte, x float64, decimals int) []byte {
	size := math.Abs(x)
	switch {
	case math.IsInf(x, 1):
		return append(b, "inf"...)
	case math.IsInf(x, -1):
		return append(b, "-inf"...)
	case decimals >= 0:
		return strconv.AppendFloat(b, x, 'f', decimals, 64)
	case size != 0 && (size < 1e-4 || size >= 1e16):
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	start := len(b)
	b = strconv.AppendFloat(b, x, 'f', -1, 64)
	if bytes.IndexByte(b[start:], '.') < 0 {
		b = append(b, ".0"...)
	}
	return b
}

func appendText(b []byte, s string) []byte {
	if isFormula(s) {
		s = "'" + s
	}
	for i := range len(s) {
		// A spreadsheet may split at semicolons or tabs, and would run what follows one.
		if c := s[i]; (c == ';' || c == '\t') && isFormula(s[i+1:]) || c == ',' || c == '"' || c == '\r' || c == '\n' {
			return append(append(append(b, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
		}
	}
	return append(b, s...)
}

// isFormula reports whether a spreadsheet might run s. It looks past leading
// apostrophes, so that a reader can always undo the guard by dropping one.
func isFormula(s string) bool {
	if s == "" || s[0] > '@' { // a letter: the common case
		return false
	}
	s = strings.TrimLeft(s, "' ")
	if s == "" || !strings.Contains("=+-@\t\r\n", s[:1]) {
		return false
	}
	if s[0] == '-' && strings.Trim(s, "-+.0123456789eE") == "" {
		_, err := strconv.ParseFloat(s, 64)
		return err != nil
	}
	return true
}
