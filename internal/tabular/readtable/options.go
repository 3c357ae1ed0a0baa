package readtable

import (
	"strings"
	"time"

	"freightbid/internal/fault"
)

// Options say what a file may leave unsaid about its dates, and how to read it.
type Options struct {
	// TimeZone, unless nil, is the zone of dates that name none, and the one to
	// which the others are converted. Every date is then [Moment.Zoned].
	TimeZone *time.Location
	// DateOrder says how to read 3/2/2026. If it is "", the file's dates must show it.
	DateOrder DateOrder

	// EveryRow makes Next also return a closing line of totals, and rows of text or a
	// workbook with data only in other columns, for a caller that accounts for each row.
	EveryRow bool
	// MaxRows, unless 0, is a lower limit on the rows, for a caller that holds them all.
	MaxRows int
	// Name, unless "", is what errors call the file, as when it is a copy of a pipe.
	Name string
}

// DateOrder is the order of month, day and year in a date that ends in the year.
type DateOrder string

// The orders, as --date-order spells them.
const (
	MonthFirst DateOrder = "mdy"
	DayFirst   DateOrder = "dmy"
)

// ParseOptions reads the values of --time-zone and --date-order. Either may be "".
func ParseOptions(timeZone, dateOrder string) (Options, error) {
	o := Options{DateOrder: DateOrder(strings.ToLower(dateOrder))}
	if o.DateOrder != "" && o.DateOrder != MonthFirst && o.DateOrder != DayFirst {
		return Options{}, fault.Unknown("date order", dateOrder, []string{string(MonthFirst), string(DayFirst)})
	}
	if timeZone != "" {
		if o.TimeZone = findZone(timeZone); o.TimeZone == nil {
			return Options{}, fault.Inputf("unknown time zone %q, expected a name such as America/Chicago or UTC, or an offset such as -05:00", timeZone)
		}
	}
	return o, nil
}
