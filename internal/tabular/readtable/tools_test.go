package readtable

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// toolFiles returns what testdata/write.py wrote, by name. To try larger files, have
// it write them elsewhere, and name that folder in FBB_TOOL_FILES.
func toolFiles(t testing.TB) map[string][]byte {
	t.Helper()
	dir := cmp.Or(os.Getenv("FBB_TOOL_FILES"), "testdata")
	entries, err := os.ReadDir(dir)
	must(t, err)
	files := map[string][]byte{}
	for _, entry := range entries {
		if !entry.IsDir() && filepath.Ext(entry.Name()) != ".py" {
			files[entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
			must(t, err)
		}
	}
	return files
}

var toolColumns = []Column{{Name: "id"}, {Name: "market"}, {Name: "price"}, {Name: "hour"}}

func toolRow(r *Reader) string {
	m := r.Moment(3)
	return fmt.Sprintln(r.Text(0), r.Market(1), r.FloatOr(2, -1), m.Date.Format(time.RFC3339), m.Zoned)
}

func TestFilesOfOtherTools(t *testing.T) {
	for name, content := range toolFiles(t) {
		start := time.Date(2026, 3, 16, 8, 30, 0, 0, time.FixedZone("", -5*3600))
		naive := strings.Contains(name, "naive")
		if naive {
			start = onClock(start, time.UTC)
		} else if strings.Contains(name, "utc") {
			start = start.UTC()
		}
		r, err := NewReader(name, strings.NewReader(string(content)), toolColumns...)
		if err != nil {
			t.Error(err)
			continue
		}
		i := 0
		for ; r.Next(); i++ {
			price := 900.25 + float64(i)
			if i%5 == 1 {
				price = -1
			}
			want := fmt.Sprintln(1000+7*i, []string{"48", "48", "Montréal"}[i%3], price, start.Add(time.Duration(i)*time.Minute).Format(time.RFC3339), !naive)
			if got := toolRow(r); got != want {
				t.Errorf("%s, row %d:\n got %swant %s", name, i, got, want)
				break
			}
		}
		if i < 12 || r.Err() != nil {
			t.Errorf("%s: %d rows, %v", name, i, r.Err())
		}
	}
}
