package replay

import (
	"fmt"
	"strings"
)

// Notes describes, in sentences, what the files hold that is allowed but may be
// a mistake: markets that the network lacks, and windows that nobody can meet.
func (r *Replay) Notes() []string {
	var notes []string
	if added := r.network.AddedMarkets(); len(added) > 0 {
		notes = append(notes, marketsNote(added))
	}
	if r.tenders != nil {
		if note := r.tenders.windowsNote(); note != "" {
			notes = append(notes, note)
		}
	}
	return notes
}

func marketsNote(added []string) string {
	const mostListed = 5
	var listed []string
	for _, name := range added[:min(len(added), mostListed)] {
		listed = append(listed, fmt.Sprintf("%q", name))
	}
	if more := len(added) - mostListed; more > 0 {
		listed = append(listed, fmt.Sprintf("and %d more", more))
	}
	return "the tenders or the fleet name markets that the network lacks: " + strings.Join(listed, ", ") +
		". Each is played as a market of its own, with the value 0; check the spelling."
}

func (f *file) windowsNote() string {
	count, first := 0, int32(0)
	for _, g := range f.groups {
		for _, row := range g.rows {
			if f.windowFault(row) == "" {
				continue
			}
			if count++; count == 1 || row < first {
				first = row
			}
		}
	}
	if count == 0 {
		return ""
	}
	where := fmt.Sprintf("row %.0f, where %s", f.rowNumbers.at(first), f.windowFault(first))
	if count == 1 {
		return fmt.Sprintf("%s has 1 tender with an impossible window: %s.", f.path, where)
	}
	return fmt.Sprintf("%s has %d tenders with an impossible window. The first is %s.", f.path, count, where)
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
