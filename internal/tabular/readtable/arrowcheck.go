package readtable

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// The Arrow library trusts the counts in a file's metadata. It sizes slices by
// them and recurses on them, so one damaged byte can end the process in a way
// that cannot be recovered. This file walks the metadata first. The slot
// numbers are those of Schema.fbs, Message.fbs and File.fbs in the Arrow format.

var errDamagedArrow = errors.New("the file is damaged or cut short: its Arrow metadata is inconsistent")

// flat is a table in a flatbuffer. Reading outside the buffer panics, which
// guarded reports as damage.
type flat struct {
	buffer []byte
	at     int
}

func flatRoot(buffer []byte) flat { return flat{buffer, 0}.follow(0) }

func (f flat) uint32(at int) int { return int(binary.LittleEndian.Uint32(f.buffer[at:])) }
func (f flat) int64(at int) int64 {
	return int64(binary.LittleEndian.Uint64(f.buffer[at:]))
}
func (f flat) follow(at int) flat { return flat{f.buffer, at + f.uint32(at)} }

// slot returns where a field is stored, or 0 if it is absent.
func (f flat) slot(n int) int {
	vtable := f.at - int(int32(f.uint32(f.at)))
	if entry := 4 + 2*n; entry < int(binary.LittleEndian.Uint16(f.buffer[vtable:])) {
		if offset := int(binary.LittleEndian.Uint16(f.buffer[vtable+entry:])); offset != 0 {
			return f.at + offset
		}
	}
	return 0
}

func (f flat) long(slot int) int64 {
	if at := f.slot(slot); at != 0 {
		return f.int64(at)
	}
	return 0
}

// vector returns the start and length of a vector whose items have this size.
func (f flat) vector(slot, size int) (start, length int) {
	at := f.slot(slot)
	if at == 0 {
		return 0, 0
	}
	at = f.follow(at).at
	if length = f.uint32(at); at+4+length*size > len(f.buffer) {
		panic("a list in the Arrow metadata is longer than the file")
	}
	return at + 4, length
}

type arrowCheck struct {
	whole  *io.SectionReader
	rows   int64
	fields int
}

// bytes reads a piece of metadata.
func (c *arrowCheck) bytes(at, size int64) ([]byte, error) {
	const largest = 64 << 20
	if at < 0 || size < 0 || size > largest || at > c.whole.Size()-size {
		return nil, errDamagedArrow
	}
	buffer := make([]byte, size)
	_, err := c.whole.ReadAt(buffer, at)
	return buffer, err
}

func checkArrowStream(whole *io.SectionReader) (err error) {
	c := arrowCheck{whole: whole}
	for at := int64(0); at < whole.Size() && err == nil; {
		at, err = c.message(at)
	}
	return err
}

func checkArrowFile(whole *io.SectionReader) error {
	const tailSize, blockSize = int64(4 + len("ARROW1")), 24
	const schemaSlot, dictionariesSlot, batchesSlot = 1, 2, 3
	c := arrowCheck{whole: whole}
	tail, err := c.bytes(whole.Size()-tailSize, tailSize)
	if err != nil || string(tail[4:]) != "ARROW1" {
		return errDamagedArrow
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	buffer, err := c.bytes(whole.Size()-tailSize-size, size)
	if err != nil {
		return err
	}
	footer := flatRoot(buffer)
	if err := c.schema(footer.follow(footer.slot(schemaSlot))); err != nil {
		return err
	}
	for _, slot := range []int{dictionariesSlot, batchesSlot} {
		start, blocks := footer.vector(slot, blockSize)
		for i := range blocks {
			if _, err := c.message(footer.int64(start + i*blockSize)); err != nil {
				return err
			}
		}
	}
	return nil
}

// message checks the message at an offset and returns the offset of the next.
func (c *arrowCheck) message(at int64) (int64, error) {
	const kindSlot, headerSlot, bodySlot, dictionaryDataSlot = 1, 2, 3, 1
	const schemaKind, dictionaryKind, batchKind = 1, 2, 3
	prefix, err := c.bytes(at, 8)
	if err != nil || string(prefix[:4]) != "\xff\xff\xff\xff" {
		return 0, errDamagedArrow
	}
	size := int64(binary.LittleEndian.Uint32(prefix[4:]))
	if size == 0 {
		return c.whole.Size(), nil
	}
	buffer, err := c.bytes(at+8, size)
	if err != nil {
		return 0, err
	}
	message := flatRoot(buffer)
	body := message.long(bodySlot)
	if body < 0 || body > c.whole.Size()-(at+8+size) || message.slot(kindSlot) == 0 {
		return 0, errDamagedArrow
	}
	switch header := message.follow(message.slot(headerSlot)); buffer[message.slot(kindSlot)] {
	case schemaKind:
		err = c.schema(header)
	case dictionaryKind:
		err = checkBatch(header.follow(header.slot(dictionaryDataSlot)))
	case batchKind:
		if c.rows += min(header.long(0), maxRows+1); c.rows > maxRows {
			return 0, fmt.Errorf("has %w", errTooManyRows)
		}
		err = checkBatch(header)
	default:
		err = errDamagedArrow
	}
	return at + 8 + size + body, err
}

func checkBatch(batch flat) error {
	const buffersSlot, variadicCountsSlot = 2, 4
	_, buffers := batch.vector(buffersSlot, 16)
	start, counts := batch.vector(variadicCountsSlot, 8)
	for i := range counts {
		if uint64(batch.int64(start+8*i)) > uint64(buffers) {
			return errDamagedArrow
		}
	}
	return nil
}

func (c *arrowCheck) schema(schema flat) error {
	const fieldsSlot = 1
	return c.children(schema, fieldsSlot, 0)
}

// children checks the fields under a schema or a field. In both, the list of
// custom metadata is in the next slot.
func (c *arrowCheck) children(parent flat, slot, depth int) error {
	const childrenSlot = 5
	parent.vector(slot+1, 4)
	start, fields := parent.vector(slot, 4)
	if c.fields += fields; c.fields > maxColumns || depth > maxNesting {
		return fmt.Errorf("has more than the limit of %d columns or %d levels of nesting", maxColumns, maxNesting)
	}
	for i := range fields {
		if err := c.children(parent.follow(start+4*i), childrenSlot, depth+1); err != nil {
			return err
		}
	}
	return nil
}
