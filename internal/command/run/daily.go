package run

import (
	"context"
	"slices"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/study"
)

type dayRow struct {
	keys
	engine.Day
	day int
}

func (l *Layout) dailySchema() writetable.Schema[dayRow] {
	type d = dayRow
	leading, trailing := entryColumns(func(d *d) *study.Entry { return d.entry })
	return writetable.Schema[d]{
		Name: "daily",
		Doc:  "One row for each policy, seed and day. A tender and its load belong to the day on which their pickup window opens.",
		Columns: slices.Concat(traceColumns(l, func(d *d) *study.Cell { return d.cell }, leading...), []writetable.Column[d]{
			writetable.Int("day", "", "the day, from 0 at hour 0", func(d *d) int { return d.day }),
			writetable.Int("tenders", "tenders", "tenders offered", func(d *d) int { return d.Tenders }),
			writetable.Int("loads", "tenders", "tenders served", func(d *d) int { return d.Loads }),
			writetable.Float("loaded_miles", "miles", "driven with those loads", func(d *d) engine.Miles { return d.LoadedMiles }),
			writetable.Float("deadhead_miles", "miles", "driven empty to their pickups", func(d *d) engine.Miles { return d.EmptyMiles }),
			writetable.Float("revenue", "dollars", "their prices", func(d *d) engine.Dollars { return d.Revenue }),
			writetable.Int("trucks_at_work", "trucks", "trucks that spend some of the day between setting off for a load and the end of its unloading",
				func(d *d) int { return d.TrucksAtWork }),
		}, trailing),
	}
}

func (l *Layout) dailyTable() detail {
	return detailTable(l, l.dailySchema(), func(_ context.Context, _ *Cells, cell *Cell, t *folder.Table[dayRow]) error {
		var rows []dayRow
		for i := range cell.Runs {
			for day, totals := range cell.Runs[i].Days {
				rows = append(rows, dayRow{keys{&cell.Cell, &l.Entries[i]}, totals, day})
			}
		}
		return t.Append(rows...)
	})
}
