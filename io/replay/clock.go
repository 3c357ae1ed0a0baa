package replay

import (
	"fmt"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
	"freightbid/soa"
)

// addTime stores a cell that holds hours or a date. A deadline that names only a
// day is the end of that day.
func (f *file) addTime(r *readtable.Reader, column int, deadline bool) readtable.Moment {
	m := r.Moment(column)
	if m.AtMidnight() && !m.DayOnly {
		f.midnights[column]++
	}
	if deadline && m.DayOnly {
		m.Date, f.hasDayEnds[column] = m.Date.AddDate(0, 0, 1), true
	}
	if f.firstTimeRow == 0 {
		f.firstTime, f.firstTimeRow = m, r.Row()
	}
	if !sameStyle(m, f.firstTime) {
		r.Reject(column, fmt.Sprintf("%s, like the first time in %s%s", describe(f.firstTime), f.places.Of(f.firstTimeRow), zoneAdvice(m, f.firstTime)))
	}
	if m.Dated {
		f.values[column].add(unixSeconds(m.Date))
	} else {
		f.values[column].add(m.Hours)
	}
	return m
}

func sameStyle(a, b readtable.Moment) bool { return a.Dated == b.Dated && a.Zoned == b.Zoned }

func describe(m readtable.Moment) string {
	switch {
	case m.Zoned:
		return "a date with an offset from UTC"
	case m.Dated:
		return "a date without an offset from UTC"
	}
	return "a number of hours"
}

func zoneAdvice(a, b readtable.Moment) string {
	if a.Dated && b.Dated {
		return "; --time-zone gives a zone to the dates that lack one"
	}
	return ""
}

func unixSeconds(t time.Time) float64 { return float64(t.UnixMilli()) / 1000 }

func midnight(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, t.Location())
}

// date returns a stored date, in the zone of the file's first.
func (f *file) date(column int, row int32) time.Time {
	return time.UnixMilli(int64(f.values[column].at(row) * 1000)).In(f.firstTime.Date.Location())
}

// restoreDays moves a column of deadlines to the ends of their days, if it holds
// dates that a data frame or a database has given the time 00:00. The sign is that
// every one is midnight. One or two may be so by chance, and then the window's
// opening must show it too.
func (f *file) restoreDays(opening, deadline int) (restored bool) {
	if f.midnights[deadline] < f.rowCount || f.rowCount <= 2 && f.midnights[opening] < f.rowCount {
		return false
	}
	var ends numbers
	for row := range int32(f.rowCount) {
		ends.add(unixSeconds(f.date(deadline, row).AddDate(0, 0, 1)))
	}
	f.values[deadline], f.hasDayEnds[deadline] = ends, true
	return true
}

// startClock puts hour 0 of sorted tenders at the midnight before the first, so
// that waves of demand and price keep their time of day.
func (g *group) startClock() error {
	if g.firstTime.Dated {
		g.hourZero = unixSeconds(midnight(g.earliest))
		return nil
	}
	// A spreadsheet's day counts for the years 2000 to 2099. As hours, they would
	// squeeze each day of the log into one hour.
	const firstDay, lastDay = 36_526, 73_050
	if first := g.values[hour].at(g.rows[0]); first >= firstDay && first <= lastDay {
		return g.errorAt(g.rows[0], fault.Inputf("the earliest hour is %v, which looks like a spreadsheet's count of days; "+
			"format the times as dates, or count hours from the start of the log", first))
	}
	return nil
}

// hours returns a stored time on a clock that starts at hourZero.
func (f *file) hours(column int, row int32, hourZero float64) engine.Hours {
	x := f.values[column].at(row)
	if f.firstTime.Dated {
		x = (x - hourZero) / 3600
	}
	return engine.Hours(x)
}

// checkDates refuses in the user's terms what the engine would refuse in hours.
func (g *group) checkDates(row int32) error {
	if !g.firstTime.Dated {
		return nil
	}
	for column := hour; column <= deliveryLatest; column++ {
		if h := g.hours(column, row, g.hourZero); h < -soa.MaxDuration || h > soa.MaxHour {
			return g.farDate(column, row)
		}
	}
	for _, opening := range []int{pickupEarliest, deliveryEarliest} {
		if closing := opening + 1; g.values[closing].at(row) < g.values[opening].at(row) {
			return fmt.Errorf("the window closes before it opens: %s is %s and %s %s", g.columns[closing].Name,
				g.date(closing, row).Format(time.DateTime), g.columns[opening].Name, g.date(opening, row).Format(time.DateTime))
		}
	}
	return nil
}

func (g *group) farDate(column int, row int32) error {
	date := g.date(column, row)
	if g.hasDayEnds[column] {
		date = date.Add(-time.Millisecond) // the end of a day belongs to that day
	}
	return fmt.Errorf("%s is %s, too far from the first tender, on %s in %s; if either stands for no date, give a real one",
		g.columns[column].Name, date.Format(time.DateOnly), g.earliest.Format(time.DateOnly), g.place(g.rows[0]))
}
