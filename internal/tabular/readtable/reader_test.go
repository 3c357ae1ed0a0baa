package readtable

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"freightbid/internal/fault"
)

const (
	market = iota
	price
	tons
)

var testColumns = []Column{
	market: {Name: "origin_state", Aliases: []string{"origin"}},
	price:  {Name: "price"},
	tons:   {Name: "tons_2024", Aliases: []string{"tons_{year}"}, Optional: true},
}

// render reads a table into a line that tests can compare.
func render(in io.Reader) (string, error) {
	r, err := NewReader("t", in, testColumns...)
	if err != nil {
		return "", err
	}
	defer r.Close()
	var rows []string
	for r.Next() {
		rows = append(rows, fmt.Sprint(r.Market(market), " ", r.Float(price), " ", r.FloatOr(tons, -1)))
	}
	return strings.Join(rows, "|"), r.Err()
}

const (
	clean     = "origin_state,price,tons_2024\n06,2600,1.5\nMontréal,1105.125,\n"
	cleanRows = "06 2600 1.5|Montréal 1105.125 -1"
)

func savedForms() map[string]string {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))
		return text
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, clean)
	_ = w.Close()
	return map[string]string{
		"clean":          clean,
		"gzip":           packed.String(),
		"bom":            "\ufeff" + clean,
		"utf16le":        utf16(unicode.LittleEndian, unicode.UseBOM),
		"utf16be":        utf16(unicode.BigEndian, unicode.UseBOM),
		"cp1252":         strings.ReplaceAll(clean, "é", "\xe9"),
		"nfd":            strings.ReplaceAll(clean, "é", "e\u0301"),
		"crlf":           strings.ReplaceAll(clean, "\n", "\r\n"),
		"cr":             strings.ReplaceAll(clean, "\n", "\r"),
		"no final break": strings.TrimSpace(clean),
		"sep line":       "sep=~\n" + strings.ReplaceAll(clean, ",", "~"),
		"german":         "origin_state;price;tons_2024\nCA;2.600;1,5\nMontréal;1.105,125;\n",
		"french":         "origin_state;price;tons_2024\n6,0;2\u00a0600,00 $;1,5\nMontréal;1\u202f105,125;\n",
		"quoted commas":  "origin_state,price,tons_2024\n6,2600,\"1,5\"\nMontréal,\"1105,125\",\n",
		"currency":       "origin_state,price,tons_2024\n6.0,\"$2,600.00\",1.5\nMontréal,\" $ 1,105.125 \",\n",
		"header":         "Tons 2031 ,Note, PRICE ($), \"Origin\",\n1.5,\"a \"\"b\"\"\nc\",2.6e3,California,\n,5\" pipe,1105.125,Montréal,\n",
		"title":          "Prices; May\nprice,high\n\n" + strings.ReplaceAll(clean, "\n", "\n,,\n  \n") + "Total,3705.125,1.5\n",
	}
}

func TestSavedFormsReadAsTheCleanFile(t *testing.T) {
	for name, content := range savedForms() {
		if got, err := render(iotest.OneByteReader(strings.NewReader(content))); got != cleanRows || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	const header = "origin_state,price\n"
	for content, want := range map[string]string{
		"":                                       "t: is empty",
		"a,b\n1,2\n":                             "expected a header with the columns origin_state, price",
		"Title\norigin_state,prise\n":            `row 2: the header lacks price; its other columns are prise; should "prise" be price?`,
		"origin,price,Price\n":                   `columns 2 ("price") and 3 ("Price") could both be price`,
		"origin,price,tons_2030,tons_2035\n":     "could both be tons_2024",
		header + "06,1\n\n06,n/a\n":              `t: row 4, column price: found "n/a", expected a number`,
		header + "06,\n":                         "row 2, column price: found an empty cell",
		header + "#N/A,5\n":                      "column origin_state",
		header + "06,2,600\n":                    "row 2: has 3 cells where the header has 2",
		header + "06\n":                          "row 2: has 1 cell where the header has 2; is the file cut short?",
		header + "06,\"1\n06,2\n":                "row 2: has a quote that is never closed",
		header + "06,\"1\"2\n":                   "text after the closing quote",
		header + "06,1.5\n06,\"1,5\"\n":          "but row 2 has '.'",
		"origin;price\n06;2.600\n":               "which is 2.6 or 2600",
		"origin;price\n06;$1,200.50\n06;2.600\n": "which is 2.6 or 2600",
		"\xd0\xcf\x11\xe0":                       "save it as .xlsx or CSV",
		"\x89PNG\r\n\x1a\n\x00\x00":              "is PNG",
		header + strings.Repeat("x", 2<<20):      "longer than the limit of 1 MiB",
		header + strings.Repeat(",", 20_000):     "limit of 16384 columns",
	} {
		if _, err := render(strings.NewReader(content)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", content, err, want)
		}
	}
}

func TestMarksForMissingValues(t *testing.T) {
	for _, mark := range []string{"NA", "n/a", "#N/A", "<NA>", "NaN", "NULL", "None", `\N`, "-"} {
		if got, err := render(strings.NewReader("origin,price,tons_2024\nCA,1," + mark)); got != "06 1 -1" || err != nil {
			t.Errorf("%s in an optional column: %q, %v", mark, got, err)
		}
		if _, err := render(strings.NewReader("origin,price\nCA," + mark)); !fault.IsInput(err) {
			t.Errorf("%s in a required column: %v", mark, err)
		}
	}
}

func TestTotalUnderAnOptionalColumnIsSkipped(t *testing.T) {
	if got, err := render(strings.NewReader("tons_2024,origin,price\n1,06,2\nTotal,6,2\n")); got != "06 2 1" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}

func TestMistypedOptionalColumnIsNotPassedOver(t *testing.T) {
	columns := []Column{{Name: "state"}, {Name: "available_time", Optional: true}}
	if _, err := NewReader("t", strings.NewReader("state,available_times\n"), columns...); err == nil || !strings.Contains(err.Error(), "misspelling of available_time") {
		t.Errorf("got %v", err)
	}
}

func TestShipperCalledTotalIsKept(t *testing.T) {
	got, err := render(strings.NewReader("shipper,origin,price\nTotal,06,1\nTotal,48,2\n"))
	if got != "06 1 -1|48 2 -1" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}

func TestRowsSurviveBufferBoundaries(t *testing.T) {
	const rows = 40_000
	var content strings.Builder
	content.WriteString("origin,price,note\r\n")
	for i := range rows {
		fmt.Fprintf(&content, "\"m\"\"%d\",%d,%s\r\n", i, i, strings.Repeat("x", i%7))
	}
	r, err := NewReader("t", strings.NewReader(content.String()), testColumns...)
	if err != nil {
		t.Fatal(err)
	}
	n := 0
	for ; r.Next(); n++ {
		if r.Text(market) != fmt.Sprintf(`m"%d`, n) || r.Int(price) != int64(n) || r.Row() != n+2 {
			t.Fatalf("row %d is %q at %d", n+2, r.Text(market), r.Row())
		}
	}
	if n != rows || r.Err() != nil {
		t.Errorf("%d rows, %v", n, r.Err())
	}
}

func TestBrokenStreamIsNotAShortTable(t *testing.T) {
	long := strings.NewReader(clean + strings.Repeat("06,1,1\n", 100_000))
	if _, err := render(io.MultiReader(long, iotest.ErrReader(io.ErrUnexpectedEOF))); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

func TestOwnConventionsReadBack(t *testing.T) {
	r, err := NewReader("t", strings.NewReader("id,ok\n'=1+1,True\n'tis,False\n"), Column{Name: "id"}, Column{Name: "ok"})
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for r.Next() {
		got += fmt.Sprintln(r.Text(0), r.Bool(1))
	}
	if got != "=1+1 true\n'tis false\n" || r.Err() != nil {
		t.Errorf("%q, %v", got, r.Err())
	}
}

func TestOpen(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "t.xlsx") // the extension does not matter
	if err := os.WriteFile(path, []byte(clean), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := Open(path, testColumns...)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if sum, err := r.SHA256(); sum != fmt.Sprintf("%x", sha256.Sum256([]byte(clean))) || err != nil {
		t.Errorf("checksum %s, %v", sum, err)
	}
	for _, bad := range []string{t.TempDir(), filepath.Join(dir, "absent.csv")} {
		if _, err := Open(bad, testColumns...); !fault.IsInput(err) || !strings.HasPrefix(err.Error(), bad+": ") {
			t.Errorf("%s: %v", bad, err)
		}
	}
}

func BenchmarkCleanCSV(b *testing.B) {
	const rows = 200_000
	content := "origin_state,price,tons_2024\n" + strings.Repeat("48,2689.55,105.13533504517667\n", rows)
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		r, err := NewReader("t", strings.NewReader(content), testColumns...)
		if err != nil {
			b.Fatal(err)
		}
		for r.Next() {
			_, _, _ = r.Market(market), r.Float(price), r.Float(tons)
		}
	}
}
