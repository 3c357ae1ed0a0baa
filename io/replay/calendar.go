package replay

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"
	"time"

	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/readtable"
)

// A calendar is what a fleet's dates take from the log.
type calendar struct {
	path     string           // of the log
	start    readtable.Moment // hour 0; not Dated if the log has no dates
	imported bool             // start is from the manifest of an import
	options  readtable.Options
}

// calendarOf takes nil for no log.
func calendarOf(tenders *file, options readtable.Options) calendar {
	if tenders == nil {
		return calendar{options: options}
	}
	c := calendar{path: tenders.path, start: tenders.firstTime, options: options}
	if c.start.Dated {
		c.start.Date, c.options.DateOrder = midnight(tenders.groups[tenders.keys[0]].earliest), tenders.dateOrder
	} else {
		c.readImport()
	}
	return c
}

// readImport dates a table of hours that fbb import wrote, from the manifest beside it.
// Without one the log has no dates, which matters only to a fleet that has some.
func (c *calendar) readImport() {
	table, _, _ := strings.Cut(filepath.Base(c.path), ".")
	key, known := map[string]string{"tenders": "hour_zero", "tenders_fitted": "fitted_hour_zero"}[table]
	manifest, err := folder.ReadManifest(filepath.Dir(c.path))
	var start, zone, order string
	if !known || err != nil || errors.Join(manifest.Get(key, &start), manifest.Get("time_zone", &zone), manifest.Get("date_order", &order)) != nil {
		return
	}
	given, _ := readtable.ParseOptions(zone, order) // the import has checked them
	c.options.TimeZone, c.options.DateOrder = cmp.Or(c.options.TimeZone, given.TimeZone), cmp.Or(c.options.DateOrder, given.DateOrder)
	if date, err := time.Parse(time.RFC3339, start); err == nil {
		c.start, c.imported = readtable.Moment{Date: date, Dated: true, Zoned: true}, true
	} else if date, err := time.ParseInLocation(time.DateTime, start, cmp.Or(c.options.TimeZone, time.UTC)); err == nil {
		c.start, c.imported = readtable.Moment{Date: date, Dated: true, Zoned: c.options.TimeZone != nil}, true
	}
}
