package readtable

import (
	"errors"
	"fmt"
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
	delimiter      byte
	mark           byte // '.' or ',' once a number has been read with one
	markRow        int
	disputed       bool     // neither mark has a clear majority
	points, commas evidence // among the sampled rows
}

// evidence is the numbers that allow only one decimal mark.
type evidence struct {
	count, firstRow int
	first           string
	varied          bool // some differ from the first
}

func (e *evidence) add(text []byte, row int) {
	if e.count++; e.count == 1 {
		e.first, e.firstRow = string(text), row
	}
	e.varied = e.varied || view(text) != e.first
}

// readings holds a number's value under each decimal mark that it allows.
type readings struct {
	point, comma       float64
	hasPoint, hasComma bool
	dollars            bool
}

// isForeign reports an American amount where decimal commas are likely, between
// semicolons or typed into a workbook. It says nothing of the numbers around it.
func (s *numberStyle) isForeign(r readings) bool {
	return (s.delimiter == ';' || s.delimiter == 0) && r.dollars && r.hasPoint && !r.hasComma
}

func (s *numberStyle) sample(text []byte, row int) {
	if !strings.ContainsAny(view(text), ".,") {
		return
	}
	switch r := readNumber(text); {
	case s.isForeign(r):
	case r.hasPoint && !r.hasComma:
		s.points.add(text, row)
	case r.hasComma && !r.hasPoint:
		s.commas.add(text, row)
	}
}

// followMajority keeps a stray cell in the first rows from setting the mark for all others.
func (s *numberStyle) followMajority() {
	const lead = 4
	switch points, commas := s.points.count, s.commas.count; {
	case points == 0 || commas == 0:
	case points >= lead*commas:
		s.mark, s.markRow = '.', s.points.firstRow
	case commas >= lead*points:
		s.mark, s.markRow = ',', s.commas.firstRow
	default:
		s.disputed = true
	}
}

// isShown reports whether the sampled rows show a decimal mark.
func (s *numberStyle) isShown() bool { return s.points.count > 0 || s.showsComma() }

// showsComma takes one number for a slip, except between semicolons.
func (s *numberStyle) showsComma() bool {
	return s.commas.varied || s.commas.count > 0 && s.delimiter == ';'
}

var errMixedMarks = errors.New("use one throughout")

var errDecimalMark = errors.New("and the other numbers do not show which is the decimal mark; " +
	"write it without thousands separators or with another number of decimals")

func (s *numberStyle) parse(text []byte, row int) (float64, error) {
	r := readNumber(text)
	mark := byte('.')
	switch {
	case !r.hasPoint && !r.hasComma:
		return 0, errors.New("expected a number")
	case r.hasPoint && r.hasComma && r.point == r.comma, s.isForeign(r):
		return r.point, nil
	case r.hasPoint && r.hasComma:
		// 1,050 is not to become 1.05 on the word of one other cell.
		if mark = s.guess(r.dollars); mark == 0 || mark == ',' && r.comma < r.point && !s.showsComma() {
			return 0, fmt.Errorf("which is %v or %v, %w", r.point, r.comma, errDecimalMark)
		}
	case r.hasComma:
		mark = ','
		s.commas.add(text, row)
	}
	if s.mark == 0 {
		s.mark, s.markRow = mark, row
	}
	if mark != s.mark {
		clash := fmt.Sprintf("with %q as its decimal mark, but row %d has %q", mark, s.markRow, s.mark)
		if s.disputed {
			return 0, fmt.Errorf("%s; %w", clash, errMixedMarks)
		}
		return 0, errors.New(clash + "; use that throughout")
	}
	if mark == ',' {
		return r.comma, nil
	}
	return r.point, nil
}

// guess returns the decimal mark for a number that allows both, or 0.
func (s *numberStyle) guess(dollars bool) byte {
	switch {
	case s.mark != 0:
		return s.mark
	case s.commas.count > 0 && s.points.count > 0:
		return 0
	case s.commas.count > 0:
		return ','
	case s.points.count > 0 || s.delimiter == ',' || dollars && s.delimiter != ';':
		return '.'
	}
	return 0
}

var plainSigns = strings.NewReplacer("−", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "€", "$", "£", "$")

// readNumber reads a number as a spreadsheet displays it.
func readNumber(raw []byte) (r readings) {
	text := view(raw)
	r.dollars = strings.HasPrefix(text, "$")
	if !isASCII(raw) {
		text = plainSigns.Replace(width.Fold.String(decode(raw)))
	}
	sign, digits := cutSign(text)
	if sign == 0 {
		sign, digits = cutSign(cutCurrency(digits))
	} else {
		digits = cutCurrency(digits)
	}
	if r.point, r.hasPoint = readGrouped(digits, '.', ','); sign < 0 {
		r.point = -r.point
	}
	if r.comma, r.hasComma = readGrouped(digits, ',', '.'); sign < 0 {
		r.comma = -r.comma
	}
	return r
}

func cutSign(text string) (sign int, rest string) {
	switch {
	case strings.HasPrefix(text, "+"):
		return 1, text[1:]
	case strings.HasPrefix(text, "-"):
		return -1, text[1:]
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"): // accountants' minus
		return -1, text[1 : len(text)-1]
	}
	return 0, text
}

func cutCurrency(text string) string {
	for _, symbol := range [...]string{"US$", "USD", "$"} {
		if rest, ok := strings.CutPrefix(text, symbol); ok {
			return strings.TrimSpace(rest)
		}
		if rest, ok := strings.CutSuffix(text, symbol); ok {
			return strings.TrimSpace(rest)
		}
	}
	return text
}

// readGrouped reads an unsigned number whose digits are grouped in threes or
// not at all.
func readGrouped(text string, mark, separator byte) (float64, bool) {
	plain := make([]byte, 0, 32)
	i, run, grouped := 0, 0, false
	for ; i < len(text); i++ {
		if b := text[i]; b-'0' <= 9 {
			plain, run = append(plain, b), run+1
		} else if b != separator && b != ' ' && b != '\'' {
			break
		} else if text[0] != '0' && (run == 3 || !grouped && run > 0 && run < 3) {
			run, grouped = 0, true
		} else {
			return 0, false
		}
	}
	rest := text[i:]
	if rest != "" && rest[0] == mark {
		plain, rest = append(plain, '.'), rest[1:]
	}
	if grouped && run != 3 || len(plain) == 0 || strings.Contains(rest, ".") {
		return 0, false
	}
	x, _, ok := parsePlain(append(plain, rest...))
	return x, ok
}
