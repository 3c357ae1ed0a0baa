package readtable

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/unicode/norm"

	"freightbid/internal/names/states"
	"freightbid/internal/tabular/charset"
)

func (r *Reader) cell(column int) *cell {
	if at := r.position[column]; uint(at) < uint(len(r.row.cells)) {
		return &r.row.cells[at]
	}
	return &r.absent
}

func (c *cell) bytes() []byte {
	if c.isNumber {
		return strconv.AppendFloat(nil, c.number, 'f', -1, 64)
	}
	return c.text
}

// Blank reports whether the cell is empty or null, or its column absent.
func (r *Reader) Blank(column int) bool { return r.cell(column).blank() }

// Missing reports whether the cell is blank, or holds NaN or a mark for no value such
// as NA or NULL.
func (r *Reader) Missing(column int) bool { return r.cell(column).missing() }

func (c *cell) missing() bool {
	if c.isNumber {
		return math.IsNaN(c.number)
	}
	return c.flaw == 0 && isMissing(view(c.text))
}

// isMissing recognises what spreadsheets, databases, R and Python write for no value.
func isMissing(text string) bool {
	if len(text) > len("(blank)") || text != "" && text[len(text)-1]-'0' <= 9 {
		return false
	}
	switch strings.ToUpper(text) {
	case "", "-", "--", "–", "—", "NA", "N/A", "N.A.", "#N/A", "<NA>", "NAN", "NAT", "NULL", "(NULL)", "NONE", "NIL", `\N`, "(BLANK)":
		return true
	}
	return false
}

// Bytes returns the cell as stored, for comparing without allocation. It is
// valid until Next.
func (r *Reader) Bytes(column int) []byte { return r.cell(column).bytes() }

// Text returns the cell as trimmed UTF-8, "" if it is blank. In delimited text
// it removes the apostrophe that keeps a spreadsheet from running a formula.
func (r *Reader) Text(column int) string {
	raw := r.Bytes(column)
	if r.delimiter != 0 && isGuarded(raw) {
		raw = raw[1:]
	}
	if r.cell(column).flaw != 0 {
		r.Reject(column, "text")
	}
	return decode(raw)
}

// AppendText appends Text to buffer, without garbage if the cell is plain.
func (r *Reader) AppendText(buffer []byte, column int) []byte {
	if raw := r.Bytes(column); len(raw) > 0 && isASCII(raw) && !isGuarded(raw) {
		return append(buffer, raw...)
	}
	return append(buffer, r.Text(column)...)
}

// isGuarded looks past further apostrophes and spaces, as the writer does.
func isGuarded(raw []byte) bool {
	if len(raw) == 0 || raw[0] != '\'' {
		return false
	}
	rest := bytes.TrimLeft(raw, "' ")
	return len(rest) > 0 && strings.IndexByte("=+-@\t\r\n", rest[0]) >= 0
}

// Market returns a state's FIPS code, however the cell spells the state, or
// the name of any other market. It allocates once per spelling.
func (r *Reader) Market(column int) string {
	raw := r.Bytes(column)
	if name, ok := r.markets[string(raw)]; ok {
		return name
	}
	name := states.Market(r.Text(column))
	if isMissing(name) || isFormulaError(name) || strings.ContainsFunc(name, unicode.IsControl) {
		r.Reject(column, "a state or another market's name")
	} else if r.err == nil && len(r.markets) < maxRemembered {
		r.markets[string(raw)] = name
	}
	return name
}

// maxRemembered bounds a cache of spellings.
const maxRemembered = 1 << 16

func isFormulaError(text string) bool {
	return slices.Contains([]string{"#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}, strings.ToUpper(text))
}

// Float returns the cell as a finite number. Anything else, a blank cell
// included, is an error.
func (r *Reader) Float(column int) float64 { return r.floatBefore(column, 0) }

// Quantity is Float for a cell that may end in one of some units, in any letter case.
// It returns the first that fits, or "".
func (r *Reader) Quantity(column int, units []string) (x float64, unit string) {
	if c := r.cell(column); !c.isNumber {
		for _, unit := range units {
			if at := len(c.text) - len(unit); at > 0 && strings.EqualFold(view(c.text[at:]), unit) {
				return r.floatBefore(column, len(c.text)-len(bytes.TrimSpace(c.text[:at]))), unit
			}
		}
	}
	return r.Float(column), ""
}

// floatBefore leaves out the last bytes of a cell's text.
func (r *Reader) floatBefore(column, suffix int) float64 {
	c := r.cell(column)
	if c.isNumber {
		if math.IsNaN(c.number) || math.IsInf(c.number, 0) {
			r.Reject(column, "a number")
		}
		return c.number
	}
	end := len(c.text) - suffix
	if x, hasPoint, ok := parsePlain(c.text[:end]); ok && (!hasPoint || r.numbers.mark == '.') {
		return x
	}
	x, err := r.numbers.parse(c.text[:end], r.row.number)
	if errors.Is(err, errDecimalMark) {
		r.sampleUntil(r.numbers.isShown)
		x, err = r.numbers.parse(r.cell(column).text[:end], r.row.number)
	}
	if err != nil {
		r.failCell(column, err)
	} else if r.numbers.mark == ',' && r.delimiter != ';' {
		if n := readNumber(r.cell(column).text[:end]); n.hasPoint && x < n.point {
			r.assume(column, "In %q a comma is the decimal mark, as other numbers show: 1,050 is 1.05.")
		}
	}
	return x
}

// FloatOr is Float, but returns fallback if the cell is [Reader.Missing].
func (r *Reader) FloatOr(column int, fallback float64) float64 {
	if r.Missing(column) {
		return fallback
	}
	return r.Float(column)
}

// Int returns the cell as a whole number, which may be written as 12.0.
func (r *Reader) Int(column int) int64 {
	if text := r.cell(column).text; len(text) > 0 {
		if n, err := strconv.ParseInt(view(text), 10, 64); err == nil {
			return n
		}
	}
	x := r.Float(column)
	if x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		r.Reject(column, "a whole number")
		return 0
	}
	return int64(x)
}

// Bool reads true or false, yes or no, and 1 or 0, in any letter case.
func (r *Reader) Bool(column int) bool {
	switch strings.ToLower(view(r.Bytes(column))) {
	case "true", "t", "yes", "y", "1", "1.0":
		return true
	case "false", "f", "no", "n", "0", "0.0":
	default:
		r.Reject(column, "True or False")
	}
	return false
}

// decode also composes accents, which macOS stores apart from their letters.
func decode(raw []byte) string {
	if isASCII(raw) {
		return string(raw)
	}
	return norm.NFC.String(charset.Text(raw))
}

// trim removes spaces of every kind, and the NULs of fixed-width exports.
func trim(text []byte) []byte {
	if n := len(text); n == 0 || isVisible(text[0]) && isVisible(text[n-1]) {
		return text
	}
	return bytes.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == 0 || r == '\u200b' || r == '\ufeff'
	})
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf })
}

func isVisible(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

// view reads bytes as a string without copying. The result must not be kept.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
