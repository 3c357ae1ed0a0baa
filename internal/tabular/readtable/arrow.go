package readtable

import (
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/ipc"
)

func (r *Reader) openArrowFile(whole *io.SectionReader) error {
	if err := checkArrowFile(whole); err != nil {
		return err
	}
	reader, err := ipc.NewFileReader(whole, ipc.WithAllocator(memoryFor(whole)))
	if err != nil {
		return fmt.Errorf("the file is damaged: %w", err)
	}
	read := 0
	return r.readRecords(reader.Schema(), func() (arrow.Record, error) {
		if read == reader.NumRecords() {
			return nil, nil
		}
		read++
		return reader.Record(read - 1)
	})
}

func (r *Reader) openArrowStream(whole *io.SectionReader) error {
	if err := checkArrowStream(whole); err != nil {
		return err
	}
	reader, err := ipc.NewReader(whole, ipc.WithAllocator(memoryFor(whole)))
	if err != nil {
		return fmt.Errorf("the file is damaged: %w", err)
	}
	return r.readRecords(reader.Schema(), func() (arrow.Record, error) {
		if !reader.Next() {
			return nil, reader.Err()
		}
		return reader.Record(), nil
	})
}

// readRecords makes a table of what next returns, until that is nil.
func (r *Reader) readRecords(schema *arrow.Schema, next func() (arrow.Record, error)) error {
	names := make([]string, schema.NumFields())
	for i := range names {
		names[i] = schema.Field(i).Name
	}
	if err := r.matchSchema(names); err != nil {
		return err
	}
	r.readBatches(func() ([]arrow.Array, error) {
		record, err := next()
		if err != nil {
			// The cause may be io.EOF, which must not pass for the table's end.
			return nil, errors.New("the file is damaged: " + err.Error())
		} else if record == nil {
			return nil, io.EOF
		}
		arrays := make([]arrow.Array, len(names))
		for _, at := range r.position {
			if at >= 0 {
				arrays[at] = record.Column(at)
			}
		}
		return arrays, nil
	})
	return nil
}
