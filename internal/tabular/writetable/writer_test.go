package writetable

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/parquet/file"
)

func allFormats() []Format { return []Format{Parquet, CSV, Arrow} }

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	if got, _ := fs.Glob(os.DirFS(dir), "*"); !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestLongTableIsWrittenInRowGroups(t *testing.T) {
	const rows = groupRows + 5
	dir := t.TempDir()
	w, err := Create(dir, sampleSchema().Without("state", "note", "profit", "score"), allFormats())
	check(t, err)
	defer w.Abort()
	for i := range int32(rows) {
		check(t, w.Append(sample{load: i}))
	}
	if held := w.group.Field(0).Len(); held != 5 || w.Rows() != rows {
		t.Errorf("holds %d of %d rows", held, w.Rows())
	}
	check(t, w.Commit())
	wantFiles(t, dir, "sample.arrow", "sample.csv", "sample.parquet")
	for _, format := range allFormats() {
		data, err := os.ReadFile(filepath.Join(dir, format.FileName("sample")))
		check(t, err)
		if format == CSV {
			if lines := bytes.Count(data, []byte("\n")); lines != rows+1 {
				t.Errorf("the CSV has %d lines", lines)
			}
			continue
		}
		if loads := cells(decode(t, format, bytes.NewReader(data)), 0); len(loads) != rows || loads[groupRows] != strconv.Itoa(groupRows) {
			t.Errorf("%s has %d rows, or the wrong ones", format, len(loads))
		}
	}
	reader, err := file.OpenParquetFile(filepath.Join(dir, "sample.parquet"), false)
	check(t, err)
	defer reader.Close()
	if reader.NumRowGroups() != 2 {
		t.Errorf("%d row groups", reader.NumRowGroups())
	}
}

func TestOneFailedFormatPublishesNone(t *testing.T) {
	for failing := range allFormats() {
		dir := t.TempDir()
		w, err := Create(dir, sampleSchema(), allFormats())
		check(t, err)
		full := errors.New("disk full")
		w.outputs[failing].sink.to = &flaky{failAt: 1, err: full}
		check(t, w.Append(sampleRows()...))
		if err := w.Commit(); !errors.Is(err, full) {
			t.Errorf("Commit: %v", err)
		}
		wantFiles(t, dir)
	}
}

func TestAbortLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	w, err := Create(dir, sampleSchema(), allFormats())
	check(t, err)
	check(t, w.Append(sampleRows()...))
	w.Abort()
	if !errors.Is(w.Append(sample{}), fs.ErrClosed) || !errors.Is(w.Commit(), fs.ErrClosed) {
		t.Error("an aborted writer still works")
	}
	if _, err := Create(dir, sampleSchema(), []Format{CSV, "xlsx"}); err == nil {
		t.Error("created an unknown format")
	}
	wantFiles(t, dir)
}

func TestAbortedStreamDoesNotLookFinished(t *testing.T) {
	var out bytes.Buffer
	w, err := Stream(&out, sampleSchema())
	check(t, err)
	check(t, w.Append(sampleRows()...))
	w.flush()
	w.Abort()
	reader, err := ipc.NewReader(&out)
	check(t, err)
	if !reader.Next() || reader.Next() || reader.Err() == nil {
		t.Errorf("want one batch and an error, got %v", reader.Err())
	}
}

func TestAppendDoesNotAllocate(t *testing.T) {
	w, err := Stream(io.Discard, sampleSchema())
	check(t, err)
	row := sampleRows()[0]
	if n := testing.AllocsPerRun(5000, func() { _ = w.Append(row) }); n > 0 {
		t.Errorf("%v allocations a row", n)
	}
}

func BenchmarkAppend(b *testing.B) {
	for _, format := range allFormats() {
		b.Run(string(format), func(b *testing.B) {
			w, err := newWriter(sampleSchema())
			check(b, err)
			check(b, w.addOutput(format, io.Discard, nil))
			random := rand.New(rand.NewPCG(1, 2))
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				x := random.Float64() * 5000
				_ = w.Append(sample{"06", "rollout_teacher", int32(i), i%70 - 20, dollars(x), x / 3, i%3 == 0})
			}
			check(b, w.Commit())
		})
	}
}

// BenchmarkSmallTable shows the fixed cost, which a short run pays per table.
func BenchmarkSmallTable(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		check(b, encodeTo(io.Discard, Parquet, sampleRows()[:1]))
	}
}
