package readtable

import (
	"regexp"
	"strings"
	"time"
	"unicode"
)

// windowEnds splits "3/17/2026 08:00-16:00", "0800 to 1600" or "3/17/2026 - 3/18/2026".
var windowEnds = regexp.MustCompile(`^(?i)(?:(.+?)(?: - | to | ?[–—] ?)(.+)|(.+?) ?- ?(\d\d?(?::?\d\d)?(?: ?[ap]m?)?))$`)

// Window reads a cell that holds one moment, or the two ends of a window. If from is
// dated, a time of day alone is the first such time from then on. So is the end of a
// window from its start: 22:00-02:00 ends on the next day.
func (r *Reader) Window(column int, from Moment) (opens, closes Moment, twoEnds bool) {
	if from.Dated {
		if clock, ok := r.timeOfDay(column); ok {
			return from.next(clock), Moment{}, false
		}
	}
	if m, ok := r.clockFrom(from, view(r.cell(column).text)); ok {
		return m, Moment{}, false
	}
	failedBefore := r.err != nil
	if opens = r.Moment(column); r.err == nil || failedBefore {
		if from.Dated && !opens.Dated {
			if hours, ok := parseDuration(view(r.cell(column).text)); ok && hours <= 24 { // as pandas prints a time
				return from.next(inHours(hours)), Moment{}, false
			}
			r.Reject(column, "a time of day such as 8:30 to go with its date")
		}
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
	if inAfternoon(opens, closes, ends[2]+ends[4]) {
		closes = opens.next(closes.clock() + 12*time.Hour)
		r.assume(column, "A window such as 8:00-3:00 in %q ends in the afternoon.")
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

// inAfternoon reports the end of 8:00-3:00, which on a 24-hour clock would be 03:00.
func inAfternoon(opens, closes Moment, end string) bool {
	clock, _, _ := cutClock(end)
	return closes.ClockOnly && !clock.hasHalf && strings.IndexByte(end, ':') == 1 && end[0] != '0' &&
		opens.Date.Hour() <= 12 && closes.Date.Sub(opens.Date) > 12*time.Hour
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
	return Moment{Date: date, Dated: true, Zoned: m.Zoned, ClockOnly: true}
}

// orItsClockFrom undoes the date that databases give a time of day, such as 1899-12-30 or 1970-01-01.
func (m Moment) orItsClockFrom(from Moment) Moment {
	if !from.Dated || !m.Dated || m.Date.Year() > 1970 {
		return m
	}
	return from.next(m.clock())
}

func (m Moment) clock() time.Duration {
	hour, minute, second := m.Date.Clock()
	return time.Duration(hour*3600+minute*60+second) * time.Second
}
