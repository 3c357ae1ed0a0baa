package readtable

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Moment is a point in time, given either in hours or by the calendar.
type Moment struct {
	Hours     float64   // unless Dated
	Date      time.Time // if Dated; in UTC unless Zoned
	Dated     bool
	Zoned     bool // the cell or [Options] states its time zone
	DayOnly   bool // the cell has no time of day, and Date is the day's start
	ClockOnly bool // the cell has no date, and Date follows the moment given to [Reader.Window]

	suffix suffix
}

// AtMidnight reports whether m is the start of a day. A data frame stores a date
// without a time so, and a column that holds nothing else is one of such dates.
func (m Moment) AtMidnight() bool { return m.Dated && m.clock() == 0 && m.Date.Nanosecond() == 0 }

// Moment reads a number of hours, such as 8.5 or 8:30, or a date with or
// without a time of day.
func (r *Reader) Moment(column int) Moment {
	m, err := r.moment(column)
	if errors.Is(err, errDateOrder) {
		r.sampleUntil(func() bool { return r.dates.dayFirst || r.dates.monthFirst })
		m, err = r.moment(column)
	}
	switch {
	case m.suffix != noDoubt && (r.holdsWindows(column) || m.suffix == surelyWindow):
		r.failCell(column, errWindow)
	case err != nil:
		r.failCell(column, err)
	case r.dates.TimeZone != nil && m.Zoned && r.holdsUTCDays(column) && m.atUTCMidnight():
		m.Zoned = false
	}
	if m.Dated && r.dates.DateOrder == "" && r.dates.dayFirst && mayStartWithYear(view(r.cell(column).text)) {
		r.assume(column, "Dates such as 26-03-17 in %q have the day first and the year last; if not, write the year in full.")
	}
	return r.dates.inZone(m)
}

// Hours reads a duration, such as 2.5 or 2:30.
func (r *Reader) Hours(column int) float64 {
	if text := r.cell(column).text; mayBeTime(text) {
		if hours, ok := parseDuration(view(text)); ok {
			return hours
		}
	}
	return r.Float(column)
}

func (r *Reader) moment(column int) (Moment, error) {
	text := r.cell(column).text
	if mayBeTime(text) {
		m, err := r.dates.parse(view(text))
		if !errors.Is(err, errNotTime) {
			return m, err
		}
		if n := readNumber(text); !n.hasPoint && !n.hasComma {
			return m, err
		}
	}
	x := r.Float(column)
	if x >= leastDateNumber {
		return r.dates.fromNumber(x), nil
	}
	return r.hoursOrClock(column, x)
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

// hoursOrClock reads 0830 as 8:30 and 1430 as 14:30 in a file whose first column of
// such numbers is plainly a clock. Elsewhere they are hours.
func (r *Reader) hoursOrClock(column int, x float64) (Moment, error) {
	asClock, checked := r.hoursAsClock.settle(func() bool { return r.looksLikeClock(column) }), &r.timeColumns[column].checkedForClock
	if !asClock && !*checked && r.looksLikeClock(column) {
		return Moment{}, errors.New("in a column that could hold hours or times of day such as 0830; write hours without leading zeros, or times as 8:30")
	}
	*checked = true
	switch text := view(r.cell(column).text); {
	case !asClock:
		return Moment{Hours: x}, nil
	case isClockDigits(text):
		return Moment{Hours: float64(atoi(text[:2])*60+atoi(text[2:])) / 60}, nil
	}
	return Moment{}, errors.New("expected hours and minutes in four digits, like the file's other times")
}

// looksLikeClock reports whether all the sampled cells of a column are four digits
// that a clock can show, and one is between 0100 and 0959.
func (r *Reader) looksLikeClock(column int) bool {
	morning := false
	for _, c := range r.sampled(column) {
		text := view(c.text)
		if !isClockDigits(text) {
			return false
		}
		morning = morning || text[0] == '0' && text[1] != '0'
	}
	return morning
}

func isClockDigits(text string) bool { return len(text) == 4 && allDigits(text) && text[2] < '6' }

// leastDateNumber is 20260331's kind of date in the year 1900, and far above any
// number of hours.
const leastDateNumber = 1900_01_01

// fromNumber reads 20260331, 202603310830 or 20260331083000, or Unix time from 1979
// to 2128 in seconds or their thousandths, millionths or billionths. The ranges do
// not overlap. Any other number is hours, for the caller to refuse.
func (s *dateStyle) fromNumber(x float64) Moment {
	const earliest, latest = 3e8, 5e9
	for _, perSecond := range []float64{1, 1e3, 1e6, 1e9} {
		if seconds := x / perSecond; seconds >= earliest && seconds < latest {
			return Moment{Date: time.UnixMilli(int64(math.Round(seconds * 1000))).UTC(), Dated: true, Zoned: true}
		}
	}
	digits := strconv.FormatFloat(x, 'f', -1, 64)
	if m, err := s.parse(digits[:8] + " " + digits[8:]); err == nil && slices.Contains([]int{8, 12, 14}, len(digits)) {
		return m
	}
	return Moment{Hours: x}
}

// duration also has the form in which pandas prints one.
var duration = regexp.MustCompile(`^(?:(\d{1,5}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?$`)

// isoDuration is how pandas and polars write one in JSON. Its groups are those of duration.
var isoDuration = regexp.MustCompile(`^P(?:(\d{1,5})D)?T?(?:(\d{1,6})H)?(?:(\d{1,8})M)?(?:(\d{1,10}(?:\.\d{1,9})?)S)?$`)

func parseDuration(text string) (hours float64, ok bool) {
	m := duration.FindStringSubmatch(text)
	if m == nil && (strings.Contains(text, "T") || strings.HasSuffix(text, "D")) && !strings.HasSuffix(text, "T") { // P1M is a month
		m = isoDuration.FindStringSubmatch(text)
	}
	if m == nil {
		return 0, false
	}
	seconds, _ := strconv.ParseFloat(m[4], 64) // 0 if absent
	return (float64(atoi(m[1])*secondsPerDay+atoi(m[2])*3600+atoi(m[3])*60) + seconds) / 3600, true
}

// atoi reads digits that a pattern has matched; an absent group is 0.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
