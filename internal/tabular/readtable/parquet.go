package readtable

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// parquetRows yields the rows of the wanted columns, and reads no other.
type parquetRows struct {
	groups  []parquet.RowGroup
	begun   int
	left    int64 // rows of the current group
	columns []*parquetColumn
	cells   []cell
}

func openParquet(whole *io.SectionReader, wanted []Column) (table, error) {
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return table{}, damaged(err)
	}
	var rows, size int64
	for _, group := range file.Metadata().RowGroups {
		rows += min(max(group.NumRows, 0), maxRows+1)
		size += min(max(group.TotalByteSize, 0), maxFileBytes+1)
	}
	if rows > maxRows {
		return table{}, tooManyRows(maxRows)
	} else if size > maxFileBytes {
		return table{}, fmt.Errorf("unpacked, the file %w", tooLarge(maxFileBytes))
	}
	fields := flatFields(file.Root())
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = strings.Join(field.Path(), ".")
	}
	found, err := match(names, wanted)
	if err != nil {
		return table{}, err
	}
	p := &parquetRows{groups: file.RowGroups(), cells: make([]cell, len(fields))}
	original := originalTypes(file)
	for at, field := range fields {
		if !found.uses(at) {
			continue
		}
		switch store, err := converterOf(field, original[names[at]]); {
		case err != nil:
			return table{}, fmt.Errorf("column %s %w", quote(names[at]), err)
		case store == nil:
			p.cells[at].flaw = unreadType
		default:
			p.columns = append(p.columns, &parquetColumn{name: names[at], leaf: field.Index(), store: store, cell: &p.cells[at]})
		}
	}
	return table{source: guardedSource{p}, layout: found, rowCount: int(rows)}, nil
}

// flatFields returns the columns under a group, with a structure's members in its place.
func flatFields(group *parquet.Column) (fields []*parquet.Column) {
	for _, field := range group.Columns() {
		if field.Leaf() || field.Repeated() || field.Type().LogicalType() != nil {
			fields = append(fields, field)
		} else {
			fields = append(fields, flatFields(field)...)
		}
	}
	return fields
}

func (p *parquetRows) next() ([]cell, error) {
	for p.left <= 0 {
		if p.begun == len(p.groups) {
			return nil, io.EOF
		}
		for _, column := range p.columns {
			if err := column.begin(p.groups[p.begun], p.begun); err != nil {
				return nil, damaged(err)
			}
		}
		p.left, p.begun = p.groups[p.begun].NumRows(), p.begun+1
	}
	for _, column := range p.columns {
		if err := column.read(); err != nil {
			return nil, fmt.Errorf("column %s: %w", quote(column.name), damaged(err))
		}
	}
	p.left--
	return p.cells, nil
}

// parquetColumn reads one column, row by row.
type parquetColumn struct {
	name  string
	leaf  int
	store converter
	cell  *cell

	chunk  *parquet.FileColumnChunk
	values parquet.ValueReader
	buffer [256]parquet.Value
	unread []parquet.Value
}

func (c *parquetColumn) begin(group parquet.RowGroup, number int) (err error) {
	c.chunk, c.unread = group.ColumnChunks()[c.leaf].(*parquet.FileColumnChunk), nil
	c.values, err = valuesOf(c.chunk, number)
	return err
}

func (c *parquetColumn) read() error {
	for len(c.unread) == 0 {
		n, err := c.values.ReadValues(c.buffer[:])
		if c.unread = c.buffer[:n]; n == 0 && err != nil {
			return err
		} else if err := c.checkRange(); err != nil {
			return err
		}
	}
	if c.cell.reset(); !c.unread[0].IsNull() {
		c.store(c.unread[0], c.cell)
	}
	c.unread = c.unread[1:]
	return nil
}

// checkRange catches the 32-bit integers that DuckDB delta-encodes in 33 bits, against
// the format's rule. The library reads those as other numbers.
func (c *parquetColumn) checkRange() error {
	least, most, stated := c.chunk.Bounds()
	if kind := c.chunk.Type(); stated && kind.Kind() == parquet.Int32 {
		for _, v := range c.unread {
			if !v.IsNull() && (kind.Compare(v, least) < 0 || kind.Compare(v, most) > 0) {
				return errors.New("a value is outside the range that the column states; write it as Parquet version 1, or with 64-bit integers")
			}
		}
	}
	return nil
}
