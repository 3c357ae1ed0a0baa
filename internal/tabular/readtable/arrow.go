package readtable

import (
	"fmt"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

func openArrowFile(whole *io.SectionReader, wanted []Column) (table, error) {
	check := arrowCheck{whole: whole}
	if err := check.file(); err != nil {
		return table{}, err
	}
	if check.unknownType != nil {
		return table{}, check.unknownType
	}
	reader, err := ipc.NewFileReader(check.disguised(), ipc.WithAllocator(memoryFor(whole)))
	if err != nil {
		return table{}, damaged(err)
	}
	read := 0
	return arrowTable(check.fields, wanted, func() (arrow.Record, error) {
		if read == reader.NumRecords() {
			return nil, nil
		}
		read++
		return reader.Record(read - 1)
	})
}

func openArrowStream(whole *io.SectionReader, wanted []Column) (table, error) {
	check := arrowCheck{whole: whole}
	if err := check.stream(); err != nil {
		return table{}, err
	}
	if check.unknownType != nil {
		return table{}, check.unknownType
	}
	reader, err := ipc.NewReader(check.disguised(), ipc.WithAllocator(memoryFor(whole)))
	if err != nil {
		return table{}, damaged(err)
	}
	return arrowTable(check.fields, wanted, func() (arrow.Record, error) {
		if !reader.Next() {
			return nil, reader.Err()
		}
		return reader.Record(), nil
	})
}

// arrowRows turns record batches into rows.
type arrowRows struct {
	layout
	fields  []arrowField
	batch   func() (arrow.Record, error) // nil after the last
	getters []getter                     // by position in the header; nil where not wanted
	at, end int
	cells   []cell
}

func arrowTable(fields []arrowField, wanted []Column, batch func() (arrow.Record, error)) (table, error) {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.name
	}
	found, err := match(names, wanted)
	rows := &arrowRows{layout: found, fields: fields, batch: batch, getters: make([]getter, len(fields)), cells: make([]cell, len(fields))}
	return table{source: rows, layout: found}, err
}

func (a *arrowRows) next() ([]cell, error) {
	if err := guarded(a.read); err != nil {
		return nil, err
	}
	return a.cells, nil
}

func (a *arrowRows) read() error {
	for a.at >= a.end {
		if err := a.load(); err != nil {
			return err
		}
	}
	for i, get := range a.getters {
		if get != nil {
			get(a.at, &a.cells[i])
		}
	}
	a.at++
	return nil
}

func (a *arrowRows) load() error {
	record, err := a.batch()
	if err != nil {
		return damaged(err)
	} else if record == nil {
		return io.EOF
	}
	a.at, a.end = 0, int(record.NumRows())
	for _, at := range a.position {
		if at < 0 {
			continue
		}
		if record.Column(at).Len() != a.end {
			return damaged(io.ErrUnexpectedEOF)
		}
		if a.getters[at], err = getterOf(record.Column(at), a.fields[at]); err != nil {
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

func memoryFor(whole *io.SectionReader) *boundedMemory {
	return &boundedMemory{most: blockLimit(whole)}
}

func (m *boundedMemory) Allocate(size int) []byte {
	m.check(size)
	return m.GoAllocator.Allocate(size)
}

func (m *boundedMemory) Reallocate(size int, b []byte) []byte {
	m.check(size)
	return m.GoAllocator.Reallocate(size, b)
}

func (m *boundedMemory) check(size int) {
	if size > m.most {
		panic(fmt.Sprintf("one block claims %d bytes, above the limit of %d", size, m.most))
	}
}
