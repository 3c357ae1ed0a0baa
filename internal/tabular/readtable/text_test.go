package readtable

import (
	"bytes"
	"encoding/csv"
	"testing"
)

// FuzzText holds that whatever encoding/csv writes is split back into its cells.
func FuzzText(f *testing.F) {
	f.Add("a", `"b" c`, "d,\r\ne")
	f.Add("", " x ", `"`)
	f.Fuzz(func(t *testing.T, a, b, c string) {
		record := []string{a, b, c}
		var content bytes.Buffer
		if err := csv.NewWriter(&content).WriteAll([][]string{record, record}); err != nil || content.Len() > maxRowBytes {
			t.Skip()
		}
		rows := newText(&content, ',')
		for range 2 {
			cells, err := rows.next()
			if err != nil || len(cells) != len(record) {
				t.Fatalf("%d cells, %v", len(cells), err)
			}
			for i, want := range record {
				if !bytes.Equal(cells[i].text, trim([]byte(want))) {
					t.Errorf("got %q, want %q", cells[i].text, want)
				}
			}
		}
	})
}
