package readtable

import (
	"strings"
	"testing"
	"time"
)

// windowsOf reads every row of the column "w", and returns what was assumed too.
func windowsOf(t *testing.T, table string, from Moment) (windows, assumed string) {
	t.Helper()
	r, err := NewReader("t", strings.NewReader(table), Column{Name: "w"})
	must(t, err)
	var all []string
	for r.Next() {
		opens, closes, twoEnds := r.Window(0, from)
		text := opens.Date.Format("2 15:04Z07")
		if r.Recover() != nil {
			text = "error"
		} else if twoEnds {
			text += closes.Date.Format(" to 2 15:04")
		}
		all = append(all, text)
	}
	return strings.Join(all, ", "), strings.Join(r.Assumptions(), " ")
}

// wantWindows also looks for a phrase in what was assumed. With none, nothing may be.
func wantWindows(t *testing.T, cells string, from Moment, want, phrase string) {
	t.Helper()
	got, assumed := windowsOf(t, "w\n"+cells, from)
	if got != want || !strings.Contains(assumed, phrase) || phrase == "" && assumed != "" {
		t.Errorf("%q: got %s, assuming %q; want %s", cells, got, assumed, want)
	}
}

func TestANumberBesideADateFollowsItsColumn(t *testing.T) {
	day := Moment{Date: time.Date(2026, 3, 17, 0, 0, 0, 0, time.UTC), Dated: true}
	for _, c := range []struct{ cells, want, assumed string }{
		{"8 14.25 0 830", "17 08:00Z, 17 14:15Z, 17 00:00Z, 17 08:30Z", "hours of the day"},
		{"800 0 30 15 1400.0", "17 08:00Z, 17 00:00Z, 17 00:30Z, 17 00:15Z, 17 14:00Z", "hours and minutes"},
		{"0 0 800", "17 00:00Z, 17 00:00Z, 17 08:00Z", "hours and minutes"},
		{"0.354166667 0.75 0", "17 08:30Z, 17 18:00Z, 17 00:00Z", "fractions of a day"},
		{"8 9 10 30 -1 2500 36:30", "17 08:00Z, 17 09:00Z, 17 10:00Z, error, error, error, error", "hours of the day"},
		{"800 900 875 8.5", "17 08:00Z, 17 09:00Z, error, error", "hours and minutes"},
		{"8.30 14.45 09.00", "17 08:30Z, 17 14:45Z, 17 09:00Z", "minutes after the point"},
		{"8.30 14.75", "17 08:18Z, 17 14:45Z", "hours of the day"},
		{"P0DT4H30M0S P1DT1H", "17 04:30Z, error", ""},
		{"8:00-0:00", "17 08:00Z to 18 00:00", ""},
		{"0015 8:30", "17 00:15Z, 17 08:30Z", ""},
		{"8:00-3:00 22:00-2:00 08:00-03:00", "17 08:00Z to 17 15:00, 17 22:00Z to 18 02:00, 17 08:00Z to 18 03:00", "in the afternoon"},
	} {
		wantWindows(t, strings.ReplaceAll(c.cells, " ", "\n"), day, c.want, c.assumed)
	}
	if got, _ := windowsOf(t, `[{"w":0.25},{"w":0.5}]`, day); got != "17 06:00Z, 17 12:00Z" {
		t.Errorf("stored fractions of a day are %s", got)
	}
}

func TestAColumnHoldsWindowsOrOffsetsAndNotBoth(t *testing.T) {
	for _, c := range []struct{ cells, want, assumed string }{
		{"3/17/2026 20:00-06:00\n3/17/2026 08:00-12:00", "17 20:00Z to 18 06:00, 17 08:00Z to 17 12:00", ""},
		{"3/17/2026 08:00-12:00\n3/17/2026 20:00-06:00", "17 08:00Z to 17 12:00, 17 20:00Z to 18 06:00", ""},
		{"3/17/2026 22:00-02:00", "17 22:00Z to 18 02:00", ""},
		{"3/17/2026 8:00-5:00", "17 08:00Z to 17 17:00", "in the afternoon"},
		{"3/17/2026 06:00-08:00", "17 06:00Z to 17 08:00", ""},
		{"2026-03-17 06:00-08:00\n2026-03-17 13:00-15:00", "17 06:00Z to 17 08:00, 17 13:00Z to 17 15:00", ""},
		{"3/17/2026 03:00-05:00\n3/17/2026 14:00-05:00", "17 03:00-05, 17 14:00-05", "its offset from UTC"},
		{"2026-03-17 03:00-05:00", "17 03:00-05", "its offset from UTC"},
		{"2026-03-17T03:00-05:00", "17 03:00-05", ""},
	} {
		wantWindows(t, c.cells, Moment{}, c.want, c.assumed)
	}
}

func TestAColumnIsSampledWhereItsFirstDoubtComes(t *testing.T) {
	day := Moment{Date: time.Date(2026, 3, 17, 0, 0, 0, 0, time.UTC), Dated: true}
	got, _ := windowsOf(t, "w\n"+strings.Repeat("9:00\n", 2*sampleRows)+"15\n800\n1400\n", day)
	if want := "17 09:00Z, 17 00:15Z, 17 08:00Z, 17 14:00Z"; !strings.HasSuffix(got, want) {
		t.Errorf("the last rows are %s, want %s", got[len(got)-len(want):], want)
	}
}

func TestAnAfternoonIsByTheClockWhenThatChanges(t *testing.T) {
	eve := Moment{Date: time.Date(2026, 3, 7, 0, 0, 0, 0, findZone("America/Chicago")), Dated: true, Zoned: true}
	if got, _ := windowsOf(t, "w\n8:00-3:00", eve); got != "7 08:00-06 to 7 15:00" {
		t.Errorf("got %s", got)
	}
}

func TestRowsReadAheadForATimeShowTheDecimalMark(t *testing.T) {
	rows := strings.Repeat("2026-03-17 08:00;900\n", sampleRows-1) + strings.Repeat("2026-03-17 08:00-05:00;900\n", 5) +
		"2026-03-17 08:00;1.250\n2026-03-17 08:00;950,5\n"
	r, err := NewReader("t", strings.NewReader("hour;price\n"+rows), Column{Name: "hour"}, Column{Name: "price"})
	must(t, err)
	highest := 0.0
	for r.Next() {
		r.Moment(0)
		highest = max(highest, r.Float(1))
	}
	if highest != 1250 || r.Err() != nil {
		t.Errorf("got %v, %v", highest, r.Err())
	}
}
