package readtable

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

// dateStyle parses dates, and records whether a file writes the day or the month first.
type dateStyle struct {
	Options
	dayFirst, monthFirst bool                      // as some date has shown
	local                *time.Location            // see [Reader.SetLocalZone]
	zones                map[string]*time.Location // that cells have named
}

func newDateStyle(options Options) dateStyle {
	return dateStyle{Options: options, zones: map[string]*time.Location{}}
}

var (
	errNotTime        = errors.New("expected hours, such as 8.5, or a date and time, such as 2026-03-31 08:30")
	errWindow         = errors.New("which looks like a window; give its start and its end in separate columns")
	errMixedDateOrder = errors.New("in a file where some dates have the day first and others the month; write them as 2026-03-31")
	errDateOrder      = errors.New("and no other date shows whether the day or the month comes first; give --date-order mdy or dmy")
)

func (s *dateStyle) sample(text string) {
	if d, rest, ok := cutNumericDate(text); ok && len(d.first) <= 2 && d.separator != '.' && (rest == "" || rest[0] != d.separator) {
		s.noteOrder(atoi(d.first), atoi(d.second))
	}
}

func (s *dateStyle) noteOrder(first, second int) {
	s.dayFirst = s.dayFirst || first > 12 && first <= 31 && second <= 12
	s.monthFirst = s.monthFirst || second > 12 && second <= 31 && first <= 12
}

// inZone applies the time zone of the options.
func (s *dateStyle) inZone(m Moment) Moment {
	switch {
	case s.local != nil && m.Dated && !m.Zoned:
		m.Date, m.Zoned = onClock(m.Date, s.local), true
	case s.TimeZone == nil || s.local != nil || !m.Dated:
	case m.Zoned:
		m.Date = m.Date.In(s.TimeZone)
	default:
		m.Date, m.Zoned = onClock(m.Date, s.TimeZone), true
	}
	return m
}

func (s *dateStyle) parse(text string) (Moment, error) {
	if m, ok := parseISO(text); ok {
		return m, nil
	}
	if !isASCII([]byte(text)) || strings.Contains(text, "  ") {
		text = strings.Join(strings.Fields(decode([]byte(text))), " ") // browsers put a narrow space before AM
	}
	day, rest, err := s.cutDay(text)
	if errors.Is(err, errNotTime) {
		return parseUndated(text)
	} else if err != nil || rest == "" || IsAnyTime(strings.Trim(rest, " ,@-()")) {
		return Moment{Date: day, Dated: true, DayOnly: true}, err
	}
	clock, zoneName, ok := cutClock(strings.TrimPrefix(strings.TrimLeft(rest, "Tt ,@"), "at "))
	if !ok || rest[0]-'0' <= 9 {
		return Moment{}, errNotTime
	}
	m := Moment{Date: day.Add(clock.sinceMidnight), Dated: true}
	if zoneName == "" {
		return m, nil
	}
	zone := s.zone(zoneName)
	if m.suffix = clock.judge(zoneName, zone != nil, strings.IndexAny(text, "-/.") == len("2026")); m.suffix == surelyWindow {
		return m, errWindow
	} else if zone == nil {
		return Moment{}, fmt.Errorf("whose time zone %s is not known; write an offset such as -05:00, or a US zone such as CDT", quote(zoneName))
	}
	if rest[0] == 'T' {
		m.suffix = noDoubt // only programs write that
	}
	m.Date, m.Zoned = onClock(m.Date, zone), true
	return m, nil
}

// IsAnyTime reports whether text beside a date says that the whole day will do.
func IsAnyTime(text string) bool {
	return slices.ContainsFunc([]string{"FCFS", "any", "anytime", "any time", "open", "TBD", "ASAP", "24/7", "24 hrs"},
		func(word string) bool { return strings.EqualFold(text, word) })
}

// parseUndated reads a duration, or a time of day such as 8:30 PM, as hours.
func parseUndated(text string) (Moment, error) {
	if hours, ok := parseDuration(text); ok {
		return Moment{Hours: hours}, nil
	}
	if clock, rest, ok := cutClock(text); ok && rest == "" && clock.hasHalf {
		return Moment{Hours: clock.sinceMidnight.Seconds() / 3600}, nil
	}
	return Moment{}, errNotTime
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

// zone reads what follows a time of day. An offset decides, if a name follows it, as
// in "-05:00[America/Chicago]" or "-0500 CDT".
func (s *dateStyle) zone(text string) *time.Location {
	zone, known := s.zones[text]
	if known {
		return zone
	}
	name := strings.Trim(text, "()[]")
	if zone = findZone(name); zone == nil {
		if end := strings.IndexAny(name, " [("); end > 0 && strings.ContainsAny(name[:end], "+-Z") {
			zone = findZone(name[:end])
		}
	}
	if len(s.zones) < maxRemembered {
		s.zones[strings.Clone(text)] = zone
	}
	return zone
}

// cutDay reads the date at the start of text.
func (s *dateStyle) cutDay(text string) (day time.Time, rest string, err error) {
	if text != "" && text[0] > '9' {
		text = text[len(weekday.FindString(text)):]
	}
	if d, rest, ok := cutNumericDate(text); ok {
		day, err = s.resolve(d)
		return day, rest, err
	}
	if digits, rest := cutDigits(text); len(digits) == len("20260331") {
		day, err = calendarDay(digits[:4], atoi(digits[4:6]), atoi(digits[6:]))
		return day, rest, err
	}
	m := namedMonthDate.FindStringSubmatch(text)
	if m == nil {
		return time.Time{}, "", errNotTime
	}
	day, err = calendarDay(m[5], monthNumber(m[2]+m[3]), atoi(m[1]+m[4]))
	return day, text[len(m[0]):], err
}

var (
	weekday        = regexp.MustCompile(`^(?i)(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? `)
	namedMonthDate = regexp.MustCompile(`^(?i)(?:(\d\d?)[- ]?([a-z]{3,9})\.?|([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?\b)[-, ]*(\d{4}|\d\d)`)
)

// monthNumber returns 0 for what is not an English month or its beginning.
func monthNumber(name string) int {
	for month := time.January; month <= time.December; month++ {
		if full := month.String(); len(name) <= len(full) && strings.EqualFold(name, full[:len(name)]) {
			return int(month)
		}
	}
	return 0
}

// numericDate is the three numbers of 2026-03-31, 3/31/26 or 31.03.2026.
type numericDate struct {
	first, second, third string
	separator            byte
}

func cutNumericDate(text string) (d numericDate, rest string, ok bool) {
	d.first, rest = cutDigits(text)
	if d.first == "" || rest == "" || rest[0] != '-' && rest[0] != '/' && rest[0] != '.' {
		return d, "", false
	}
	d.separator = rest[0]
	if d.second, rest = cutDigits(rest[1:]); d.second == "" || len(d.second) > 2 || rest == "" || rest[0] != d.separator {
		return d, "", false
	}
	d.third, rest = cutDigits(rest[1:])
	if len(d.first) == 4 {
		return d, rest, len(d.third) == 1 || len(d.third) == 2
	}
	return d, rest, len(d.first) <= 2 && (len(d.third) == 2 || len(d.third) == 4)
}

// mayStartWithYear reports a date such as 26-03-17.
func mayStartWithYear(text string) bool {
	d, _, ok := cutNumericDate(text)
	return ok && d.separator == '-' && len(d.first) == 2 && len(d.third) == 2
}

func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}

func (s *dateStyle) resolve(d numericDate) (time.Time, error) {
	first, second := atoi(d.first), atoi(d.second)
	if len(d.first) == 4 {
		return calendarDay(d.first, second, atoi(d.third))
	}
	order := s.DateOrder
	switch {
	case order == MonthFirst && first > 12, order == DayFirst && second > 12:
		return time.Time{}, fmt.Errorf("which is no date under --date-order %s", order)
	case order != "":
	case d.separator == '.' && second > 12:
		return time.Time{}, errors.New("but dates with dots are read with the day first; give --date-order mdy")
	case d.separator == '.':
		order = DayFirst
	default:
		s.noteOrder(first, second)
		if s.dayFirst && s.monthFirst {
			return time.Time{}, errMixedDateOrder
		} else if !s.dayFirst && !s.monthFirst && first != second && max(first, second) <= 12 {
			return time.Time{}, errDateOrder
		} else if s.monthFirst {
			order = MonthFirst
		}
	}
	if order == MonthFirst {
		return calendarDay(d.third, first, second)
	}
	return calendarDay(d.third, second, first)
}

func calendarDay(digits string, month, day int) (time.Time, error) {
	year := atoi(digits)
	if len(digits) == 2 {
		year += 2000
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day || int(date.Month()) != month {
		return time.Time{}, errNotTime
	}
	return date, nil
}
