package readtable

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
)

// firstMoment reads the column "hour" and describes its first cell.
func firstMoment(in io.Reader) string {
	r, err := NewReader("t", in, Column{Name: "hour"})
	if err != nil {
		return err.Error()
	}
	defer r.Close()
	if !r.Next() {
		return fmt.Sprint(r.Err())
	}
	switch m := r.Moment(0); {
	case r.Err() != nil:
		return r.Err().Error()
	case m.Zoned:
		return m.Date.Format(time.RFC3339)
	case m.Dated:
		return m.Date.Format(localTime)
	default:
		return fmt.Sprint(m.Hours, " h")
	}
}

var momentCases = map[string]string{
	"8,5":                            "8.5 h",
	"-1e1":                           "-10 h",
	"36:30":                          "36.5 h",
	"2026-03-02":                     "2026-03-02 00:00:00",
	"2026-03-02T08:30:00.5":          "2026-03-02 08:30:00.5",
	"2026/3/2 8:30":                  "2026-03-02 08:30:00",
	"2026-03-02T08:30:00-05:00":      "2026-03-02T08:30:00-05:00",
	"2026-03-02 08:30:00+0530":       "2026-03-02T08:30:00+05:30",
	"02.03.2026 08:30":               "2026-03-02 08:30:00",
	"3/2/26 12:30 AM\n3/14/26":       "2026-03-02 00:30:00",
	"2/3/2026 8:30 pm\n14/3/2026":    "2026-03-02 20:30:00",
	"Mar 2, 2026, 8:30":              "2026-03-02 08:30:00",
	"02-MAR-2026":                    "2026-03-02 00:00:00",
	"3/2/2026":                       "whether the day or the month comes first",
	"3/2/2026\n14/3/2026\n3/14/2026": "some dates have the day first",
	"2026-02-30 08:00:00":            "expected hours",
	"2026-03-02 08:30 EST":           "2026-03-02T08:30:00-05:00",
	"soon":                           "expected hours",
}

func TestMoment(t *testing.T) {
	for cells, want := range momentCases {
		if got := firstMoment(strings.NewReader("sep=;\nhour\n" + cells)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", cells, got, want)
		}
	}
}

func parseDate(text string) (Moment, error) {
	style := newDateStyle(Options{})
	return style.parse(text)
}

// FuzzMoment holds that an accepted date means the same when written out again.
func FuzzMoment(f *testing.F) {
	for cells := range momentCases {
		f.Add(cells)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parseDate(text)
		if year := m.Date.UTC().Year(); err != nil || !m.Dated || year < 1 || year > 9999 {
			return
		}
		if again, err := parseDate(m.Date.UTC().Format(time.RFC3339Nano)); err != nil || !again.Date.Equal(m.Date) {
			t.Errorf("%q: %v, then %v, %v", text, m.Date, again.Date, err)
		}
	})
}
