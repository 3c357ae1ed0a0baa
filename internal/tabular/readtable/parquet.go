package readtable

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

// openParquet reads the wanted columns one by one. The library's record reader
// starts goroutines, whose panics nobody could recover.
func (r *Reader) openParquet(whole *io.SectionReader) error {
	const batchRows = 8192
	mem := memoryFor(whole)
	properties := parquet.NewReaderProperties(mem)
	properties.BufferedStreamEnabled = true
	stored, err := file.NewParquetReader(whole, file.WithReadProps(properties))
	if err != nil {
		return fmt.Errorf("the file is damaged or cut short: %w", err)
	}
	if err := checkParquetSize(stored); err != nil {
		return err
	}
	// The library would decode the stored Arrow schema unchecked. Cells need only
	// its time zones.
	zoned := zonedTypes(stored.MetaData().KeyValueMetadata().FindValue("ARROW:schema"))
	stored.MetaData().FileMetaData.KeyValueMetadata = nil
	reader, err := pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: batchRows}, mem)
	if err != nil {
		return err
	}
	columns, err := r.parquetColumns(reader)
	left := stored.NumRows()
	r.readBatches(func() ([]arrow.Array, error) {
		if left <= 0 {
			return nil, io.EOF
		}
		rows := min(left, batchRows)
		left -= rows
		arrays, err := parquetBatch(columns, rows)
		for i, values := range arrays {
			arrays[i] = inZone(values, zoned[r.header[i]])
		}
		return arrays, err
	})
	return err
}

// zonedTypes returns the timestamp columns of a stored Arrow schema. Parquet
// itself keeps only UTC, which would shift every time of day.
func zonedTypes(stored *string) map[string]*arrow.TimestampType {
	if stored == nil {
		return nil
	}
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(*stored, "="))
	if err != nil || checkArrowStream(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))) != nil {
		return nil
	}
	reader, err := ipc.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil // it may name types newer than the library
	}
	types := map[string]*arrow.TimestampType{}
	for _, field := range reader.Schema().Fields() {
		types[field.Name], _ = field.Type.(*arrow.TimestampType)
	}
	return types
}

func inZone(values arrow.Array, original *arrow.TimestampType) arrow.Array {
	stamps, ok := values.(*array.Timestamp)
	if !ok || original == nil {
		return values
	}
	kind := &arrow.TimestampType{Unit: stamps.DataType().(*arrow.TimestampType).Unit, TimeZone: original.TimeZone}
	data := stamps.Data()
	return array.NewTimestampData(array.NewData(kind, data.Len(), data.Buffers(), nil, data.NullN(), data.Offset()))
}

// checkEncoding refuses by name what the library would report as damage.
func checkEncoding(stored *file.Reader, column int) error {
	chunk, err := stored.MetaData().RowGroup(0).ColumnChunk(column)
	if err != nil {
		return err
	}
	if _, err := compress.GetCodec(chunk.Compression()); err != nil {
		return fmt.Errorf("is compressed with %s, which is not supported; write the file with snappy, zstd or gzip", chunk.Compression())
	}
	if slices.ContainsFunc(chunk.Encodings(), func(e parquet.Encoding) bool { return e.String() == "BYTE_STREAM_SPLIT" }) {
		return errors.New("has the encoding BYTE_STREAM_SPLIT, which is not supported; write the file with the default encodings")
	}
	return nil
}

func checkParquetSize(stored *file.Reader) error {
	var rows, size int64
	for _, group := range stored.MetaData().RowGroups {
		rows += min(group.NumRows, maxRows+1)
		size += min(group.TotalByteSize, maxFileBytes+1)
	}
	switch {
	case rows > maxRows:
		return fmt.Errorf("has %w", errTooManyRows)
	case size > maxFileBytes:
		return fmt.Errorf("unpacked, the file %w", tooLarge(maxFileBytes))
	case rows != stored.NumRows():
		return fmt.Errorf("the file is damaged: it claims %d rows and holds %d", stored.NumRows(), rows)
	}
	return nil
}

func (r *Reader) parquetColumns(reader *pqarrow.FileReader) ([]*pqarrow.ColumnReader, error) {
	fields := reader.Manifest.Fields
	names := make([]string, len(fields))
	for i := range fields {
		names[i] = fields[i].Field.Name
	}
	if err := r.matchSchema(names); err != nil {
		return nil, err
	}
	groups := make([]int, reader.ParquetReader().NumRowGroups())
	for i := range groups {
		groups[i] = i
	}
	columns := make([]*pqarrow.ColumnReader, len(fields))
	for _, at := range r.position {
		if at < 0 || len(groups) == 0 {
			continue
		}
		field := &fields[at]
		if !field.IsLeaf() {
			return nil, fmt.Errorf("column %s has type %s, expected numbers, text or timestamps", names[at], field.Field.Type)
		}
		err := checkEncoding(reader.ParquetReader(), field.ColIndex)
		if err != nil {
			return nil, fmt.Errorf("column %s %w", names[at], err)
		}
		if columns[at], err = reader.GetFieldReader(context.Background(), at, map[int]bool{field.ColIndex: true}, groups); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func parquetBatch(columns []*pqarrow.ColumnReader, rows int64) ([]arrow.Array, error) {
	arrays := make([]arrow.Array, len(columns))
	for i, column := range columns {
		if column == nil {
			continue
		}
		chunks, err := column.NextBatch(rows)
		if err != nil {
			// The cause may be io.EOF, which must not pass for the table's end.
			return nil, fmt.Errorf("the file is damaged: %s", err.Error())
		}
		if len(chunks.Chunks()) != 1 || int64(chunks.Len()) != rows {
			return nil, fmt.Errorf("the file is damaged: column %d ends early", i+1)
		}
		arrays[i] = chunks.Chunk(0)
	}
	return arrays, nil
}
