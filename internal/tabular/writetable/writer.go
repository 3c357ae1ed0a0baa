package writetable

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"freightbid/internal/host/atomicfile"
)

// groupRows is the size of a Parquet row group and of an Arrow batch.
const groupRows = 1 << 17

// Writer writes a table row by row, holding one row group in memory. Defer
// Abort, and call Commit after the last row. It is for one goroutine at a time.
type Writer[R any] struct {
	schema  Schema[R]
	group   *array.RecordBuilder
	outputs []output
	row     R // the getters' argument, kept here so that Append allocates nothing
	rows    int
	err     error // the first failure, or that the writer is closed
}

// output is the table in one format.
type output struct {
	encoder encoder
	sink    *sink
	file    *atomicfile.File // nil for a stream
}

// Create starts a table in dir, as one file for each format. With no formats
// the rows are only counted.
func Create[R any](dir string, schema Schema[R], formats []Format) (*Writer[R], error) {
	w, err := newWriter(schema)
	if err != nil {
		return nil, err
	}
	for _, format := range formats {
		file, err := atomicfile.Create(filepath.Join(dir, format.FileName(schema.Name)))
		if err != nil {
			w.Abort()
			return nil, err
		}
		if err := w.addOutput(format, file, file); err != nil {
			w.Abort()
			return nil, err
		}
	}
	return w, nil
}

// Stream starts a table that goes to out as an Arrow IPC stream.
func Stream[R any](out io.Writer, schema Schema[R]) (*Writer[R], error) {
	w, err := newWriter(schema)
	if err != nil {
		return nil, err
	}
	return w, w.addOutput(arrowStream, out, nil)
}

// Write puts a whole table in dir, as one file for each format.
func Write[R any](dir string, schema Schema[R], formats []Format, rows []R) error {
	w, err := Create(dir, schema, formats)
	if err != nil {
		return err
	}
	_ = w.Append(rows...) // Commit reports a failure
	return w.Commit()
}

func newWriter[R any](schema Schema[R]) (*Writer[R], error) {
	fields, err := schema.arrowSchema()
	if err != nil {
		return nil, err
	}
	return &Writer[R]{schema: schema, group: array.NewRecordBuilder(memory.DefaultAllocator, fields)}, nil
}

func (w *Writer[R]) addOutput(format Format, to io.Writer, file *atomicfile.File) error {
	decimals := make([]int, len(w.schema.Columns))
	for i, c := range w.schema.Columns {
		decimals[i] = c.decimals
	}
	s := &sink{to: to}
	e, err := newEncoder(format, s, w.group.Schema(), decimals)
	w.outputs = append(w.outputs, output{e, s, file})
	return cmp.Or(s.err, err)
}

// Append adds rows. It reads their values at once, so the caller may reuse
// whatever they point to. After one failure every later call fails, Commit too.
func (w *Writer[R]) Append(rows ...R) error {
	builders := w.group.Fields()
	for i := 0; i < len(rows) && w.err == nil; i++ {
		w.rows++
		if len(w.outputs) == 0 {
			continue
		}
		w.row = rows[i]
		for c, builder := range builders {
			w.schema.Columns[c].add(builder, &w.row)
		}
		if w.rows%groupRows == 0 {
			w.flush()
			w.group.Reserve(groupRows)
		}
	}
	return w.err
}

// Rows returns the number of rows appended.
func (w *Writer[R]) Rows() int { return w.rows }

func (w *Writer[R]) flush() {
	group := w.group.NewRecord()
	defer group.Release()
	if group.NumRows() > 0 {
		w.each(func(o output) error { return o.encoder.Write(group) })
	}
}

// each does one step to every output, until something fails.
func (w *Writer[R]) each(step func(output) error) {
	for _, o := range w.outputs {
		if w.err == nil {
			err := step(o)
			w.err = cmp.Or(o.sink.err, err)
		}
	}
}

// Commit ends the table. No file appears until every format is safe on disk.
func (w *Writer[R]) Commit() error {
	defer w.Abort()
	w.flush()
	w.each(func(o output) error { return o.encoder.Close() })
	for _, step := range []func(*atomicfile.File) error{(*atomicfile.File).Sync, (*atomicfile.File).Commit} {
		w.each(func(o output) error {
			if o.file == nil {
				return nil
			}
			return step(o.file)
		})
	}
	if w.err == nil {
		w.outputs = nil
	}
	return w.err
}

// Abort discards the table. After Commit it does nothing.
func (w *Writer[R]) Abort() {
	// Readers take a stream that stops between batches for complete, but not
	// one that announces a message of eight bytes and stops after one.
	const brokenMessage = "\xff\xff\xff\xff\x08\x00\x00\x00\x00"
	for _, o := range w.outputs {
		if o.file != nil {
			o.file.Abort()
		} else if o.sink.written > 0 {
			_, _ = io.WriteString(o.sink, brokenMessage)
		}
	}
	w.outputs = nil
	if w.err == nil {
		w.err = fmt.Errorf("table %s: %w", w.schema.Name, fs.ErrClosed)
	}
}
