package run

import (
	"context"
	"slices"
	"time"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/study"
)

// A View is what a command makes of a study's cells. It is stored, as JSON, with a shard
// and with unfinished work.
type View interface {
	// Grid returns the layout of the cells.
	Grid() *Layout
	// Tables names the view's tables, of which the first can be streamed.
	Tables() []string
	// Write writes them, and returns a summary for the terminal.
	Write(context.Context, *Cells, *folder.Folder) (string, error)
}

// A Migrator is a view whose command saved cells in a form of its own, before version 3 of the journal.
type Migrator interface {
	// Migrate fills a blank cell from such a payload.
	Migrate(payload []byte, into *Cell) error
}

// Cell is what is saved of one setting and seed pair.
type Cell struct {
	study.Cell
	Ceiling *Ceiling
	// TeacherLatency is a sample of the exact teacher's decisions.
	TeacherLatency *bench.Latency

	// Where its trace lies in the journal.
	tenders, fleet []int64
	places         []int64   // in the road model
	loads          [][]int64 // by run, in the road model
	decisions      [][]int64 // by run
	features       [][]int64 // by run, if asked for
	timelines      [][]int64 // by run, if asked for
}

// Ceiling is a cell's certified bound.
type Ceiling struct {
	UpperBound engine.Dollars
	Elapsed    time.Duration
}

// Cells is the saved cells of a study, or of one of its shards.
type Cells struct {
	View     View
	Shard    journal.Shard
	journals []*journal.Journal // cell i is in number i mod their count
	advance  func(bytes int)    // hears of what is read
}

// SavedCells returns the cells in some journals.
func SavedCells(view View, shard journal.Shard, journals ...*journal.Journal) *Cells {
	return &Cells{View: view, Shard: shard, journals: journals}
}

func (c *Cells) journalOf(index int) *journal.Journal { return c.journals[index%len(c.journals)] }

// Load returns a cell, with no run played if it was never saved.
func (c *Cells) Load(index int) (*Cell, error) {
	cell, _, err := c.load(index)
	return cell, err
}

func (c *Cells) load(index int) (cell *Cell, bytes int, err error) {
	l, j := c.View.Grid(), c.journalOf(index)
	if cell = (&Cell{Cell: l.blank(index)}); !j.Has(index) {
		return cell, 0, nil
	}
	bytes, err = j.Load(index, func(payload []byte, early bool) error {
		if m, migrates := c.View.(Migrator); early && migrates {
			return m.Migrate(payload, cell)
		}
		return decoder(func(c *codec) { c.cell(cell, l, early) })(payload)
	})
	return cell, bytes, err
}

// Save adds a cell to the journal, in place of what that had of it.
func (c *Cells) Save(cell *Cell) error {
	coded := codec{data: make([]byte, 0, 384*(1+len(cell.Runs)))}
	coded.cell(cell, c.View.Grid(), false)
	return c.journalOf(cell.Index).Save(cell.Index, coded.data)
}

// Each visits the saved cells in order. It holds one at a time, so memory does not grow with the study.
func (c *Cells) Each(ctx context.Context, visit func(*Cell) error) error {
	for index := c.Shard.Index; index < c.View.Grid().Cells(); index += c.Shard.Stride() {
		if err := ctx.Err(); err != nil {
			return err
		} else if !c.journalOf(index).Has(index) {
			continue
		}
		cell, bytes, err := c.load(index)
		if err == nil {
			err = visit(cell)
		}
		if err != nil {
			return err
		}
		if c.advance != nil {
			c.advance(bytes)
		}
	}
	return nil
}

// count says how much of the work is saved: in cells, or in episodes if those are played apart.
func (c *Cells) count(ctx context.Context, apart bool) (saved, of int, unit string) {
	if saved, of = c.journals[0].Saved(); !apart {
		return saved, of, "cell"
	}
	l := c.View.Grid()
	saved, of = 0, 0
	for index := c.Shard.Index; index < l.Cells(); index += c.Shard.Stride() {
		of += len(l.Entries) - len(l.Settings[index/l.SeedCount].Skips)
	}
	_ = c.Each(ctx, func(cell *Cell) error { // playing reports a damaged cell
		saved += len(slices.DeleteFunc(cell.Runs, func(r study.Run) bool { return !r.Played })) - len(l.Settings[cell.Model].Skips)
		return nil
	})
	return saved, of, "episode"
}
