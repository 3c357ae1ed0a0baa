package writetable

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/metadata"
)

// encodeTo writes the rows as two row groups, the first of one row.
func encodeTo(to io.Writer, format Format, rows []sample) error {
	w, err := newWriter(sampleSchema())
	if err != nil {
		return err
	}
	if err := w.addOutput(format, to, nil); err != nil {
		return err
	}
	for i, row := range rows {
		_ = w.Append(row)
		if i == 0 {
			w.flush()
		}
	}
	return w.Commit()
}

func encoded(t *testing.T, format Format, rows []sample) *bytes.Reader {
	t.Helper()
	var out bytes.Buffer
	check(t, encodeTo(&out, format, rows))
	return bytes.NewReader(out.Bytes())
}

func decode(t *testing.T, format Format, data *bytes.Reader) arrow.Table {
	t.Helper()
	var reader interface {
		Schema() *arrow.Schema
		Read() (arrow.Record, error)
	}
	var err error
	switch format {
	case Parquet:
		return decodeParquet(t, data)
	case Arrow:
		reader, err = ipc.NewFileReader(data)
	default:
		reader, err = ipc.NewReader(data)
	}
	check(t, err)
	var records []arrow.Record
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return array.NewTableFromRecords(reader.Schema(), records)
		}
		check(t, err)
		record.Retain()
		records = append(records, record)
	}
}

// decodeParquet takes the schema from the file's metadata, as pyarrow does.
func decodeParquet(t *testing.T, data *bytes.Reader) arrow.Table {
	t.Helper()
	reader, err := file.NewParquetReader(data)
	check(t, err)
	stored, err := base64.StdEncoding.DecodeString(*reader.MetaData().KeyValueMetadata().FindValue("ARROW:schema"))
	check(t, err)
	stream, err := ipc.NewReader(bytes.NewReader(stored))
	check(t, err)
	rows := array.NewRecordBuilder(memory.DefaultAllocator, stream.Schema())
	for group := range reader.NumRowGroups() {
		for i, to := range rows.Fields() {
			chunk, err := reader.RowGroup(group).Column(i)
			check(t, err)
			switch from := chunk.(type) {
			case *file.ByteArrayColumnChunkReader:
				copyChunk(t, from, from.ReadBatch, to, func(v parquet.ByteArray) { to.(*array.StringBuilder).Append(string(v)) })
			case *file.Int64ColumnChunkReader:
				copyChunk(t, from, from.ReadBatch, to, to.(*array.Int64Builder).Append)
			case *file.Float64ColumnChunkReader:
				copyChunk(t, from, from.ReadBatch, to, to.(*array.Float64Builder).Append)
			case *file.BooleanColumnChunkReader:
				copyChunk(t, from, from.ReadBatch, to, to.(*array.BooleanBuilder).Append)
			}
		}
	}
	return array.NewTableFromRecords(stream.Schema(), []arrow.Record{rows.NewRecord()})
}

func copyChunk[T any](t *testing.T, from file.ColumnChunkReader, read func(int64, []T, []int16, []int16) (int64, int, error), to array.Builder, add func(T)) {
	t.Helper()
	value, level := make([]T, 1), make([]int16, 1)
	for from.HasNext() {
		_, present, err := read(1, value, level, nil)
		check(t, err)
		if present == 1 {
			add(value[0])
		} else {
			to.AppendNull()
		}
	}
}

func cells(table arrow.Table, column int) (values []string) {
	for _, chunk := range table.Column(column).Data().Chunks() {
		for i := range chunk.Len() {
			values = append(values, chunk.ValueStr(i))
		}
	}
	return values
}

func TestTypedFormatsKeepValuesAndMeanings(t *testing.T) {
	want := [][]string{
		{"06", "", "=1+1"}, {"(null)", `a "b", c`, "bad\uFFFD"}, {"1", "-2", "3"}, {"0", "(null)", "7"},
		{"1234.5678", "(null)", "-5"}, {"-Inf", "0.3333333333333333", "56"}, {"true", "false", "true"},
	}
	types := []arrow.Type{arrow.STRING, arrow.STRING, arrow.INT64, arrow.INT64, arrow.FLOAT64, arrow.FLOAT64, arrow.BOOL}
	for _, format := range []Format{Parquet, Arrow, arrowStream} {
		table := decode(t, format, encoded(t, format, sampleRows()))
		for i, c := range sampleSchema().Describe().Columns {
			field := table.Schema().Field(i)
			meta := field.Metadata.ToMap()
			if field.Name != c.Name || field.Type.ID() != types[i] || field.Nullable != c.Nullable ||
				meta["unit"] != c.Unit || meta["meaning"] != c.Meaning {
				t.Errorf("%s: field %v, want %+v", format, field, c)
			}
			if got := cells(table, i); !slices.Equal(got, want[i]) {
				t.Errorf("%s: %s is %q, want %q", format, c.Name, got, want[i])
			}
		}
		if version, _ := table.Schema().Metadata().GetValue("format_version"); version != "1" {
			t.Errorf("%s: format_version %q", format, version)
		}
		if empty := decode(t, format, encoded(t, format, nil)); empty.NumRows() != 0 || int(empty.NumCols()) != len(want) {
			t.Errorf("%s: the empty table is %d by %d", format, empty.NumRows(), empty.NumCols())
		}
	}
}

func TestParquetLayout(t *testing.T) {
	reader, err := file.NewParquetReader(encoded(t, Parquet, sampleRows()))
	check(t, err)
	meta := reader.MetaData()
	if got := meta.Schema.Root().RepetitionType(); got != parquet.Repetitions.Required {
		t.Errorf("the root is %v", got)
	}
	if version := meta.KeyValueMetadata().FindValue("format_version"); version == nil || *version != "1" {
		t.Errorf("format_version is %v", version)
	}
	bounds := map[string]string{}
	for i, name := range names(sampleSchema()) {
		chunk, err := meta.RowGroup(1).ColumnChunk(i)
		check(t, err)
		if chunk.Compression() != compress.Codecs.Zstd {
			t.Errorf("%s is compressed with %v", name, chunk.Compression())
		}
		stats, err := chunk.Statistics()
		check(t, err)
		switch s := stats.(type) {
		case *metadata.Int64Statistics:
			bounds[name] = fmt.Sprint(s.Min(), s.Max(), s.NullCount())
		case *metadata.Float64Statistics:
			bounds[name] = fmt.Sprint(s.Min(), s.Max(), s.NullCount())
		case *metadata.ByteArrayStatistics:
			bounds[name] = fmt.Sprintf("%q %q %d", s.Min(), s.Max(), s.NullCount())
		}
	}
	// Readers skip row groups by these: least, greatest, nulls.
	for name, want := range map[string]string{"state": `"" "=1+1" 0`, "load": "-2 3 0", "truck": "7 7 1", "profit": "-5 -5 1"} {
		if bounds[name] != want {
			t.Errorf("statistics of %s: %s, want %s", name, bounds[name], want)
		}
	}
}

func TestParquetOutgrowsItsDictionary(t *testing.T) {
	rows := make([]sample, 30_000)
	for i := range rows {
		rows[i].state = fmt.Sprintf("%060d", i)
		if i%3 > 0 {
			rows[i].note = rows[i].state + strconv.Itoa(i)
		}
	}
	table := decode(t, Parquet, encoded(t, Parquet, rows))
	states, notes := cells(table, 0), cells(table, 1)
	for i, row := range rows {
		if states[i] != row.state || (row.note != "" && notes[i] != row.note) {
			t.Fatalf("row %d: %q, %q", i, states[i], notes[i])
		}
	}
}

// flaky fails one of its writes and accepts all the others.
type flaky struct {
	writes, failAt int
	err            error // nil for a short write
}

func (f *flaky) Write(p []byte) (int, error) {
	if len(p) > 0 {
		if f.writes++; f.writes == f.failAt {
			return 0, f.err
		}
	}
	return len(p), nil
}

func TestEveryFailedWriteIsReported(t *testing.T) {
	full := errors.New("disk full")
	for _, format := range []Format{Parquet, CSV, Arrow, arrowStream} {
		for _, rows := range [][]sample{nil, sampleRows()} {
			healthy := &flaky{}
			check(t, encodeTo(healthy, format, rows))
			for at := 1; at <= healthy.writes; at++ {
				if err := encodeTo(&flaky{failAt: at, err: full}, format, rows); !errors.Is(err, full) {
					t.Errorf("%s, %d rows, write %d of %d: %v", format, len(rows), at, healthy.writes, err)
				}
			}
			if err := encodeTo(&flaky{failAt: healthy.writes}, format, rows); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%s, short last write: %v", format, err)
			}
		}
	}
}
