package readtable

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// xlsx makes one sheet of each list of rows. Column B shows no decimals.
func xlsx(t testing.TB, sheets ...[][]any) []byte {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 3})
	must(t, err)
	for i, rows := range sheets {
		name := fmt.Sprint("Sheet", i+1)
		_, err := book.NewSheet(name)
		must(t, err)
		must(t, book.SetColStyle(name, "B", rounded))
		for j, row := range rows {
			must(t, book.SetSheetRow(name, fmt.Sprint("A", j+1), &row))
		}
	}
	content, err := book.WriteToBuffer()
	must(t, err)
	return content.Bytes()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var cleanSheet = [][]any{{"Lanes"}, {}, {"Origin State", "Price", "Tons 2024"}, {6, "$2,600.00", 1.5}, {}, {"Montréal", 1105.125}}

func TestWorkbookDatesAreNotDayCounts(t *testing.T) {
	for want, value := range map[string]any{
		"2026-03-02 08:30:00": time.Date(2026, 3, 2, 8, 30, 0, 0, time.UTC),
		"36.5 h":              36*time.Hour + 30*time.Minute,
		"46083.5 h":           46083.5,
	} {
		if got := firstMoment(bytes.NewReader(xlsx(t, [][]any{{"hour"}, {value}}))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWorkbookNumbersAreNotText(t *testing.T) {
	header := []any{"origin", "price", "tons_2024"}
	if got, err := render(bytes.NewReader(xlsx(t, [][]any{header, {}, {6, 1.125, "1.125"}, {6, 1, "2,5"}}))); got != "06 1.125 1125|06 1 2.5" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
	if _, err := render(bytes.NewReader(xlsx(t, [][]any{header, {6, 2.5, "1.050"}, {6, "$2,600.00"}}))); err == nil || !strings.Contains(err.Error(), "1.05 or 1050") {
		t.Errorf("got %v", err)
	}
}

func TestWorkbookRefusals(t *testing.T) {
	archive := func(member string, size uint64) []byte {
		var content bytes.Buffer
		w := zip.NewWriter(&content)
		_, err := w.CreateRaw(&zip.FileHeader{Name: member, UncompressedSize64: size})
		must(t, err)
		must(t, w.Close())
		return content.Bytes()
	}
	for want, content := range map[string][]byte{
		`sheets "Sheet1" and "Sheet2" both`:       xlsx(t, cleanSheet, cleanSheet),
		`sheet "Sheet2": row 1: the header lacks`: xlsx(t, [][]any{{"Notes"}}, [][]any{{"price"}}),
		"unzip size exceeds":                      archive("xl/workbook.xml", 1<<40),
		"cannot be read as an .xlsx workbook":     archive("lanes.csv", 0),
	} {
		if _, err := render(bytes.NewReader(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
