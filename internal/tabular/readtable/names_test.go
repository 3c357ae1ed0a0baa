package readtable_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
	"freightbid/internal/tabular/writetable"
)

func TestNames(t *testing.T) {
	dir, want := t.TempDir(), []string{"a", "b, c"}
	get := func(x *int) int { return *x }
	schema := writetable.Schema[int]{Name: "t", Columns: []writetable.Column[int]{writetable.Int(want[0], "", "-", get), writetable.Int(want[1], "", "-", get)}}
	if err := writetable.Write(dir, schema, []writetable.Format{writetable.CSV, writetable.Parquet, writetable.Arrow}, []int{1}); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{"excel.csv": "\uFEFFa;\"b, c\"\r\n1;2\r\n", "empty.csv": "", "cut.parquet": "PAR1"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"t.csv", "t.parquet", "t.arrow", "excel.csv"} {
		if got, err := readtable.Names(filepath.Join(dir, name)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	for _, name := range []string{"empty.csv", "cut.parquet", "missing.csv"} {
		if got, err := readtable.Names(filepath.Join(dir, name)); !fault.IsInput(err) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
