package readtable

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"time"
	_ "time/tzdata" // timestamps name their zone, and Windows has no database of zones

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// columnar turns the batches of a Parquet or Arrow file into rows.
type columnar struct {
	// batch returns the next arrays, by position in the header and nil where
	// not wanted, or io.EOF.
	batch   func() ([]arrow.Array, error)
	getters []getter
	at, end int
	cells   []cell
}

// A getter stores row i of an array in a cell, whose text it may reuse.
type getter func(i int, into *cell)

func (r *Reader) matchSchema(names []string) (err error) {
	r.layout, err = match(names, r.columns)
	return err
}

func (r *Reader) readBatches(batch func() ([]arrow.Array, error)) {
	r.source = &columnar{batch: batch, cells: make([]cell, len(r.header))}
}

func (c *columnar) next() ([]cell, error) {
	if err := guarded(c.read); err != nil {
		return nil, err
	}
	return c.cells, nil
}

func (c *columnar) read() error {
	for c.at == c.end {
		if err := c.load(); err != nil {
			return err
		}
	}
	for i, get := range c.getters {
		if get != nil {
			get(c.at, &c.cells[i])
		}
	}
	c.at++
	return nil
}

func (c *columnar) load() error {
	arrays, err := c.batch()
	if err != nil {
		return err
	}
	c.getters, c.at, c.end = make([]getter, len(arrays)), 0, -1
	for i, values := range arrays {
		if values == nil {
			continue
		}
		if c.end >= 0 && values.Len() != c.end || values.Len() < 0 {
			return fmt.Errorf("the file is damaged: %w", io.ErrUnexpectedEOF)
		}
		c.end = values.Len()
		if c.getters[i], err = getterOf(values); err != nil {
			return fmt.Errorf("column %d: %w", i+1, err)
		}
	}
	return nil
}

func getterOf(values arrow.Array) (getter, error) {
	get, err := valueGetter(values)
	return func(i int, into *cell) {
		if *into = (cell{text: into.text[:0]}); values.IsValid(i) {
			get(i, into)
		}
	}, err
}

func valueGetter(values arrow.Array) (getter, error) {
	switch a := values.(type) {
	case *array.Null:
		return func(int, *cell) {}, nil
	case *array.Float64:
		return func(i int, c *cell) { c.setNumber(a.Value(i)) }, nil
	case *array.Int64:
		return func(i int, c *cell) { c.text = strconv.AppendInt(c.text, a.Value(i), 10) }, nil
	case *array.Float32, *array.Float16, *array.Decimal128, *array.Decimal256:
		// Through text, so that a float32 0.9 is 0.9 and not 0.8999999761581421.
		return func(i int, c *cell) {
			x, err := strconv.ParseFloat(a.ValueStr(i), 64)
			if c.setNumber(x); err != nil {
				c.number = math.NaN()
			}
		}, nil
	case *array.Int8, *array.Int16, *array.Int32, *array.Uint8, *array.Uint16, *array.Uint32, *array.Uint64,
		*array.Boolean, *array.Date32, *array.Date64, *array.String, *array.LargeString, *array.StringView:
		return func(i int, c *cell) { c.setText(a.ValueStr(i)) }, nil
	case *array.Binary:
		return func(i int, c *cell) { c.setText(a.ValueString(i)) }, nil
	case *array.Timestamp:
		return timestampGetter(a)
	case *array.Dictionary:
		get, err := getterOf(a.Dictionary())
		return func(i int, c *cell) { get(a.GetValueIndex(i), c) }, err
	}
	return nil, fmt.Errorf("has type %s, expected numbers, text or timestamps", values.DataType())
}

func timestampGetter(a *array.Timestamp) (getter, error) {
	kind := a.DataType().(*arrow.TimestampType)
	toTime, err := kind.GetToTimeFunc()
	layout := time.RFC3339Nano
	if kind.TimeZone == "" {
		layout = localTime
	}
	return func(i int, c *cell) { c.text = toTime(a.Value(i)).AppendFormat(c.text, layout) }, err
}

func (c *cell) setNumber(x float64) { c.number, c.isNumber = x, true }

func (c *cell) setText(text string) {
	c.text = append(c.text, text...)
	c.text = c.text[:copy(c.text, trim(c.text))]
}

// boundedMemory refuses the sizes that a damaged file claims. Running out of
// memory would end the process, whereas guarded turns this panic into an error.
type boundedMemory struct {
	memory.GoAllocator
	most int
}

// memoryFor allows what a file of this size can plausibly unpack to.
func memoryFor(whole *io.SectionReader) *boundedMemory {
	const floor, bestCompression = 64 << 20, 1000
	return &boundedMemory{most: int(min(floor+bestCompression*whole.Size(), maxMemoryBytes))}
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
