package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// parsePlain is the fast path, for a number as a program writes it.
func parsePlain(text []byte) (x float64, hasPoint, ok bool) {
	const exactDigits = 15 // these and their power of ten are exact, so one division rounds correctly
	var mantissa uint64
	digits, point, simple := 0, -1, true
	for i, b := range text {
		switch {
		case b-'0' <= 9:
			mantissa = mantissa*10 + uint64(b-'0')
			digits++
		case b == '.' && point < 0:
			point = i
		case b == '-' || b == '+' || b == 'e' || b == 'E':
			simple = false
		default:
			return 0, false, false
		}
	}
	if !simple || digits == 0 || digits > exactDigits {
		x, err := strconv.ParseFloat(view(text), 64)
		return x, point >= 0, err == nil
	}
	if point < 0 {
		return float64(mantissa), false, true
	}
	return float64(mantissa) / powersOfTen[digits-point], true, true
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// numberStyle tracks a file's decimal mark. "1,234" and "1.234" each have two
// readings a thousandfold apart, which only the file's other numbers settle.
type numberStyle struct {
	mark                 byte // '.' or ',' once a number has been read with one
	markRow              int
	seenPoint, seenComma bool // among the sampled rows
}

// readings holds a number's value under each decimal mark that it allows.
type readings struct {
	point, comma       float64
	hasPoint, hasComma bool
	dollars            bool
}

func (s *numberStyle) sample(text []byte) {
	if !strings.ContainsAny(view(text), ".,") {
		return
	}
	r := readNumber(text)
	s.seenPoint = s.seenPoint || r.hasPoint && !r.hasComma
	s.seenComma = s.seenComma || r.hasComma && !r.hasPoint
}

func (s *numberStyle) parse(text []byte, delimiter byte, row int) (float64, error) {
	r := readNumber(text)
	mark := byte('.')
	switch {
	case !r.hasPoint && !r.hasComma:
		return 0, errors.New("expected a number")
	case r.hasPoint && r.hasComma && r.point == r.comma:
		return r.point, nil
	case r.hasPoint && r.hasComma:
		if mark = s.guess(delimiter, r.dollars); mark == 0 {
			return 0, fmt.Errorf("which is %v or %v, and no other number shows which is the decimal mark; "+
				"write it without thousands separators or with another number of decimals", r.point, r.comma)
		}
	case r.hasComma:
		mark = ','
	}
	if s.mark == 0 {
		s.mark, s.markRow = mark, row
	}
	if mark != s.mark {
		return 0, fmt.Errorf("with %q as its decimal mark, but row %d has %q; use one throughout", mark, s.markRow, s.mark)
	}
	if mark == ',' {
		return r.comma, nil
	}
	return r.point, nil
}

// guess returns the decimal mark for a number that allows both, or 0.
func (s *numberStyle) guess(delimiter byte, dollars bool) byte {
	switch {
	case delimiter == 0 && (s.seenComma || s.mark == ','):
		return 0 // a workbook's true numbers have a point, whatever its text cells have
	case s.mark != 0:
		return s.mark
	case s.seenComma && s.seenPoint:
		return 0
	case s.seenComma:
		return ','
	case s.seenPoint || dollars || delimiter == ',' || delimiter == 0:
		return '.'
	}
	return 0
}

var (
	currency = regexp.MustCompile(`^([-+(]?) ?(?:US\$|USD|[$€£]) ?| ?(?:US\$|USD|[$€£])(\)?)$`)
	// Digits are grouped in threes or not at all.
	withPoint = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?([eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?([eE][-+]?\d+)?$`)

	plainSigns = strings.NewReplacer("−", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	fromPoint  = strings.NewReplacer(",", "", " ", "", "'", "")
	fromComma  = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

// readNumber reads a number as a spreadsheet displays it.
func readNumber(raw []byte) (r readings) {
	text, _ := decode(raw)
	text = plainSigns.Replace(width.Fold.String(text))
	r.dollars = strings.HasPrefix(text, "$")
	if strings.ContainsAny(text, "$€£U") {
		text = strings.TrimSpace(currency.ReplaceAllString(text, "$1$2"))
	}
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")") // accountants' minus
	}
	read := func(form *regexp.Regexp, plain *strings.Replacer) (float64, bool) {
		if !form.MatchString(text) {
			return 0, false
		}
		x, err := strconv.ParseFloat(plain.Replace(text), 64)
		return x, err == nil
	}
	r.point, r.hasPoint = read(withPoint, fromPoint)
	r.comma, r.hasComma = read(withComma, fromComma)
	return r
}
