package writetable

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// parquetEncoder writes each record as a row group. Arrow's package pqarrow
// would do the same, but it links gRPC and Arrow's compute kernels.
type parquetEncoder struct {
	file *file.Writer
	out  *redirected
}

type redirected struct{ io.Writer }

func newParquetEncoder(to io.Writer, columns *arrow.Schema) (*parquetEncoder, error) {
	root, err := parquetSchema(columns)
	if err != nil {
		return nil, err
	}
	stored, err := parquetMetadata(columns)
	if err != nil {
		return nil, err
	}
	out := &redirected{to}
	return &parquetEncoder{file.NewParquetWriter(out, root, file.WithWriterProps(parquetProperties(columns)), file.WithWriteMetadata(stored)), out}, nil
}

func parquetSchema(columns *arrow.Schema) (*schema.GroupNode, error) {
	const unset = -1 // a length or a field id
	nodes := make(schema.FieldList, columns.NumFields())
	for i, field := range columns.Fields() {
		var logical schema.LogicalType = schema.NoLogicalType{}
		var physical parquet.Type
		switch field.Type.ID() {
		case arrow.STRING:
			physical, logical = parquet.Types.ByteArray, schema.StringLogicalType{}
		case arrow.INT64:
			physical, logical = parquet.Types.Int64, schema.NewIntLogicalType(64, true)
		case arrow.FLOAT64:
			physical = parquet.Types.Double
		case arrow.BOOL:
			physical = parquet.Types.Boolean
		default:
			return nil, fmt.Errorf("column %s: no Parquet type for %s", field.Name, field.Type)
		}
		repetition := parquet.Repetitions.Required
		if field.Nullable {
			repetition = parquet.Repetitions.Optional
		}
		var err error
		if nodes[i], err = schema.NewPrimitiveNodeLogical(field.Name, repetition, logical, physical, unset, unset); err != nil {
			return nil, err
		}
	}
	// Some readers refuse a root that is not required.
	return schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, unset)
}

// parquetMetadata holds the table's metadata and its Arrow schema, from which
// pyarrow and polars restore each column's unit and meaning.
func parquetMetadata(columns *arrow.Schema) (metadata.KeyValueMetadata, error) {
	var noRows bytes.Buffer
	err := ipc.NewWriter(&noRows, ipc.WithSchema(columns)).Close()
	var stored metadata.KeyValueMetadata
	for i, key := range columns.Metadata().Keys() {
		err = errors.Join(err, stored.Append(key, columns.Metadata().Values()[i]))
	}
	err = errors.Join(err, stored.Append("ARROW:schema", base64.StdEncoding.EncodeToString(noRows.Bytes())))
	return stored, err
}

func parquetProperties(columns *arrow.Schema) *parquet.WriterProperties {
	options := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Zstd),
		parquet.WithCompressionLevel(fastestZstdLevel),
		parquet.WithDictionaryDefault(false),
	}
	for _, field := range columns.Fields() {
		if field.Type.ID() == arrow.STRING {
			options = append(options, parquet.WithDictionaryFor(field.Name, true))
		}
	}
	return parquet.NewWriterProperties(options...)
}

func (e *parquetEncoder) Write(record arrow.Record) error {
	group := e.file.AppendRowGroup()
	for _, values := range record.Columns() {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := writeChunk(chunk, values); err != nil {
			return err
		}
	}
	return group.Close()
}

// Close writes the footer without the distinct counts, which Arrow v17 gives as 0.
func (e *parquetEncoder) Close() error {
	const magic = "PAR1" // it follows the footer and its length
	var written bytes.Buffer
	to := e.out.Writer
	e.out.Writer = &written
	if err := e.file.Close(); err != nil {
		return err
	}
	footer, err := metadata.NewFileMetaData(written.Bytes()[:written.Len()-4-len(magic)], nil)
	if err != nil {
		return err
	}
	for _, group := range footer.RowGroups {
		for _, column := range group.Columns {
			if statistics := column.MetaData.Statistics; statistics != nil {
				statistics.DistinctCount = nil
			}
		}
	}
	size, err := footer.WriteTo(to, nil)
	if err == nil {
		_, err = to.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(size)), magic...))
	}
	return err
}

func writeChunk(chunk file.ColumnChunkWriter, values arrow.Array) error {
	switch w := chunk.(type) {
	case *file.ByteArrayColumnChunkWriter:
		texts := values.(*array.String)
		data, offsets := texts.ValueBytes(), texts.ValueOffsets()
		return writeValues(w.WriteBatch, values, func(i int) parquet.ByteArray { return data[offsets[i]:offsets[i+1]] })
	case *file.Int64ColumnChunkWriter:
		return writeValues(w.WriteBatch, values, values.(*array.Int64).Value)
	case *file.Float64ColumnChunkWriter:
		return writeValues(w.WriteBatch, values, values.(*array.Float64).Value)
	case *file.BooleanColumnChunkWriter:
		return writeValues(w.WriteBatch, values, values.(*array.Boolean).Value)
	}
	return fmt.Errorf("no Parquet type for %s", values.DataType())
}

// writeValues hands a column over as Parquet stores it: the values that are not
// null, and a definition level for each row, 1 if it has a value. The writer
// ignores the levels of a required column.
func writeValues[T any](write func(values []T, definition, repetition []int16) (int64, error), column arrow.Array, value func(int) T) error {
	const batchRows = 1024
	present, levels := make([]T, 0, min(batchRows, column.Len())), make([]int16, 0, min(batchRows, column.Len()))
	for start := 0; start < column.Len(); start += batchRows {
		present, levels = present[:0], levels[:0]
		for i := start; i < min(start+batchRows, column.Len()); i++ {
			if column.IsNull(i) {
				levels = append(levels, 0)
			} else {
				present, levels = append(present, value(i)), append(levels, 1)
			}
		}
		if _, err := write(present, levels, nil); err != nil {
			return err
		}
	}
	return nil
}
