package readtable

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"freightbid/internal/fault"
)

// columnarForms writes each JSON row as a batch of its own, in both of Arrow's formats.
func columnarForms(t testing.TB, fields []arrow.Field, rows ...string) map[string][]byte {
	t.Helper()
	schema := arrow.NewSchema(fields, nil)
	var stream bytes.Buffer
	file, err := os.Create(filepath.Join(t.TempDir(), "t.arrow"))
	must(t, err)
	defer file.Close()
	fileWriter, err := ipc.NewFileWriter(file, ipc.WithSchema(schema))
	must(t, err)
	for _, w := range []interface {
		Write(arrow.Record) error
		io.Closer
	}{fileWriter, ipc.NewWriter(&stream, ipc.WithSchema(schema))} {
		for _, row := range rows {
			record, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader("["+row+"]"))
			must(t, err)
			must(t, w.Write(record))
		}
		must(t, w.Close())
	}
	content, err := os.ReadFile(file.Name())
	must(t, err)
	return map[string][]byte{"arrow file": content, "arrow stream": stream.Bytes()}
}

func binaryForms(t testing.TB) map[string][]byte {
	forms := columnarForms(t, []arrow.Field{
		{Name: "tags", Type: arrow.ListOf(arrow.PrimitiveTypes.Int32), Nullable: true},
		{Name: "Origin State", Type: arrow.BinaryTypes.String},
		{Name: "price", Type: arrow.PrimitiveTypes.Float64},
		{Name: "tons_2024", Type: arrow.PrimitiveTypes.Float32, Nullable: true},
	}, `{"tags": [1], "Origin State": " CA", "price": 2600, "tons_2024": 1.5}`, `{"Origin State": "Montréal", "price": 1105.125}`)
	forms["xlsx"] = xlsx(t, [][]any{{"Notes"}}, cleanSheet)
	return forms
}

func TestBinaryFormsReadAsTheCleanFile(t *testing.T) {
	for name, content := range binaryForms(t) {
		if got, err := render(bytes.NewReader(content)); got != cleanRows || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestColumnTypes(t *testing.T) {
	for _, c := range []struct {
		kind        arrow.DataType
		value, want string
	}{
		{arrow.PrimitiveTypes.Int16, "7", "7 h"},
		{arrow.PrimitiveTypes.Float32, "0.9", "0.9 h"},
		{arrow.PrimitiveTypes.Float64, `"NaN"`, "expected a number"},
		{&arrow.Decimal128Type{Precision: 9, Scale: 3}, `"2.625"`, "2.625 h"},
		{&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: arrow.BinaryTypes.String}, `"8:30"`, "8.5 h"},
		{&arrow.TimestampType{Unit: arrow.Microsecond}, `"2026-03-02 08:30:00"`, "2026-03-02 08:30:00"},
		{&arrow.TimestampType{Unit: arrow.Millisecond, TimeZone: "America/Chicago"}, "1772461800000", "2026-03-02T08:30:00-06:00"},
		{arrow.FixedWidthTypes.Date32, `"2026-03-02"`, "2026-03-02 00:00:00"},
		{arrow.ListOf(arrow.PrimitiveTypes.Int32), "[1]", "expected numbers, text or timestamps"},
	} {
		for name, content := range columnarForms(t, []arrow.Field{{Name: "hour", Type: c.kind}}, `{"hour": `+c.value+`}`) {
			if got := firstMoment(bytes.NewReader(content)); !strings.Contains(got, c.want) {
				t.Errorf("%s, %s: got %s, want %s", name, c.kind, got, c.want)
			}
		}
	}
}

func TestFilesCutShortAreInputErrors(t *testing.T) {
	forms, tools := binaryForms(t), toolFiles(t)
	forms["parquet"] = tools["pyarrow_delta.parquet"]
	for name, content := range forms {
		for i := 0; i < len(content); i += 1 + len(content)/300 {
			// Only a stream can end between batches without a trace.
			if _, err := render(bytes.NewReader(content[:i])); !fault.IsInput(err) && (name != "arrow stream" || i%8 != 0) {
				t.Errorf("%s, cut at %d: %v", name, i, err)
			}
		}
	}
}
