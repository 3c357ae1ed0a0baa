package replay

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

// A file is held in memory. At these limits, reading and playing it fits in 6 GB.
const (
	maxRows        = 20_000_000 // also of the trucks in all of a fleet file's cells
	maxCells       = 100_000
	maxPackedBytes = 1 << 30
)

// Both kinds of file start their list of columns with these.
const (
	scenarioColumn = iota
	seedColumn
	idColumn
	commonColumns
)

func common(id string) []readtable.Column {
	return []readtable.Column{
		scenarioColumn: {Name: "scenario", Optional: true, NoAmounts: true},
		seedColumn:     {Name: "eval_seed", Optional: true},
		idColumn:       {Name: id, Optional: true, NoAmounts: true},
	}
}

// A file holds its rows in the order read, and for each scenario and seed a list of them.
type file struct {
	path, sha256 string
	columns      []readtable.Column
	has          []bool    // by column
	values       []numbers // by column; empty for one that the file lacks
	ids          texts
	rowCount     int

	// For errors and notes.
	assumptions []string // of the reader
	rowNumbers  numbers
	places      *readtable.Places
	unused      []string // names in the header
	dayColumns  []string // names of deadlines that restoreDays has moved

	copies, sharedIDs repeats // see dropCopies

	perCell bool
	groups  map[cellKey]*group
	keys    []cellKey // in order of appearance

	// All times must be of the first one's style. Dates are stored as Unix seconds,
	// because hour 0 is not known until the end.
	firstTime    readtable.Moment
	firstTimeRow int
	dateOrder    readtable.DateOrder
	midnights    []int  // by column: the dates with the time 00:00
	hasDayEnds   []bool // by column: some deadline was moved to the end of its day
}

type cellKey struct {
	scenario string
	seed     int64
}

// A group is the rows that one cell reads, in the order it reads them.
type group struct {
	*file
	rows     []int32
	earliest time.Time // of dated tenders
	hourZero float64   // in Unix seconds
}

// readFile calls readRow for each row, to add a value to every column that the
// file has.
func readFile(ctx context.Context, path string, options readtable.Options, columns []readtable.Column, readRow func(*readtable.Reader, *group)) (*file, error) {
	options.MaxRows = maxRows
	r, err := options.Open(path, columns...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	f := newFile(path, r, columns)
	var g *group
	var id []byte
	var scenario, seed []byte // of the previous row, which is nearly always in the same cell
	for row := int32(0); r.Next(); row++ {
		if row%blockRows == 0 {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if f.packedBytes() > maxPackedBytes {
				r.Failf("the rows so far take more than the limit of %d GiB in memory; split the file", maxPackedBytes>>30)
			}
		}
		if g == nil || f.perCell && (!bytes.Equal(scenario, r.Bytes(scenarioColumn)) || !bytes.Equal(seed, r.Bytes(seedColumn))) {
			g = f.groupOfRow(r)
			scenario, seed = append(scenario[:0], r.Bytes(scenarioColumn)...), append(seed[:0], r.Bytes(seedColumn)...)
		}
		g.rows = append(g.rows, row)
		f.rowCount++
		f.rowNumbers.add(float64(r.Row()))
		if r.Has(idColumn) {
			if id = id[:0]; !r.Missing(idColumn) {
				id = r.AppendText(id, idColumn)
			}
			f.ids.add(id)
		}
		readRow(r, g)
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if g == nil {
		return nil, fault.Inputf("%s: has a header but no rows", path)
	}
	f.assumptions, f.dateOrder = r.Assumptions(), r.DateOrder()
	f.sha256, err = r.SHA256()
	return f, err
}

func newFile(path string, r *readtable.Reader, columns []readtable.Column) *file {
	f := &file{
		path: path, columns: columns, values: make([]numbers, len(columns)),
		midnights: make([]int, len(columns)), hasDayEnds: make([]bool, len(columns)),
		places: r.Places(), unused: r.Unused(), groups: map[cellKey]*group{},
		perCell: r.Has(scenarioColumn) && r.Has(seedColumn),
	}
	for column := range columns {
		f.has = append(f.has, r.Has(column))
		if column < idColumn && r.Has(column) && !f.perCell {
			f.unused = append(f.unused, r.Header(column))
		}
	}
	return f
}

func (f *file) packedBytes() int {
	total := f.ids.bytes + f.ids.ends.bytes + f.rowNumbers.bytes + len(f.ids.tail)
	for i := range f.values {
		total += f.values[i].bytes
	}
	return total
}

func (f *file) groupOfRow(r *readtable.Reader) *group {
	var key cellKey
	if f.perCell {
		if key = (cellKey{r.Text(scenarioColumn), r.Int(seedColumn)}); key.scenario == "" {
			r.Reject(scenarioColumn, "a scenario's key or name")
		}
		key.scenario = strings.ToLower(key.scenario)
	}
	if f.groups[key] == nil {
		f.groups[key], f.keys = &group{file: f}, append(f.keys, key)
		if len(f.keys) > maxCells {
			r.Failf("more than the limit of %d pairs of scenario and eval_seed", maxCells)
		}
	}
	return f.groups[key]
}

// group returns a cell's rows, which may give the scenario's name or its key.
func (f *file) group(scenario engine.Scenario, seed uint64) (*group, error) {
	if !f.perCell {
		return f.groups[cellKey{}], nil
	}
	find := func(name string) *group { return f.groups[cellKey{strings.ToLower(name), int64(seed)}] }
	switch byName, byKey := find(scenario.Name), find(scenario.Key); {
	case byName != nil && byKey != nil && byName != byKey:
		return nil, fault.Inputf("%s: has rows for both %q and %q, which are one scenario; use one name", f.path, scenario.Key, scenario.Name)
	case byName != nil:
		return byName, nil
	case byKey != nil:
		return byKey, nil
	}
	const mostListed = 5
	var held []string
	for _, key := range f.keys {
		held = append(held, fmt.Sprintf("%q with %d", key.scenario, key.seed))
	}
	return nil, fault.Inputf("%s: has no rows for scenario %q with eval_seed %d, only for %s; "+
		"run those, or remove the two columns to give every cell all rows", f.path, scenario.Key, seed, printtable.List(held, mostListed))
}

// id returns the file's id for the group's i-th row, or "".
func (g *group) id(i int) string {
	if g == nil || g.ids.empty() || i < 0 || i >= len(g.rows) {
		return ""
	}
	return g.ids.at(g.rows[i])
}

func (f *file) errorAt(row int32, err error) error {
	return fault.Inputf("%s: %s: %w", f.path, f.place(row), err)
}

// place words a row's position in the file, as in "row 14".
func (f *file) place(row int32) string { return f.places.Of(int(f.rowNumbers.at(row))) }

// sortBy orders the group's rows by a column, keeping ties in file order.
func (g *group) sortBy(column *numbers) {
	type keyed struct {
		key float64
		row int32
	}
	less := func(a, b keyed) int {
		if a.key < b.key || a.key == b.key && a.row < b.row {
			return -1
		}
		return 1
	}
	if slices.IsSortedFunc(g.rows, func(a, b int32) int { return less(keyed{column.at(a), a}, keyed{column.at(b), b}) }) {
		return
	}
	pairs := make([]keyed, len(g.rows))
	for i, row := range g.rows {
		pairs[i] = keyed{column.at(row), row}
	}
	slices.SortFunc(pairs, less)
	for i, pair := range pairs {
		g.rows[i] = pair.row
	}
}
