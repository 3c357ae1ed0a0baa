package replay

import (
	"fmt"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
)

// addTime stores a cell that holds hours or a date. A deadline that names only a
// day is the end of that day.
func (f *file) addTime(r *readtable.Reader, column int, deadline bool) readtable.Moment {
	m := r.Moment(column)
	if deadline && m.DayOnly {
		m.Date = m.Date.AddDate(0, 0, 1)
	}
	if f.styleRow == 0 {
		f.style, f.styleRow = m, r.Row()
	}
	if !sameStyle(m, f.style) {
		r.Reject(column, fmt.Sprintf("%s, like the first time in row %d", describe(f.style), f.styleRow))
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

func unixSeconds(t time.Time) float64 { return float64(t.UnixMilli()) / 1000 }

// startClock puts hour 0 of sorted tenders at the midnight before the first, so
// that waves of demand and price keep their time of day.
func (g *group) startClock() error {
	if g.style.Dated {
		year, month, day := g.earliest.Date()
		_, offset := g.earliest.Zone()
		g.hourZero = unixSeconds(time.Date(year, month, day, 0, 0, 0, 0, time.UTC)) - float64(offset)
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
	if f.style.Dated {
		x = (x - hourZero) / 3600
	}
	return engine.Hours(x)
}
