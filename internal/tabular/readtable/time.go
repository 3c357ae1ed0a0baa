package readtable

import (
	"bytes"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Moment is a point in time, given either in hours or by the calendar.
type Moment struct {
	Hours   float64   // unless Dated
	Date    time.Time // if Dated; in UTC unless Zoned
	Dated   bool
	Zoned   bool // the cell states its offset from UTC
	DayOnly bool // the cell has no time of day, and Date is the day's start
}

// Moment reads a number of hours, such as 8.5 or 8:30, or a date with or
// without a time of day.
func (r *Reader) Moment(column int) Moment {
	text := r.cell(column).text
	if !mayBeTime(text) {
		return Moment{Hours: r.Float(column)}
	}
	m, err := r.dates.parse(view(text))
	if errors.Is(err, errNotTime) {
		if n := readNumber(text); n.hasPoint || n.hasComma {
			return Moment{Hours: r.Float(column)}
		}
	}
	if err != nil {
		r.failCell(column, err.Error())
	}
	return m
}

// mayBeTime keeps ordinary numbers away from the date parser.
func mayBeTime(text []byte) bool {
	points := 0
	for _, b := range text {
		if b == '.' {
			points++
		} else if b-'0' > 9 && b != ',' {
			return true
		}
	}
	return points > 1
}

// dateStyle records whether a file writes the day or the month first.
type dateStyle struct{ dayFirst, monthFirst bool }

var (
	errNotTime = errors.New("expected hours, such as 8.5, or a date and time, such as 2026-03-31 08:30")

	duration    = regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d))?$`)
	numericDate = regexp.MustCompile(`^(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4})`)
	timeOfDay   = regexp.MustCompile(`(?i)[T ,]+(\d{1,2}):([0-5]\d)(?::([0-5]\d)([.,]\d{1,9})?)? ?([AP]M)? ?(Z|UTC|GMT|[-+][01]\d(?::?[0-5]\d)?)?$`)
)

func (s *dateStyle) sample(text []byte) {
	if !bytes.ContainsAny(text, "/-") {
		return
	}
	if m := numericDate.FindStringSubmatch(view(text)); m != nil && len(m[1]) <= 2 {
		s.note(atoi(m[1]), atoi(m[3]))
	}
}

func (s *dateStyle) note(first, second int) {
	s.dayFirst = s.dayFirst || first > 12
	s.monthFirst = s.monthFirst || second > 12
}

func (s *dateStyle) parse(text string) (Moment, error) {
	if m, ok := parseISO(text); ok {
		return m, nil
	}
	if m := duration.FindStringSubmatch(text); m != nil {
		return Moment{Hours: float64(atoi(m[1])*3600+atoi(m[2])*60+atoi(m[3])) / 3600}, nil
	}
	clock := timeOfDay.FindStringSubmatch(text)
	if clock == nil {
		day, err := s.parseDay(text)
		return Moment{Date: day, Dated: true, DayOnly: true}, err
	}
	day, err := s.parseDay(strings.TrimSuffix(text, clock[0]))
	if err != nil {
		return Moment{}, err
	}
	hour, half := atoi(clock[1]), strings.ToUpper(clock[5])
	if hour > 24 || half != "" && hour > 12 {
		return Moment{}, errNotTime
	}
	if half != "" {
		if hour %= 12; half == "PM" {
			hour += 12
		}
	}
	nanos := atoi((strings.TrimLeft(clock[4], ".,") + "000000000")[:9])
	date := time.Date(day.Year(), day.Month(), day.Day(), hour, atoi(clock[2]), atoi(clock[3]), nanos, zone(clock[6]))
	return Moment{Date: date, Dated: true, Zoned: clock[6] != ""}, nil
}

// parseISO is the fast path, for the forms that programs write.
func parseISO(text string) (Moment, bool) {
	const toMinutes = len("2006-01-02 15:04")
	if len(text) < toMinutes || text[4] != '-' || text[10] != ' ' && text[10] != 'T' {
		return Moment{}, false
	}
	// Package time has a fast path of its own for RFC 3339, so complete the text to that.
	full := append(make([]byte, 0, 40), text...)
	full[10] = 'T'
	if len(text) == toMinutes {
		full = append(full, ":00"...)
	}
	zoned := strings.ContainsAny(text[toMinutes:], "Z+-")
	if !zoned {
		full = append(full, 'Z')
	}
	date, err := time.ParseInLocation(time.RFC3339, view(full), time.UTC)
	return Moment{Date: date, Dated: true, Zoned: zoned}, err == nil
}

func zone(text string) *time.Location {
	if text == "" || text[0] != '+' && text[0] != '-' {
		return time.UTC
	}
	seconds := atoi(text[1:3])*3600 + atoi(strings.TrimPrefix(text[3:], ":"))*60
	if text[0] == '-' {
		seconds = -seconds
	}
	return time.FixedZone("", seconds)
}

func (s *dateStyle) parseDay(text string) (time.Time, error) {
	m := numericDate.FindStringSubmatch(text)
	if m == nil || m[0] != text {
		return parseNamedMonth(text)
	}
	year, month, day := m[4], atoi(m[3]), atoi(m[1])
	switch {
	case len(m[1]) == 4:
		year, day = m[1], atoi(m[4])
	case m[2] != ".": // nobody who writes dots puts the month first
		s.note(day, month)
		if s.dayFirst && s.monthFirst {
			return time.Time{}, errors.New("in a file where some dates have the day first and others the month; write them as 2026-03-31")
		} else if !s.dayFirst && !s.monthFirst && day != month {
			return time.Time{}, errors.New("and no other date shows whether the day or the month comes first; write dates as 2026-03-31")
		} else if s.monthFirst {
			day, month = month, day
		}
	}
	if len(year) == 2 {
		year = "20" + year
	}
	date := time.Date(atoi(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if len(year) != 4 || date.Day() != day || int(date.Month()) != month {
		return time.Time{}, errNotTime
	}
	return date, nil
}

func parseNamedMonth(text string) (time.Time, error) {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,-", r) }), " ")
	for _, layout := range []string{"2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2 Jan 06"} {
		if date, err := time.Parse(layout, text); err == nil {
			return date, nil
		}
	}
	return time.Time{}, errNotTime
}

// atoi reads digits that a pattern has matched; an absent group is 0.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
