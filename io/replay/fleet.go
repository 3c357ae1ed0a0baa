package replay

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/timetable"
	"freightbid/internal/tabular/readtable"
	"freightbid/soa"
)

const (
	home = commonColumns + iota
	available
	driveUsed
	dutyUsed
	sinceBreak
	sinceRestart
	truckCount
)

func fleetColumns() []readtable.Column {
	columns := []readtable.Column{
		home:         {Name: "state", Aliases: []string{"market", "location", "zip", "zip_code", "city"}},
		available:    {Name: "available_time", Optional: true},
		driveUsed:    {Name: "drive_used_hours", Optional: true},
		dutyUsed:     {Name: "duty_used_hours", Optional: true},
		sinceBreak:   {Name: "drive_since_break_hours", Optional: true},
		sinceRestart: {Name: "duty_since_restart_hours", Optional: true},
		truckCount:   {Name: "count", Aliases: []string{"trucks"}, Optional: true},
	}
	copy(columns, common("truck_id"))
	return columns
}

func readFleet(ctx context.Context, path string, log calendar, places *placeList) (*file, error) {
	total := 0
	f, err := readFile(ctx, path, log.options, fleetColumns(), func(r *readtable.Reader, g *group) {
		if r.Has(truckCount) {
			if total += g.repeatLastRow(r); total > maxRows {
				r.Failf("more than the limit of %d trucks in a file", maxRows)
			}
		}
		if len(g.rows) > soa.MaxTrucks {
			r.Failf("more than the limit of %d trucks", soa.MaxTrucks)
		}
		g.values[home].add(places.read(r, home, true))
		g.addClocks(r)
		if r.Missing(available) {
			g.values[available].add(math.NaN())
			return
		}
		switch m := g.addTime(r, available, false); {
		case !m.Dated:
		case !log.start.Dated:
			r.Reject(available, "a number of hours; a date needs a tender log with dates, or one in the folder that fbb import made of such a log")
		case !sameStyle(m, log.start):
			r.Reject(available, describe(log.start)+", as in "+log.path+zoneAdvice(m, log.start))
		}
	})
	if err != nil {
		return nil, err
	}
	for _, key := range f.keys {
		if len(f.groups[key].rows) == 0 {
			return nil, fault.Inputf("%s: the counts of a fleet add up to 0, expected at least one truck", path)
		}
		f.groups[key].dropCopies()
	}
	for _, r := range []repeats{f.copies, f.sharedIDs} {
		if r.count > 0 {
			return nil, f.errorAt(r.first, fmt.Errorf("truck_id %q is already in %s", f.ids.at(r.first), f.place(r.original)))
		}
	}
	return f, nil
}

// repeatLastRow lists the row just read once for each truck that it counts, and
// returns how many those are.
func (g *group) repeatLastRow(r *readtable.Reader) int {
	if r.Has(idColumn) {
		r.Failf("has both %s, which names one truck, and %s, which counts several; remove one of the columns",
			r.Header(idColumn), r.Header(truckCount))
		return 0
	}
	n := r.Int(truckCount)
	if n < 0 || n > soa.MaxTrucks {
		r.Reject(truckCount, fmt.Sprintf("0 to %d trucks", soa.MaxTrucks))
		return 0
	}
	last := len(g.rows) - 1
	g.rows = append(g.rows[:last], slices.Repeat(g.rows[last:], int(n))...)
	return int(n)
}

func (f *file) addClocks(r *readtable.Reader) {
	drive, unbroken := clockUsed(r, driveUsed, soa.DriveLimit), clockUsed(r, sinceBreak, soa.BreakAfter)
	if unbroken > drive && !r.Missing(driveUsed) {
		r.Reject(sinceBreak, fmt.Sprintf("at most the %v of %s, since a rest is also a break", drive, r.Header(driveUsed)))
	}
	f.values[driveUsed].add(drive)
	f.values[dutyUsed].add(clockUsed(r, dutyUsed, soa.DutyLimit))
	f.values[sinceBreak].add(unbroken)
	f.values[sinceRestart].add(clockUsed(r, sinceRestart, soa.WeekLimit))
}

// clockUsed reads a clock, which may be past its limit: the driver must then rest. Far
// past it, the number is in another unit.
func clockUsed(r *readtable.Reader, column int, limit engine.Hours) float64 {
	if r.Missing(column) {
		return 0
	}
	hours := r.Hours(column) // logbooks write 8:30
	if most := 10 * limit; hours < 0 || hours > float64(most) {
		r.Reject(column, fmt.Sprintf("0 to %v hours", most))
	}
	return hours
}

func (r *Replay) trucks(g, tenders *group, mode engine.Mode) ([]engine.Truck, error) {
	start := r.calendar.start.Date
	if tenders != nil && tenders.firstTime.Dated {
		start = midnight(tenders.earliest)
	}
	trucks := make([]engine.Truck, len(g.rows))
	for i, row := range g.rows {
		free := max(g.hours(available, row, unixSeconds(start)), -soa.Restart) // more time off restores nothing more
		switch {
		case math.IsNaN(float64(free)):
			free = 0
		case free > soa.MaxHour && g.firstTime.Dated:
			return nil, g.errorAt(row, fmt.Errorf("available_time is %s, too far from the log's first day, %s; if either stands for no date, give a real one",
				g.date(available, row).Format(time.DateOnly), start.Format(time.DateOnly)))
		case free > soa.MaxHour:
			return nil, g.errorAt(row, fmt.Errorf("available_time is hour %v, expected at most %.0f", free, soa.MaxHour))
		}
		used := func(column int) engine.Hours { return engine.Hours(g.values[column].at(row)) }
		trucks[i] = engine.Truck{
			ID: int32(i), Market: r.markets[int(g.values[home].at(row))], Free: free,
			Drive: used(driveUsed), Duty: used(dutyUsed), SinceBreak: used(sinceBreak), Week: used(sinceRestart),
		}
		if t := &trucks[i]; mode == engine.Native {
			for _, h := range [...]*engine.Hours{&t.Free, &t.Drive, &t.Duty, &t.SinceBreak, &t.Week} {
				*h = timetable.Start(*h, soa.TicksPerHour)
			}
		}
	}
	return trucks, nil
}

// restsBeforeLog reports whether some truck with hours on a clock is free before hour 0.
func (r *Replay) restsBeforeLog() bool {
	f := r.fleet
	return f != nil && f.count(func(row int32) bool {
		used := f.values[driveUsed].at(row) + f.values[dutyUsed].at(row) + f.values[sinceBreak].at(row) + f.values[sinceRestart].at(row)
		return used > 0 && f.hours(available, row, unixSeconds(r.calendar.start.Date)) < 0
	}).count > 0
}
