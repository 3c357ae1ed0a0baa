package readtable

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A Parquet file is row groups, each with a chunk of pages for every column, and
// a footer that says where the chunks are. The library parquet-go decodes the
// footer, the pages' headers and their values. We walk from page to page, because
// the library's own walk allocates whatever a damaged page claims, and its package
// links protobuf.

// parquetFile yields the rows of the wanted columns.
type parquetFile struct {
	groups  []format.RowGroup // not yet begun
	left    int64             // rows of the current group
	columns []*parquetColumn
	cells   []cell
}

func openParquet(whole *io.SectionReader, wanted []Column) (table, error) {
	footer, err := readFooter(whole)
	if err != nil {
		return table{}, err
	}
	fields, leaves, err := topFields(footer.Schema)
	if err != nil {
		return table{}, err
	}
	if err := checkGroups(footer, leaves); err != nil {
		return table{}, err
	}
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	found, err := match(names, wanted)
	if err != nil {
		return table{}, err
	}
	f := &parquetFile{groups: footer.RowGroups, cells: make([]cell, len(fields))}
	original := originalTypes(footer.KeyValueMetadata)
	for at, field := range fields {
		if !found.uses(at) {
			continue
		}
		store, err := field.converter(original[field.Name])
		if err != nil {
			return table{}, fmt.Errorf("column %s %w", quote(field.Name), err)
		} else if store == nil {
			f.cells[at].flaw = unreadType
			continue
		}
		f.columns = append(f.columns, &parquetColumn{parquetField: field, whole: whole, store: store, cell: &f.cells[at]})
	}
	return table{source: f, layout: found}, nil
}

func (f *parquetFile) next() ([]cell, error) {
	if err := guarded(f.read); err != nil {
		return nil, err
	}
	return f.cells, nil
}

func (f *parquetFile) read() error {
	for f.left == 0 {
		if len(f.groups) == 0 {
			return io.EOF
		}
		for _, column := range f.columns {
			column.begin(&f.groups[0])
		}
		f.left, f.groups = f.groups[0].NumRows, f.groups[1:]
	}
	for _, column := range f.columns {
		if err := column.read(); err != nil {
			return fmt.Errorf("column %s: %w", quote(column.Name), err)
		}
	}
	f.left--
	return nil
}

var errEncrypted = errors.New("is encrypted Parquet; write it again without encryption")

func readFooter(whole *io.SectionReader) (*format.FileMetaData, error) {
	var tail [8]byte // the footer's size and "PAR1"
	end := whole.Size() - int64(len(tail))
	if _, err := whole.ReadAt(tail[:], end); err != nil || string(tail[4:]) != "PAR1" {
		return nil, errors.New("the file is damaged or cut short: it does not end as Parquet does")
	}
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	if size > min(end, maxMetadataBytes) {
		return nil, damaged(fmt.Errorf("its footer claims %d bytes", size))
	}
	data := make([]byte, size)
	if _, err := whole.ReadAt(data, end-size); err != nil {
		return nil, damaged(err)
	}
	footer := new(format.FileMetaData)
	if err := decodeThrift(new(thrift.CompactProtocol).NewReaderFromBytes(data), footer); err != nil {
		return nil, damaged(err)
	}
	if footer.EncryptionAlgorithm.Value != nil {
		return nil, errEncrypted
	}
	return footer, nil
}

func checkGroups(footer *format.FileMetaData, leaves int) error {
	var rows, size int64
	for _, group := range footer.RowGroups {
		if group.NumRows < 0 || len(group.Columns) != leaves {
			return damaged(errors.New("a row group does not fit the schema"))
		}
		rows += min(group.NumRows, maxRows+1)
		size += min(max(group.TotalByteSize, 0), maxFileBytes+1)
	}
	switch {
	case rows > maxRows:
		return fmt.Errorf("has %w", errTooManyRows)
	case size > maxFileBytes:
		return fmt.Errorf("unpacked, the file %w", tooLarge(maxFileBytes))
	case rows != footer.NumRows && footer.NumRows != 0: // some writers leave the total out
		return damaged(fmt.Errorf("it claims %d rows and holds %d", footer.NumRows, rows))
	}
	return nil
}

func decodeThrift(from thrift.Reader, into any) error {
	return thrift.NewDecoder(&shallowThrift{thriftReader: from}).Decode(into)
}

// shallowThrift bounds the decoder's recursion, since nothing recovers from a
// stack overflow. Parquet's metadata nests only through structs.
type shallowThrift struct {
	thriftReader
	open int // structs that are announced and have not ended
}

// thriftReader renames an interface that has a method of its own name.
type thriftReader = thrift.Reader

var errDeepThrift = errors.New("its metadata is nested too deeply")

func (s *shallowThrift) announce(structs int) error {
	const mostOpen = 1 << 18
	if s.open += structs; s.open > mostOpen {
		return errDeepThrift
	}
	return nil
}

func (s *shallowThrift) ReadField() (thrift.Field, error) {
	field, err := s.thriftReader.ReadField()
	switch {
	case err != nil:
	case field.Type == thrift.STOP:
		s.open--
	case field.Type == thrift.STRUCT:
		err = s.announce(1)
	case field.Type == thrift.SET, field.Type == thrift.MAP:
		err = errDeepThrift
	}
	return field, err
}

func (s *shallowThrift) ReadList() (thrift.List, error) {
	list, err := s.thriftReader.ReadList()
	switch {
	case err != nil:
	case list.Type == thrift.STRUCT:
		err = s.announce(max(int(list.Size), 0))
	case list.Type == thrift.LIST, list.Type == thrift.SET, list.Type == thrift.MAP:
		err = errDeepThrift
	}
	return list, err
}
