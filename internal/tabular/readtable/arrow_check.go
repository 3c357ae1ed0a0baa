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

// arrowMarker starts every message.
const arrowMarker = "\xff\xff\xff\xff"

var errDamagedArrow = errors.New("the file is damaged or cut short: its Arrow metadata is inconsistent")

// flatTable is a table in a flatbuffer. Reading outside the buffer panics, which
// guarded reports as damage.
type flatTable struct {
	buffer []byte
	at     int
}

func flatRoot(buffer []byte) flatTable { return flatTable{buffer, 0}.follow(0) }

func (f flatTable) uint32(at int) int { return int(binary.LittleEndian.Uint32(f.buffer[at:])) }
func (f flatTable) int64(at int) int64 {
	return int64(binary.LittleEndian.Uint64(f.buffer[at:]))
}
func (f flatTable) follow(at int) flatTable { return flatTable{f.buffer, at + f.uint32(at)} }

// slot returns where a field is stored, or 0 if it is absent.
func (f flatTable) slot(n int) int {
	vtable := f.at - int(int32(f.uint32(f.at)))
	if entry := 4 + 2*n; entry < int(binary.LittleEndian.Uint16(f.buffer[vtable:])) {
		if offset := int(binary.LittleEndian.Uint16(f.buffer[vtable+entry:])); offset != 0 {
			return f.at + offset
		}
	}
	return 0
}

func (f flatTable) long(slot int) int64 {
	if at := f.slot(slot); at != 0 {
		return f.int64(at)
	}
	return 0
}

func (f flatTable) int32(slot int) int {
	if at := f.slot(slot); at != 0 {
		return int(int32(f.uint32(at)))
	}
	return 0
}

func (f flatTable) text(slot int) string {
	start, length := f.vector(slot, 1)
	return string(f.buffer[start : start+length])
}

// vector returns the start and length of a vector whose items have this size.
func (f flatTable) vector(slot, size int) (start, length int) {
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
	whole      *io.SectionReader
	rows       int64
	fieldCount int // nested ones too

	fields      []arrowField
	patches     []patch
	unknownType error // set if the library could not tell a batch's buffers apart
}

// bytes reads a piece of metadata.
func (c *arrowCheck) bytes(at, size int64) ([]byte, error) {
	if at < 0 || size < 0 || size > maxMetadataBytes || at > c.whole.Size()-size {
		return nil, errDamagedArrow
	}
	buffer := make([]byte, size)
	_, err := c.whole.ReadAt(buffer, at)
	return buffer, err
}

func (c *arrowCheck) stream() (err error) {
	for at := int64(0); at < c.whole.Size() && err == nil; {
		at, err = c.message(at)
	}
	return err
}

func (c *arrowCheck) file() error {
	const tailSize, blockSize = int64(4 + len("ARROW1")), 24
	const schemaSlot, dictionariesSlot, batchesSlot = 1, 2, 3
	tail, err := c.bytes(c.whole.Size()-tailSize, tailSize)
	if err != nil || string(tail[4:]) != "ARROW1" {
		return errDamagedArrow
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	offset := c.whole.Size() - tailSize - size
	buffer, err := c.bytes(offset, size)
	if err != nil {
		return err
	}
	footer := flatRoot(buffer)
	if err := c.schema(footer.follow(footer.slot(schemaSlot)), offset); err != nil {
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
	if err != nil || string(prefix[:4]) != arrowMarker {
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
		err = c.schema(header, at+8)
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

func checkBatch(batch flatTable) error {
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
