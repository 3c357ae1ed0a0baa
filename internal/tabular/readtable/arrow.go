package readtable

import (
	"fmt"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// Arrow v17, which writes our results, refuses a whole file for one decimal of 32 or 64 bits.

// arrowMarker starts every message of a stream.
const arrowMarker = "\xff\xff\xff\xff"

func openArrowFile(whole *io.SectionReader, wanted []Column) (table, error) {
	reader, err := ipc.NewFileReader(whole, arrowLimits(whole)...)
	if err != nil {
		return table{}, damaged(err)
	}
	return arrowTable(reader.Schema(), wanted, reader.Read)
}

func openArrowStream(whole *io.SectionReader, wanted []Column) (table, error) {
	reader, err := ipc.NewReader(whole, arrowLimits(whole)...)
	if err != nil {
		return table{}, damaged(err)
	}
	return arrowTable(reader.Schema(), wanted, reader.Read)
}

func arrowLimits(whole *io.SectionReader) []ipc.Option {
	const floor, bestCompression = 64 << 20, 1000
	return []ipc.Option{
		ipc.WithMetadataSizeLimit(whole.Size()), ipc.WithBodySizeLimit(min(whole.Size(), maxMemoryBytes)),
		ipc.WithAllocator(&boundedMemory{most: int(min(floor+bestCompression*whole.Size(), maxMemoryBytes))}),
	}
}

// arrowRows turns record batches into rows.
type arrowRows struct {
	layout
	batch   func() (arrow.RecordBatch, error)
	getters []getter // by position in the header; nil where not wanted
	at, end int
	cells   []cell
}

func arrowTable(schema *arrow.Schema, wanted []Column, batch func() (arrow.RecordBatch, error)) (table, error) {
	names := make([]string, schema.NumFields())
	for i := range names {
		names[i] = schema.Field(i).Name
	}
	found, err := match(names, wanted)
	rows := &arrowRows{layout: found, batch: batch, getters: make([]getter, len(names)), cells: make([]cell, len(names))}
	return table{source: guardedSource{rows}, layout: found}, err
}

func (a *arrowRows) next() ([]cell, error) {
	for a.at >= a.end {
		if err := a.load(); err != nil {
			return nil, err
		}
	}
	for i, get := range a.getters {
		if get != nil {
			get(a.at, &a.cells[i])
		}
	}
	a.at++
	return a.cells, nil
}

func (a *arrowRows) load() error {
	record, err := a.batch()
	if err == io.EOF { //nolint:errorlint // a wrapped one is a file cut short
		return err
	} else if err != nil {
		return damaged(err)
	} else if record.NumRows() > maxRows {
		return tooManyRows(maxRows)
	}
	a.at, a.end = 0, int(record.NumRows())
	for _, at := range a.position {
		if at < 0 {
			continue
		}
		if a.getters[at], err = getterOf(record.Column(at)); err != nil {
			return fmt.Errorf("column %s %w", quote(a.header[at]), err)
		}
	}
	return nil
}

// boundedMemory refuses the sizes that a damaged file claims. Running out of
// memory would end the process, whereas guarded turns this panic into an error.
type boundedMemory struct {
	memory.GoAllocator
	most int
}

func (m *boundedMemory) Allocate(size int) []byte { return m.Reallocate(size, nil) }

func (m *boundedMemory) Reallocate(size int, b []byte) []byte {
	if size > m.most {
		panic(fmt.Sprintf("one block claims %d bytes, above the limit of %d", size, m.most))
	}
	return m.GoAllocator.Reallocate(size, b)
}
