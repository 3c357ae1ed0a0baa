package readtable

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/bitpacked"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// parquetColumn reads a flat column row by row, holding one page.
type parquetColumn struct {
	parquetField
	whole *io.SectionReader
	store converter
	cell  *cell

	// The current chunk.
	pages      *bufio.Reader
	codec      format.CompressionCodec
	rowsLeft   int64 // in pages not yet read
	dictionary parquetValues

	// The current page.
	packed, unpacked []byte
	levels           []byte // by row: 1 if it has a value. Empty in a required column
	values           parquetValues
	indices          []int32 // into the dictionary, in place of values
	indexed          bool
	row, rows, value int
}

// begin moves to the column's chunk in a row group.
func (c *parquetColumn) begin(group *format.RowGroup) {
	chunk := &group.Columns[c.leaf].MetaData
	start := chunk.DataPageOffset
	if at := chunk.DictionaryPageOffset; at > 0 && (at < start || start == 0) {
		start = at
	}
	// The rows say where the chunk ends; old writers understate its size.
	rest := io.NewSectionReader(c.whole, start, c.whole.Size()-start)
	if c.pages == nil {
		c.pages = bufio.NewReader(rest)
	}
	c.pages.Reset(rest)
	c.codec, c.rowsLeft, c.dictionary.count = chunk.Codec, group.NumRows, 0
}

// read puts the next row's value in the column's cell.
func (c *parquetColumn) read() error {
	for c.row == c.rows {
		if err := c.readPage(); errors.Is(err, errors.ErrUnsupported) {
			return err
		} else if err != nil {
			return damaged(err)
		}
	}
	c.cell.reset()
	if c.row++; len(c.levels) > 0 && c.levels[c.row-1] == 0 {
		return nil
	}
	if c.indexed {
		c.store(c.dictionary.at(int(c.indices[c.value])), c.cell)
	} else {
		c.store(c.values.at(c.value), c.cell)
	}
	c.value++
	return nil
}

func (c *parquetColumn) readPage() error {
	var header format.PageHeader
	if err := decodeThrift(new(thrift.CompactProtocol).NewReader(c.pages), &header); err != nil {
		return err
	}
	packedSize, size := int(header.CompressedPageSize), int(header.UncompressedPageSize)
	if packedSize < 0 || int64(packedSize) > c.whole.Size() || size < 0 || size > blockLimit(c.whole) {
		return fmt.Errorf("a page claims %d bytes, %d when unpacked", packedSize, size)
	}
	c.packed = slices.Grow(c.packed[:0], packedSize)[:packedSize]
	if _, err := io.ReadFull(c.pages, c.packed); err != nil {
		return err
	}
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(c.packed) {
		return errors.New("a page fails its checksum")
	}
	switch {
	case header.Type == format.DictionaryPage && header.DictionaryPageHeader.Valid:
		data, err := c.unpack(c.packed, size)
		if err != nil {
			return err
		}
		return c.dictionary.decode(c.parquetField, format.Plain, data, int(header.DictionaryPageHeader.V.NumValues), blockLimit(c.whole))
	case header.Type == format.DataPage && header.DataPageHeader.Valid:
		return c.readPageV1(&header.DataPageHeader.V, size)
	case header.Type == format.DataPageV2 && header.DataPageHeaderV2.Valid:
		return c.readPageV2(&header.DataPageHeaderV2.V, size)
	case header.Type == format.IndexPage:
		return nil
	}
	return errors.New("a page is of no known kind")
}

func (c *parquetColumn) unpack(packed []byte, size int) ([]byte, error) {
	if c.codec == format.Uncompressed || size == 0 {
		return packed[:min(size, len(packed))], nil
	}
	c.unpacked = slices.Grow(c.unpacked[:0], size)[:size]
	return c.unpacked, decompress(c.codec, c.unpacked, packed)
}

func (c *parquetColumn) startPage(rows int32) error {
	if rows < 0 || int64(rows) > c.rowsLeft || int(rows) > blockLimit(c.whole)/4 {
		return fmt.Errorf("a page claims %d rows", rows)
	}
	c.row, c.rows, c.value = 0, int(rows), 0
	c.rowsLeft -= int64(rows)
	return nil
}

func (c *parquetColumn) isOptional() bool { return c.RepetitionType.V == format.Optional }

// readPageV1 reads a page whose levels and values are compressed together.
func (c *parquetColumn) readPageV1(header *format.DataPageHeader, size int) error {
	if err := c.startPage(header.NumValues); err != nil {
		return err
	}
	data, err := c.unpack(c.packed, size)
	if err != nil {
		return err
	}
	switch {
	case !c.isOptional():
	case header.DefinitionLevelEncoding == format.BitPacked:
		size := (c.rows + 7) / 8
		if size > len(data) {
			return io.ErrUnexpectedEOF
		}
		c.levels, err = (&bitpacked.Encoding{BitWidth: 1}).DecodeLevels(c.levels, data[:size])
		data = data[size:]
	default:
		var runs []byte
		if runs, data, err = cutSized(data); err == nil {
			c.levels, err = decodeBits(c.levels, runs, c.rows)
		}
	}
	if err != nil {
		return err
	}
	return c.readValues(header.Encoding, data)
}

// readPageV2 reads a page whose levels come first, uncompressed.
func (c *parquetColumn) readPageV2(header *format.DataPageHeaderV2, size int) error {
	err := c.startPage(header.NumValues)
	if err != nil {
		return err
	}
	start := int(header.RepetitionLevelsByteLength)
	end := start + int(header.DefinitionLevelsByteLength)
	if start < 0 || end < start || end > min(len(c.packed), size) {
		return io.ErrUnexpectedEOF
	}
	if c.isOptional() {
		if c.levels, err = decodeBits(c.levels, c.packed[start:end], c.rows); err != nil {
			return err
		}
	}
	data := c.packed[end:]
	if header.IsCompressed.V || !header.IsCompressed.Valid {
		if data, err = c.unpack(data, size-end); err != nil {
			return err
		}
	}
	return c.readValues(header.Encoding, data)
}

func (c *parquetColumn) readValues(encoding format.Encoding, data []byte) (err error) {
	count := c.rows
	if c.isOptional() {
		for _, level := range c.levels[:c.rows] {
			if level == 0 {
				count--
			}
		}
	}
	if count == 0 {
		return nil
	}
	if c.indexed = encoding == format.RLEDictionary || encoding == format.PlainDictionary; c.indexed { //nolint:staticcheck // Spark and DuckDB still write it
		c.indices, err = decodeIndices(c.indices, data, count, c.dictionary.count)
		return err
	}
	return c.values.decode(c.parquetField, encoding, data, count, blockLimit(c.whole))
}

// cutSized splits off a piece that follows its size.
func cutSized(data []byte) (piece, rest []byte, err error) {
	if len(data) < 4 || int(binary.LittleEndian.Uint32(data)) > len(data)-4 {
		return nil, nil, io.ErrUnexpectedEOF
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:], nil
}
