package readtable

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func firstWindow(cell string, from Moment) string {
	r, err := Options{DateOrder: MonthFirst}.NewReader("t", strings.NewReader("id;w\n1;"+cell), Column{Name: "id"}, Column{Name: "w"})
	if err != nil || !r.Next() {
		return "unread"
	}
	opens, closes, twoEnds := r.Window(1, from)
	show := func(m Moment) string {
		if !m.Dated {
			return fmt.Sprint(m.Hours)
		}
		return m.Date.Format("2 15:04Z07")
	}
	switch {
	case r.Err() != nil:
		return "error"
	case twoEnds:
		return show(opens) + " to " + show(closes)
	}
	return show(opens)
}

func TestWindow(t *testing.T) {
	for cell, want := range map[string]string{
		"3/17/2026 9:00": "17 09:00Z", "8.5": "8.5", "2026-03-17T08:00:00-05:00": "17 08:00-05", "2026-03-17 08:00-05:00": "17 08:00-05",
		"3/17/2026 08:00-16:00": "17 08:00Z to 17 16:00Z", "2026-03-17 08:00-12:00": "17 08:00Z to 17 12:00Z",
		"3/17/2026 8 AM to 2 PM": "17 08:00Z to 17 14:00Z", "3/17/2026 22:00 - 02:00": "17 22:00Z to 18 02:00Z",
		"3/17/2026 - 3/19/2026": "17 00:00Z to 19 00:00Z",
		"3/17/2026 - 08:00":     "17 08:00Z", "3/17/2026 0800–1600": "17 08:00Z to 17 16:00Z",
		"08:00-16:00": "error", "soon - later": "error", "3/17/2026 9:00 - noon": "error",
	} {
		if got := firstWindow(cell, Moment{}); got != want {
			t.Errorf("%q is %s, want %s", cell, got, want)
		}
	}
}

func TestWindowOnADay(t *testing.T) {
	from := Moment{Date: time.Date(2026, 3, 17, 6, 0, 0, 0, time.UTC), Dated: true}
	for cell, want := range map[string]string{
		"8:30": "17 08:30Z", "0830": "17 08:30Z", "830.0": "17 08:30Z", "2:15 PM": "17 14:15Z", "5:00": "18 05:00Z", "8:30 CDT": "17 08:30-05",
		"0800-1200": "17 08:00Z to 17 12:00Z", "08:00-10:00": "17 08:00Z to 17 10:00Z", "7am-3pm": "17 07:00Z to 17 15:00Z",
		"1899-12-30 08:30": "17 08:30Z", "2026-03-20 04:00": "20 04:00Z", "8:75": "error",
	} {
		if got := firstWindow(cell, from); got != want {
			t.Errorf("%q is %s, want %s", cell, got, want)
		}
	}
}

func TestEveryRowAndRepeatedHeaders(t *testing.T) {
	const text = "State,Note,State\nTX,,GA\n,call back,\n,,\nTotal,,\n"
	r, err := Options{EveryRow: true}.NewReader("t", strings.NewReader(text), Column{Name: "state", Nth: 2}, Column{Name: "state", Nth: 1})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for r.Next() {
		got = append(got, fmt.Sprintf("%d %s %s", r.Row(), r.Text(1), r.Text(0)))
	}
	if want := []string{"2 TX GA", "3  ", "5 Total "}; !slices.Equal(got, want) || r.Err() != nil {
		t.Errorf("got %q, want %q: %v", got, want, r.Err())
	}
}
