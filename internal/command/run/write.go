package run

import (
	"cmp"
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"freightbid/internal/carrier"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
)

// Watch shows the progress of a step until stop is called.
type Watch func(label string) (set func(done, total int), stop func())

// A detail is a table that any study may have, of what happened within its episodes.
type detail struct {
	name string
	// begin starts the table, and returns what fills it. abort is safe to call after that.
	begin func(*Cells, *folder.Folder) (fill func(context.Context) error, abort func(), err error)
}

func (l *Layout) details() (tables []detail) {
	if l.Trace {
		tables = append(tables,
			traceTable(l, l.tenderSchema(), (*codec).tender, func(c *Cell) [][]int64 { return [][]int64{c.tenders} }),
			traceTable(l, l.fleetSchema(), l.codeTruck, func(c *Cell) [][]int64 { return [][]int64{c.fleet} }),
			traceTable(l, l.decisionSchema(), l.codeDecision, func(c *Cell) [][]int64 { return c.decisions }))
	}
	if l.Features != nil {
		tables = append(tables, traceTable(l, l.featureSchema(), (*codec).features, func(c *Cell) [][]int64 { return c.features }))
	}
	if l.Trace && l.Road {
		tables = append(tables, placeTable(), traceTable(l, l.loadSchema(), (*codec).load, func(c *Cell) [][]int64 { return c.loads }))
	}
	if l.Trace && l.Road && l.OwnLoadIDs {
		tables = append(tables, l.accountTable(carrier.LaneTable))
	}
	if l.Trace && l.Customers {
		tables = append(tables, l.accountTable(carrier.CustomerTable))
	}
	if l.Timeline {
		tables = append(tables, traceTable(l, l.timelineSchema(), (*codec).stretch, func(c *Cell) [][]int64 { return c.timelines }))
	}
	if l.Daily {
		tables = append(tables, l.dailyTable())
	}
	return tables
}

// Tables names all the tables of a view's study.
func Tables(v View) []string {
	names := v.Tables()
	for _, table := range v.Grid().details() {
		names = append(names, table.name)
	}
	return names
}

// Write writes all of a folder but its manifest, and returns the summary for the terminal.
func (c *Cells) Write(ctx context.Context, out *folder.Folder, watch Watch) (string, error) {
	// Progress is in bytes of the journals, since one cell's trace may be all of a study.
	var done atomic.Int64
	total := int64(0)
	for _, j := range c.journals {
		total += j.Bytes()
	}
	progress, stop := watch("writing")
	defer stop()
	c.advance = func(bytes int) { progress(int(done.Add(int64(bytes))), int(total)) }
	summary, err := c.View.Write(ctx, c, out)
	if err != nil || out.Streaming() {
		return summary, err
	}
	// Tables are begun in a fixed order, which is theirs in the manifest, and filled side by side.
	var fills []func(context.Context) error
	for _, table := range c.View.Grid().details() {
		fill, abort, err := table.begin(c, out)
		if err != nil {
			return "", err
		}
		defer abort()
		fills = append(fills, fill)
	}
	group, ctx := errgroup.WithContext(ctx)
	for _, fill := range fills {
		group.Go(func() error { return fill(ctx) })
	}
	return summary, group.Wait()
}

// A detailRow is a pointer to a row that embeds keys.
type detailRow[R any] interface {
	*R
	key() *keys
}

// detailTable makes a table of the rows that some function adds for each cell.
func detailTable[R any, P detailRow[R]](l *Layout, schema writetable.Schema[R], add func(context.Context, *Cells, *Cell, *folder.Table[R]) error) detail {
	return detail{schema.Name, func(c *Cells, out *folder.Folder) (func(context.Context) error, func(), error) {
		t, err := folder.CreateTable(out, schema.Name, WithVaried(l, schema, func(r *R) int { return P(r).key().cell.Model }))
		if err != nil {
			return nil, nil, err
		}
		return func(ctx context.Context) error {
			if err := c.Each(ctx, func(cell *Cell) error { return add(ctx, c, cell, t) }); err != nil {
				return err
			}
			return t.Commit()
		}, t.Abort, nil
	}}
}

// traceTable makes a table of the rows in some of each cell's chunks, which are listed by run.
func traceTable[R any, P detailRow[R]](l *Layout, schema writetable.Schema[R], decode func(*codec, *R), chunksOf func(*Cell) [][]int64) detail {
	return detailTable[R, P](l, schema, func(ctx context.Context, c *Cells, cell *Cell, t *folder.Table[R]) error {
		lists := chunksOf(cell)
		for run, chunks := range lists[:min(len(lists), len(l.Entries))] {
			var row R
			*P(&row).key() = keys{&cell.Cell, &l.Entries[run]}
			if err := eachRow(c, cell, chunks, row, decode, func(rows []R) error { return cmp.Or(ctx.Err(), t.Append(rows...)) }); err != nil {
				return err
			}
		}
		return nil
	})
}

// eachRow decodes some of a cell's chunks over a row, and visits the rows of each.
func eachRow[R any](c *Cells, cell *Cell, chunks []int64, row R, decode func(*codec, *R), visit func([]R) error) error {
	var rows []R
	for _, offset := range chunks {
		bytes, err := c.journalOf(cell.Index).LoadChunk(offset, decoder(func(c *codec) {
			for rows = rows[:0]; len(c.data) > 0; rows = append(rows, row) {
				decode(c, &row)
			}
		}))
		if err == nil {
			err = visit(rows)
		}
		if err != nil {
			return err
		}
		c.advance(bytes)
	}
	return nil
}
