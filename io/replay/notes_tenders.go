package replay

import (
	"fmt"

	"freightbid/internal/tabular/printtable"
)

// tenderNotes counts the tenders that look wrong.
func (f *file) tenderNotes() []string {
	isZero := func(column int) tally {
		return f.count(func(row int32) bool { return f.values[column].at(row) == 0 })
	}
	repeated := func(r repeats, trait string) string {
		return f.note(r.tally, trait, func(row int32) string {
			return fmt.Sprintf(", where %q repeats %s", f.ids.at(row), f.place(r.original))
		})
	}
	windows := f.count(func(row int32) bool { return f.windowFault(row) != "" })
	return []string{
		repeated(f.copies, "left out for repeating an earlier row, id and all"),
		repeated(f.sharedIDs, "with an earlier row's load_id and other values, and each is offered"),
		f.note(isZero(distance), "of 0 miles", f.loadName),
		f.note(isZero(price), "with a price of 0", f.loadName),
		f.note(windows, "with an impossible window", func(row int32) string { return ", where " + f.windowFault(row) }),
		f.unitsNote(),
		f.note(f.count(f.isMidnightAppointment), "with a window that opens and closes at 00:00, which is read as an appointment at midnight and not as a whole day", f.loadName),
	}
}

// unitsNote speaks up if most loads cannot be driven in time. pandas writes durations
// to a workbook as plain numbers of days, which read as hours.
func (f *file) unitsNote() string {
	const fastestMPH = 80
	if f.firstTime.Dated {
		return ""
	}
	rushed := f.count(func(row int32) bool {
		return f.values[distance].at(row) > fastestMPH*(f.values[deliveryLatest].at(row)-f.values[pickupEarliest].at(row))
	})
	if 2*rushed.count <= f.rowCount {
		return ""
	}
	return f.note(rushed, fmt.Sprintf("that would take over %d mph", fastestMPH), f.loadName) + " Times are read as hours, and distances as miles."
}

// A tally is how many rows have some trait, and the first of them.
type tally struct {
	count int
	first int32
}

func (t *tally) add(row int32) {
	if t.count++; t.count == 1 || row < t.first {
		t.first = row
	}
}

func (f *file) count(has func(row int32) bool) (t tally) {
	for row := range int32(f.rowCount) {
		if has(row) {
			t.add(row)
		}
	}
	return t
}

func (f *file) note(t tally, trait string, detail func(row int32) string) string {
	switch t.count {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("%s has 1 tender %s: %s%s.", f.path, trait, f.place(t.first), detail(t.first))
	}
	return fmt.Sprintf("%s has %s tenders %s. The first is %s%s.", f.path, printtable.Count(t.count), trait, f.place(t.first), detail(t.first))
}

func (f *file) loadName(row int32) string {
	if f.ids.empty() || f.ids.at(row) == "" {
		return ""
	}
	return fmt.Sprintf(", load %q", f.ids.at(row))
}

// windowFault says why no truck can meet a tender's windows, or is "".
func (f *file) windowFault(row int32) string {
	switch {
	case f.values[pickupLatest].at(row) < f.values[hour].at(row):
		return "pickup_latest is before hour"
	case f.values[deliveryLatest].at(row) < f.values[pickupEarliest].at(row):
		return "delivery_latest is before pickup_earliest"
	}
	return ""
}

// isMidnightAppointment finds what may have been a date without a time, in a column
// where others have one.
func (f *file) isMidnightAppointment(row int32) bool {
	for _, opening := range []int{pickupEarliest, deliveryEarliest} {
		if f.midnights[opening+1] > 0 && f.values[opening].at(row) == f.values[opening+1].at(row) {
			if hour, minute, second := f.date(opening, row).Clock(); hour+minute+second == 0 {
				return true
			}
		}
	}
	return false
}
