package replay

import (
	"context"
	"fmt"
	"math"
	"slices"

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

// maxFileTrucks is for all of a file's cells, as if each truck had a row.
const maxFileTrucks = 100_000_000

func fleetColumns() []readtable.Column {
	columns := []readtable.Column{
		home:         {Name: "state", Aliases: []string{"market"}},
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

// readFleet takes the tenders, which may be nil, for their calendar.
func readFleet(ctx context.Context, path string, options readtable.Options, markets *markets, tenders *file) (*file, error) {
	total := 0
	f, err := readFile(ctx, path, options, fleetColumns(), func(r *readtable.Reader, g *group) {
		if r.Has(truckCount) {
			if total += g.repeatLastRow(r); total > maxFileTrucks {
				r.Failf("more than the limit of %d trucks in a file", maxFileTrucks)
			}
		}
		if len(g.rows) > soa.MaxTrucks {
			r.Failf("more than the limit of %d trucks", soa.MaxTrucks)
		}
		g.values[home].add(markets.read(r, home, true))
		g.addClocks(r)
		if r.Missing(available) {
			g.values[available].add(math.NaN())
			return
		}
		switch m := g.addTime(r, available, false); {
		case !m.Dated:
		case tenders == nil || !tenders.firstTime.Dated:
			r.Reject(available, "a number of hours; a date needs a tender log with dates, which sets hour 0")
		case !sameStyle(m, tenders.firstTime):
			r.Reject(available, describe(tenders.firstTime)+", as in "+tenders.path+zoneAdvice(m, tenders.firstTime))
		}
	})
	if err != nil {
		return nil, err
	}
	for _, key := range f.keys {
		if len(f.groups[key].rows) == 0 {
			return nil, fault.Inputf("%s: the counts of a fleet add up to 0, expected at least one truck", path)
		}
		if err := f.groups[key].checkDistinctIDs(); err != nil {
			return nil, err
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

// HasLegalClocks reports whether the fleet gives some truck hours since a break or a
// restart, which only [engine.FMCSA] counts.
func (r *Replay) HasLegalClocks() bool {
	f := r.fleet
	return f != nil && f.count(func(row int32) bool { return f.values[sinceBreak].at(row)+f.values[sinceRestart].at(row) > 0 }).count > 0
}

func clockUsed(r *readtable.Reader, column int, limit engine.Hours) float64 {
	if r.Missing(column) {
		return 0
	}
	hours := r.Hours(column) // logbooks write 8:30
	if hours < 0 || hours > float64(limit) {
		r.Reject(column, fmt.Sprintf("0 to %v hours", limit))
	}
	return hours
}

func (g *group) checkDistinctIDs() error {
	rowOf := map[string]int32{}
	for i, row := range g.rows {
		id := g.id(i)
		if first, repeated := rowOf[id]; repeated && id != "" {
			return g.errorAt(row, fmt.Errorf("truck_id %q is already in %s", id, g.place(first)))
		}
		rowOf[id] = row
	}
	return nil
}

func (r *Replay) trucks(g, tenders *group, mode engine.Mode) ([]engine.Truck, error) {
	hourZero := 0.0
	if tenders != nil {
		hourZero = tenders.hourZero
	}
	trucks := make([]engine.Truck, len(g.rows))
	for i, row := range g.rows {
		free := g.hours(available, row, hourZero)
		if math.IsNaN(float64(free)) || g.firstTime.Dated && free < 0 {
			free = 0 // not given, or since before the log begins
		}
		if g.firstTime.Dated && free > soa.MaxHour {
			return nil, g.errorAt(row, g.farDate(available, row, tenders))
		}
		if free < 0 || free > soa.MaxHour {
			return nil, g.errorAt(row, fmt.Errorf("available_time is hour %v, expected 0 to %.0f", free, soa.MaxHour))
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
