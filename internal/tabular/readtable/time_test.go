package readtable

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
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
	"3/16/2026 8:30\u202fAM PDT":     "2026-03-16T08:30:00-07:00",
	"1/16/2026 0830 CT":              "2026-01-16T08:30:00-06:00",
	"2026-03-16 08:30 IST":           `time zone "IST" is not known`,
	"0830\n1400":                     "8.5 h",
	"1030\n1400":                     "1030 h",
	"202603160830":                   "2026-03-16 08:30:00",
	"1773667800000":                  "2026-03-16T13:30:00Z",
	"3/16/2026 08:00-12:00":          "looks like a window",
	"P1DT2H30M0S":                    "26.5 h",
	"PT5400S":                        "1.5 h",
	"P2D":                            "48 h",
	"P1M":                            "expected hours",
	"PT":                             "expected hours",
	"soon":                           "expected hours",
}

func TestMoment(t *testing.T) {
	for cells, want := range momentCases {
		if got := firstMoment(strings.NewReader("sep=;\nhour\n" + cells)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", cells, got, want)
		}
	}
}

func TestDateOrderIsSoughtInTheWholeFile(t *testing.T) {
	content := "hour\n" + strings.Repeat("3/2/2026\n", 2*sampleRows) + "3/14/2026\n"
	if got := firstMoment(strings.NewReader(content)); got != "2026-03-02 00:00:00" {
		t.Errorf("from a pipe: %s", got)
	}
	path := filepath.Join(t.TempDir(), "t.csv")
	must(t, os.WriteFile(path, []byte(content), 0o600))
	r, err := Open(path, Column{Name: "hour"})
	must(t, err)
	defer r.Close()
	rows := 0
	for r.Next() && r.Moment(0).Date.Month() == time.March {
		rows++
	}
	if rows != 2*sampleRows+1 {
		t.Errorf("from a file: %d rows in March, %v", rows, r.Err())
	}
}
