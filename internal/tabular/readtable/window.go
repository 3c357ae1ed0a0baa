package readtable

import (
	"math"
	"regexp"
	"slices"
	"time"
	"unicode"
)

// windowEnds splits "3/17/2026 08:00-16:00", "0800 to 1600" or "3/17/2026 - 3/18/2026".
var windowEnds = regexp.MustCompile(`^(?i)(?:(.+?)(?: - | to | ?[–—] ?)(.+)|(.+?) ?- ?(\d\d?(?::?\d\d)?(?: ?[ap]m?)?))$`)

// Window reads a cell that holds one moment, or the two ends of a window. If from is
// dated, a time of day alone is the first such time from then on. So is the end of a
// window from its start: 22:00-02:00 ends on the next day.
func (r *Reader) Window(column int, from Moment) (opens, closes Moment, twoEnds bool) {
	c := r.cell(column)
	if clock, ok := c.timeOfDay(); ok && from.Dated {
		return from.next(clock), Moment{}, false
	}
	if m, ok := r.clockFrom(from, view(c.text)); ok {
		return m, Moment{}, false
	}
	failedBefore := r.err != nil
	if opens = r.Moment(column); r.err == nil || failedBefore {
		return opens.orItsClockFrom(from), Moment{}, false
	}
	ends := windowEnds.FindStringSubmatch(string(r.cell(column).text))
	if ends == nil {
		return opens, Moment{}, false
	}
	opens, okOpens := r.windowEnd(from, ends[1]+ends[3])
	closes, okCloses := r.windowEnd(opens, ends[2]+ends[4])
	if !okOpens || !okCloses {
		return Moment{}, Moment{}, false
	}
	r.err = nil
	if _, isClock := r.clockFrom(opens, ends[2]+ends[4]); isClock && opens.DayOnly {
		return closes, Moment{}, false // "3/17/2026 - 08:00" is one time
	}
	return opens, closes, true
}

func (r *Reader) windowEnd(from Moment, text string) (Moment, bool) {
	if m, ok := r.clockFrom(from, text); ok {
		return m, true
	}
	m, err := r.dates.parse(text)
	return r.dates.inZone(m), err == nil && m.Dated
}

// timeOfDay reads a stored number: the hours of a time cell, or a float such as 830.0.
func (c *cell) timeOfDay() (time.Duration, bool) {
	switch x := c.number; {
	case !c.isNumber || !(x >= 0 && x <= 2400):
	case x <= 24:
		return time.Duration(math.Round(x*3600)) * time.Second, true
	case x == math.Trunc(x) && int(x)%100 < 60:
		return time.Duration(int(x)/100*60+int(x)%100) * time.Minute, true
	}
	return 0, false
}

// clockFrom reads text that is only a time of day, perhaps with the name of its zone.
func (r *Reader) clockFrom(from Moment, text string) (Moment, bool) {
	if !from.Dated {
		return Moment{}, false
	}
	clock, rest, ok := cutClock(text)
	if !ok || rest == "" || rest == ".0" {
		return from.next(clock.sinceMidnight), ok
	}
	if !unicode.IsLetter(rune(rest[0])) || r.dates.zone(rest) == nil {
		return Moment{}, false
	}
	if !from.Zoned || from.AtMidnight() {
		from.Date = onClock(from.Date, r.dates.zone(rest))
	}
	from.Date, from.Zoned = from.Date.In(r.dates.zone(rest)), true
	return r.dates.inZone(from.next(clock.sinceMidnight)), true
}

// next returns the first moment from m on at which the clock shows a time.
func (m Moment) next(clock time.Duration) Moment {
	year, month, day := m.Date.Date()
	date := time.Date(year, month, day, 0, 0, int(clock/time.Second), 0, m.Date.Location())
	if date.Before(m.Date) {
		date = date.AddDate(0, 0, 1)
	}
	return Moment{Date: date, Dated: true, Zoned: m.Zoned}
}

// orItsClockFrom undoes the date that databases give a time of day, such as 1899-12-30 or 1970-01-01.
func (m Moment) orItsClockFrom(from Moment) Moment {
	if !from.Dated || !m.Dated || m.Date.Year() > 1970 {
		return m
	}
	hour, minute, second := m.Date.Clock()
	return from.next(time.Duration(hour*3600+minute*60+second) * time.Second)
}

// HoldsOnlyDays reports whether a column's dates are all at midnight, in this row and
// those read ahead. A data frame stores dates without times so.
func (r *Reader) HoldsOnlyDays(column int) bool {
	at, days := r.position[column], 0
	for _, row := range slices.Concat([]row{r.row}, r.ahead) {
		if at < 0 || at >= len(row.cells) {
			continue
		}
		if m, err := r.dates.parse(view(row.cells[at].text)); err == nil && m.Dated {
			if days++; !m.AtMidnight() {
				return false
			}
		}
	}
	return days > 0
}
