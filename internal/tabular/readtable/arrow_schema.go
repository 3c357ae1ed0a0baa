package readtable

import (
	"fmt"
	"io"
	"time"
)

// The members of the union Type in Schema.fbs that we need to tell apart.
const (
	arrowInt         = 2
	arrowDecimal     = 7
	arrowTimestamp   = 10
	arrowFixedBinary = 15
	arrowDuration    = 18
	arrowNewestType  = 26 // that Arrow v17 knows
)

// arrowField is a column as a schema declares it. We read that ourselves, since
// the library refuses a whole schema for one type that is newer than it is.
type arrowField struct {
	name  string
	kind  byte
	zone  string        // of a timestamp
	unit  time.Duration // of a duration
	scale int           // of a decimal
	// Polars has integers of 128 bits, which are in neither Arrow's standard nor Parquet's.
	isInt128, isSigned bool
}

// schema checks a schema that was read from this offset, and keeps its columns.
func (c *arrowCheck) schema(schema flatTable, offset int64) (err error) {
	const fieldsSlot = 1
	if c.fields != nil {
		return errDamagedArrow
	}
	c.fields, err = c.children(schema, fieldsSlot, offset, 0)
	return err
}

// children reads the fields under a schema or a field. In both, the list of
// custom metadata is in the next slot.
func (c *arrowCheck) children(parent flatTable, slot int, offset int64, depth int) ([]arrowField, error) {
	const childrenSlot = 5
	parent.vector(slot+1, 4)
	start, count := parent.vector(slot, 4)
	if c.fieldCount += count; c.fieldCount > maxColumns || depth > maxNesting {
		return nil, errTooWideOrDeep
	}
	fields := make([]arrowField, count)
	for i := range fields {
		field := parent.follow(start + 4*i)
		fields[i] = c.field(field, offset)
		if _, err := c.children(field, childrenSlot, offset, depth+1); err != nil {
			return nil, err
		}
	}
	return fields, nil
}

func (c *arrowCheck) field(field flatTable, offset int64) arrowField {
	const nameSlot, kindSlot, typeSlot = 0, 2, 3
	f := arrowField{name: field.text(nameSlot)}
	kindAt := field.slot(kindSlot)
	if kindAt == 0 || field.slot(typeSlot) == 0 {
		return f
	}
	f.kind = field.buffer[kindAt]
	switch details := field.follow(field.slot(typeSlot)); f.kind {
	case arrowInt:
		const bitsSlot, signedSlot = 0, 1
		if f.isInt128 = details.int32(bitsSlot) == 8*int128Bytes; f.isInt128 {
			f.isSigned = details.slot(signedSlot) != 0 && details.buffer[details.slot(signedSlot)] != 0
			c.declareBinary(offset+int64(kindAt), offset+int64(details.slot(bitsSlot)), int128Bytes)
		}
	case arrowTimestamp:
		const zoneSlot = 1
		f.zone = details.text(zoneSlot)
	case arrowDuration:
		const unitSlot = 0
		if f.unit = time.Millisecond; details.slot(unitSlot) != 0 {
			f.unit = [...]time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}[details.buffer[details.slot(unitSlot)]]
		}
	case arrowDecimal:
		const precisionSlot, scaleSlot, bitsSlot = 0, 1, 2
		f.scale = details.int32(scaleSlot)
		if bits, at := details.int32(bitsSlot), details.slot(precisionSlot); (bits == 32 || bits == 64) && at != 0 {
			c.declareBinary(offset+int64(kindAt), offset+int64(at), byte(bits/8))
		}
	}
	if f.kind > arrowNewestType {
		c.unknownType = fmt.Errorf("column %s has Arrow type number %d, which is too new to be skipped; drop the column, or write Parquet", quote(f.name), f.kind)
	}
	return f
}

// declareBinary disguises a number of a width that the library does not know. It is laid
// out as fixed-size binary is, whose one detail, the width in bytes, has the first slot.
func (c *arrowCheck) declareBinary(kindAt, firstSlotAt int64, width byte) {
	c.patches = append(c.patches, patch{kindAt, arrowFixedBinary}, patch{firstSlotAt, width})
}

// disguised returns the file with those numbers declared as binary.
func (c *arrowCheck) disguised() *io.SectionReader {
	return io.NewSectionReader(patchedFile{c.whole, c.patches}, 0, c.whole.Size())
}

type patch struct {
	at    int64
	value byte
}

type patchedFile struct {
	io.ReaderAt
	patches []patch
}

func (f patchedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.ReaderAt.ReadAt(p, offset)
	for _, change := range f.patches {
		if i := change.at - offset; i >= 0 && i < int64(n) {
			p[i] = change.value
		}
	}
	return n, err
}
