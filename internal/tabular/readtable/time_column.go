package readtable

import (
	"math"
	"slices"
	"strconv"
	"time"
)

// Some times have two readings, and only the rest of their column tells which is
// meant. Each such doubt is settled once for a column, at the first cell that bears
// on it, from that cell and the next ones.

// timeColumn is what has been settled of one column.
type timeColumn struct {
	clockUnit        clockUnit
	windows, utcDays verdict
	checkedForClock  bool // by hoursOrClock
}

// verdict is a yes or a no that is worked out when it is first needed.
type verdict struct{ known, yes bool }

func (v *verdict) settle(decide func() bool) bool {
	if !v.known {
		v.known, v.yes = true, decide()
	}
	return v.yes
}

// clockUnit is what a plain number means as a time of day.
type clockUnit uint8

const (
	clockHours    clockUnit = iota + 1 // 8.5 is 08:30
	clockDigits                        // 830 is 08:30, and 30 is 00:30
	clockPoint                         // 8.30 is 08:30
	clockFraction                      // 0.25 is 06:00, as a spreadsheet stores it
)

// timeOfDay reads a time cell, or a plain number in the unit of its column.
func (r *Reader) timeOfDay(column int) (time.Duration, bool) {
	if c := r.cell(column); c.inHours {
		return inHours(c.number), c.number >= 0 && c.number <= 24
	}
	x, ok := r.cell(column).clockNumber()
	if !ok {
		return 0, false
	}
	switch unit := r.clockUnit(column); {
	case x >= 100 || unit == clockDigits:
		return time.Duration(int(x)/100*60+int(x)%100) * time.Minute, x == math.Trunc(x) && int(x)%100 < 60
	case unit == clockFraction:
		return inHours(24 * x), x <= 1
	case unit == clockPoint:
		minutes, ok := minutesAfterPoint(x)
		return inHours(math.Trunc(x)) + time.Duration(minutes)*time.Minute, ok && x <= 24
	}
	return inHours(x), x <= 24
}

func inHours(x float64) time.Duration { return time.Duration(math.Round(x*3600)) * time.Second }

func minutesAfterPoint(x float64) (minutes int, ok bool) {
	hundredths := float64(100 * (x - math.Trunc(x)))
	return int(math.Round(hundredths)), hundredths < 59.5 && math.Abs(hundredths-math.Round(hundredths)) < 1e-6
}

// showMinutes tells 8.30 and 14.45 from 8.5 and 14.75. No decimals may pass 59, and
// some must be quarters of an hour, or else too many for that to be chance.
func showMinutes(numbers []float64) bool {
	const many = 10
	quarters, others := 0, 0
	for _, x := range numbers {
		switch minutes, ok := minutesAfterPoint(x); {
		case !ok:
			return false
		case minutes%25 == 0:
		case minutes%15 == 0:
			quarters++
		default:
			others++
		}
	}
	return quarters > 0 || others >= many
}

// clockNumber returns a plain number up to 2400. Padded digits such as 0030 leave
// no doubt, and are read as text.
func (c *cell) clockNumber() (x float64, ok bool) {
	if x, ok = c.number, c.isNumber && !c.inHours; !c.isNumber {
		r := readNumber(c.text)
		if x, ok = r.point, r.hasPoint; !ok {
			x, ok = r.comma, r.hasComma
		}
		padded := len(c.text) > 2 && c.text[0] == '0' && allDigits(view(c.text))
		ok = ok && !padded
	}
	return x, ok && x >= 0 && x <= 2400
}

func (r *Reader) clockUnit(column int) clockUnit {
	unit := &r.timeColumns[column].clockUnit
	if *unit != 0 {
		return *unit
	}
	var fractions, hours, digits int
	var small []float64
	for _, c := range r.sampled(column) {
		switch x, ok := c.clockNumber(); {
		case !ok || x == 0:
		case x < 1:
			fractions, small = fractions+1, append(small, x)
		case x <= 24:
			hours, small = hours+1, append(small, x)
		default:
			digits++
		}
	}
	switch {
	case fractions > hours+digits:
		*unit = clockFraction
		r.assume(column, "The numbers in %q are fractions of a day: 0.25 is 06:00.")
	case digits > hours:
		*unit = clockDigits
		r.assume(column, "The numbers in %q are hours and minutes: 830 is 08:30, and 30 is 00:30.")
	case showMinutes(small):
		*unit = clockPoint
		r.assume(column, "The numbers in %q have minutes after the point: 8.30 is 08:30.")
	default:
		*unit = clockHours
		r.assume(column, "The numbers up to 24 in %q are hours of the day: 8.5 is 08:30.")
	}
	return *unit
}

// holdsWindows tells whether 06:00-08:00 is a window, or a time with its offset from
// UTC. It is a window if another cell can only be one, or if all look more like one.
func (r *Reader) holdsWindows(column int) bool {
	return r.timeColumns[column].windows.settle(func() bool {
		likely := true
		for _, c := range r.sampled(column) {
			m, _ := r.dates.parse(view(c.text))
			if m.suffix == surelyWindow {
				return true
			}
			likely = likely && m.suffix != likelyOffset
		}
		if !likely {
			r.assume(column, "In %q, what follows the dash in a time such as 08:00-05:00 is its offset from UTC, and not the end of a window.")
		}
		return likely
	})
}

// holdsUTCDays reports whether a column holds dates that were stored as midnights in
// UTC, as pandas does in JSON. Another zone must not move those to the evening before.
// But midnight in UTC is also when a dock closes in Chicago. So if the cells name their
// zone, or are only one or two, the other columns must have nothing but midnights too.
func (r *Reader) holdsUTCDays(column int) bool {
	hasTime := func(m Moment) bool { return m.Zoned && !m.atUTCMidnight() || !m.AtMidnight() }
	return r.timeColumns[column].utcDays.settle(func() bool {
		dates := r.sampledDates(column)
		if slices.ContainsFunc(dates, hasTime) {
			return false
		}
		needsOthers := len(dates) <= 2 || mayBeTime(r.cell(column).text) // Unix time names no zone
		for other := range r.columns {
			if needsOthers && slices.ContainsFunc(r.sampledDates(other), hasTime) {
				r.assume(column, "Every time in %q is midnight in UTC, and --time-zone moves it to that zone's clock; if they are dates, write them without a time.")
				return false
			}
		}
		r.assume(column, "Every time in %q is midnight in UTC, so each is read as a date, which --time-zone does not move.")
		return true
	})
}

func (m Moment) inUTC() bool {
	_, offset := m.Date.Zone()
	return m.Zoned && offset == 0
}

func (m Moment) atUTCMidnight() bool { return m.inUTC() && m.AtMidnight() }

func (m Moment) atMidnightIn(zone *time.Location) bool {
	m.Date = m.Date.In(zone)
	return m.Zoned && m.AtMidnight()
}

// HoldsDates reports whether any of a column's sampled cells has a date. isDay tells which of its
// moments are dates without a time. A data frame stores those as midnights, and a database as the
// midnights of its users, which it exports in UTC. The column must hold nothing else.
func (r *Reader) HoldsDates(column int) (hasDates bool, isDay func(Moment) bool) {
	dates := r.sampledDates(column)
	all := func(test func(Moment) bool) bool {
		return len(dates) > 0 && !slices.ContainsFunc(dates, func(m Moment) bool { return !test(m) })
	}
	if all(Moment.AtMidnight) {
		return true, Moment.AtMidnight
	}
	if len(dates) > 2 && all(Moment.inUTC) {
		oneClock := all(func(m Moment) bool { return m.clock() == dates[0].clock() })
		for _, name := range []string{"ET", "CT", "MT", "PT"} {
			zone, _ := time.LoadLocation(usZones[name])
			isDay = func(m Moment) bool { return m.atMidnightIn(time.UTC) || m.atMidnightIn(zone) }
			// West of the Eastern zone, one clock time could also be a morning appointment that was wrongly marked as UTC.
			if all(isDay) && (name == "ET" || !oneClock) {
				return true, isDay
			}
		}
	}
	return len(dates) > 0, func(Moment) bool { return false }
}

// sampledDates returns the dates among a column's sampled cells, each in its own zone.
func (r *Reader) sampledDates(column int) (dates []Moment) {
	for _, c := range r.sampled(column) {
		text := view(c.bytes())
		m, err := r.dates.parse(text)
		if x, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && x >= leastDateNumber && !math.IsInf(x, 0) {
			m, err = r.dates.fromNumber(x), nil
		}
		if err == nil && m.Dated {
			dates = append(dates, m)
		}
	}
	return dates
}
