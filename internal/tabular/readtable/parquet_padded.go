package readtable

import (
	"cmp"
	"io"
	"strings"

	arrowparquet "github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/parquet-go/parquet-go"
)

// valuesOf reads a column of a row group. fastparquet pads its pages, which parquet-go
// takes for more text or for a broken timestamp. Arrow's reader stops at the last value.
func valuesOf(chunk *parquet.FileColumnChunk, group int) (parquet.ValueReader, error) {
	f, kind := chunk.File(), chunk.Type().Kind()
	if !strings.HasPrefix(f.Metadata().CreatedBy, "fastparquet") || kind != parquet.Int96 && kind != parquet.ByteArray {
		return parquet.NewColumnChunkValueReader(chunk), nil
	}
	reader, err := file.NewParquetReader(io.NewSectionReader(f, 0, f.Size()))
	if err != nil {
		return nil, err
	}
	column, err := reader.RowGroup(group).Column(chunk.Column())
	if times, ok := column.(*file.Int96ColumnChunkReader); ok {
		return batches(column, times.ReadBatch, func(v arrowparquet.Int96) parquet.Value { return parquet.Int96.Value(v[:]) }), nil
	} else if err != nil {
		return nil, err
	}
	return batches(column, column.(*file.ByteArrayColumnChunkReader).ReadBatch, func(v arrowparquet.ByteArray) parquet.Value { return parquet.ByteArrayValue(v) }), nil
}

func batches[T any](column file.ColumnChunkReader, read func(int64, []T, []int16, []int16) (int64, int, error), convert func(T) parquet.Value) parquet.ValueReaderFunc {
	return func(into []parquet.Value) (int, error) {
		// One at a time, since the next page overwrites the text of the last.
		var value [1]T
		var level [1]int16
		if rows, values, err := read(1, value[:], level[:], nil); rows == 0 {
			return 0, cmp.Or(err, column.Err(), io.EOF)
		} else if into[0] = parquet.NullValue(); values > 0 {
			into[0] = convert(value[0])
		}
		return 1, nil
	}
}
