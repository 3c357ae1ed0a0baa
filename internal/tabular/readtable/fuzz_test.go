package readtable

import (
	"bytes"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
)

// FuzzReader holds that any bytes give rows or an input error.
func FuzzReader(f *testing.F) {
	for _, content := range savedForms() {
		f.Add([]byte(content))
	}
	for content := range otherFormats {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if _, err := render(bytes.NewReader(content)); err != nil && !fault.IsInput(err) {
			t.Errorf("unmarked error: %v", err)
		}
	})
}

// checkAnyFile reads on past bad rows. Package testing reports a panic or a hang.
func checkAnyFile(t *testing.T, content []byte) {
	t.Helper()
	const mostRows = 10_000 // a few bytes of Parquet can hold millions
	r, err := NewReader("t", bytes.NewReader(content), toolColumns...)
	if err == nil {
		for n := 0; n < mostRows && r.Next(); n++ {
			_, _ = toolRow(r), r.Recover()
		}
		err = r.Err()
	}
	if err != nil && !fault.IsInput(err) {
		t.Errorf("unmarked error: %v", err)
	}
}

func addToolFiles(f *testing.F, extensions ...string) {
	f.Helper()
	for name, content := range toolFiles(f) {
		if slices.Contains(extensions, filepath.Ext(name)) {
			f.Add(content)
		}
	}
}

func FuzzParquet(f *testing.F) {
	addToolFiles(f, ".parquet")
	f.Fuzz(checkAnyFile)
}

func FuzzArrow(f *testing.F) {
	addToolFiles(f, ".arrow", ".arrows")
	f.Fuzz(checkAnyFile)
}

func FuzzJSON(f *testing.F) {
	addToolFiles(f, ".json", ".jsonl")
	for _, content := range jsonForms {
		f.Add([]byte(content))
	}
	f.Fuzz(checkAnyFile)
}

// FuzzWorkbook changes the parts before they are zipped, or checksums would stop every change.
func FuzzWorkbook(f *testing.F) {
	const header = `<row r="1"><c t="s"><v>0</v></c><c t="str"><v>market</v></c><c t="inlineStr"><is><t>price</t></is></c><c t="str"><v>hour</v></c></row>`
	const row = `<row r="3"><c r="A3" t="b"><v>1</v></c><c t="s"><v>1</v></c><c><f>A1</f><v>2.5</v></c><c r="D3" s="1"><v>46097.5</v></c></row>`
	f.Add(bookIndex, bookStyles, "<si><t>id</t></si><si><r><t>T_x0058_</t></r><rPh><t>x</t></rPh></si>", header+row)
	f.Fuzz(func(t *testing.T, index, styles, texts, rows string) {
		checkAnyFile(t, zipBook(t, index, styles, texts, rows))
	})
}

// FuzzCell covers the small parsers of one cell or name.
func FuzzCell(f *testing.F) {
	for _, text := range slices.Concat(slices.Collect(maps.Keys(numberCases)), slices.Collect(maps.Keys(momentCases)), []string{
		"0.000000000000001", ".123456789012345", "105.13533504517667", ".1E999", "3/17/2026 08:00-16:00", "8:30 CDT to 2 PM",
		"Dallas, TX 75201-1234, USA", "Toronto, ON, CA", "state=T%58/part-9.csv",
	}) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkNumber(t, text)
		checkDate(t, text)
		from := Moment{Date: time.Date(2026, 3, 17, 0, 0, 0, 0, time.UTC), Dated: true}
		if first, again := firstWindow(text, from), firstWindow(text, from); first != again {
			t.Errorf("the window is %s and then %s", first, again)
		}
		if city, ok := states.FindCity(text); ok && states.Market(city.State.Postal) != city.State.FIPS {
			t.Errorf("a city in no state: %+v", city)
		}
		if p := newPart(text, 0); len(p.keys) != len(p.values) || len(p.keys) > strings.Count(text, "=") {
			t.Errorf("the path gives %+v", p)
		}
	})
}

// checkNumber holds the fast path equal to strconv and to the slow path.
func checkNumber(t *testing.T, text string) {
	t.Helper()
	slow := readNumber([]byte(text))
	isFinite := func(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
	if slow.hasPoint && !isFinite(slow.point) || slow.hasComma && !isFinite(slow.comma) {
		t.Errorf("%q is not finite: %+v", text, slow)
	}
	if fast, _, ok := parsePlain([]byte(text)); ok {
		if want, err := strconv.ParseFloat(text, 64); err != nil || fast != want || !slow.hasPoint || slow.point != want {
			t.Errorf("%q: fast %v, slow %+v, strconv %v, %v", text, fast, slow, want, err)
		}
	}
}

// checkDate holds that an accepted date means the same when written out again.
func checkDate(t *testing.T, text string) {
	t.Helper()
	style := newDateStyle(Options{})
	m, err := style.parse(text)
	if year := m.Date.UTC().Year(); err != nil || !m.Dated || year < 1 || year > 9999 {
		return
	}
	if again, err := style.parse(m.Date.UTC().Format(time.RFC3339Nano)); err != nil || !again.Date.Equal(m.Date) {
		t.Errorf("%q: %v, then %v, %v", text, m.Date, again.Date, err)
	}
}
