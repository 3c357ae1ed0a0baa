package replay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/printtable"
)

// Notes describes, in sentences, what was assumed of the files, and what they hold
// that is allowed but may be a mistake under those hours of service.
func (r *Replay) Notes(hos engine.HOS) []string {
	notes := []string{r.citiesNote(), r.addedMarketsNote()}
	if f := r.tenders; f != nil {
		notes = append(notes, f.unusedNote(), r.zoneNote(), f.daysNote())
		notes = append(notes, slices.Concat(f.assumptionNotes(), f.tenderNotes())...)
	}
	if r.fleet != nil {
		notes = append(notes, r.fleet.unusedNote(), r.fleet.clocksNote(hos))
		notes = append(notes, r.fleet.assumptionNotes()...)
	}
	return slices.DeleteFunc(notes, func(note string) bool { return note == "" })
}

func (r *Replay) citiesNote() string {
	if len(r.asStates) == 0 {
		return ""
	}
	const mostListed = 3
	var readings []string
	for _, written := range r.asStates {
		city, _ := states.FindCity(written)
		readings = append(readings, fmt.Sprintf("%q as %s", written, city.State.Name))
	}
	return "a city is read as its state unless the lanes, or both the tenders and the fleet, name it: " + printtable.List(readings, mostListed) + "."
}

func (r *Replay) addedMarketsNote() string {
	const mostListed = 5
	added := r.network.AddedMarkets()
	if len(added) == 0 {
		return ""
	}
	advice := ""
	for i, name := range added {
		if _, isState := states.Find(name); !isState {
			advice = "; check the spelling"
		}
		added[i] = cmp.Or(r.written[name], name)
	}
	return "the tenders or the fleet name markets that the network lacks: " + printtable.List(printtable.Quoted(added), mostListed) +
		". Each is played as a market of its own, with the value 0" + advice + "."
}

func (f *file) unusedNote() string {
	const mostListed = 30
	if len(f.unused) == 0 {
		return ""
	}
	var absent []string
	for i, column := range f.columns {
		if i >= idColumn && !f.has[i] && column.Name != "count" {
			absent = append(absent, column.Name)
		}
	}
	note := fmt.Sprintf("%s has columns that are not used: %s.", f.path, printtable.List(printtable.Quoted(f.unused), mostListed))
	if len(absent) > 0 {
		const mostOffered = 6
		note += " To use one, give it the name of an optional column: " + printtable.List(absent, mostOffered) + "."
	}
	return note
}

func (f *file) clocksNote(hos engine.HOS) string {
	legal := f.count(func(row int32) bool { return f.values[sinceBreak].at(row)+f.values[sinceRestart].at(row) > 0 })
	if hos != engine.BenchmarkHOS || legal.count == 0 {
		return ""
	}
	return f.path + " gives hours since a break or a restart. The benchmark has neither, so they count only with --hos fmcsa."
}

func (f *file) assumptionNotes() (notes []string) {
	for _, sentence := range f.assumptions {
		notes = append(notes, f.path+": "+sentence)
	}
	return notes
}

// zoneNote speaks up where a database has converted local times to UTC.
func (r *Replay) zoneNote() string {
	f := r.tenders
	switch _, offset := f.groups[f.keys[0]].earliest.Zone(); {
	case r.timeZone != "" && !f.firstTime.Dated && !r.datesImportedLog():
		return fmt.Sprintf("%s counts hours and has no dates, so --time-zone changes nothing.", f.path)
	case r.timeZone == "" && f.firstTime.Zoned && offset == 0:
		return fmt.Sprintf("%s has its times in UTC, so hour 0 is midnight in UTC, and waves of price follow UTC's day. "+
			"For a local day, give --time-zone, such as America/Chicago.", f.path)
	}
	return ""
}

func (f *file) daysNote() string {
	if len(f.dayColumns) == 0 {
		return ""
	}
	return fmt.Sprintf("%s has only midnights in %s. They are read as dates without a time, so each such window closes at the end of its day.",
		f.path, strings.Join(f.dayColumns, " and "))
}
