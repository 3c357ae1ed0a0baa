package bound

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
)

func readPrices(t *testing.T, rows string, logID func(int) string) (warmStart, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "prices.csv")
	if err := os.WriteFile(path, []byte("load_id,lambda\n"+rows), 0o600); err != nil {
		t.Fatal(err)
	}
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{})
	return readWarmStart(path, &Subject{Instance: model.Instance(1).WithLimit(3), LogID: logID})
}

func TestWarmStartMatchesByID(t *testing.T) {
	w, err := readPrices(t, "2.0,7.5\n9,1\n0,3\n", nil)
	const want = "Started from f, which prices 2 of the 3 tenders; the rest start at 0; 1 of its rows name no tender."
	if err != nil || !slices.Equal(w.prices, []engine.Dollars{3, 0, 7.5}) || w.describe("f") != want {
		t.Errorf("got %+v, %v: %s", w, err, w.describe("f"))
	}
	w, err = readPrices(t, "b,1\na,2\na,3\n", func(place int) string { return []string{"a", "b", "a"}[place] })
	if err != nil || !slices.Equal(w.prices, []engine.Dollars{2, 1, 3}) {
		t.Errorf("with a log's ids: %+v, %v", w, err)
	}
}

func TestWarmStartRefusals(t *testing.T) {
	for rows, want := range map[string]string{
		"0,-1\n":       "a price from 0",
		"0,cheap\n":    "cheap",
		"first,1\n":    "first",
		"1,1\n1,2\n":   "no earlier row",
		"50,1\n51,2\n": "no price for any of the 3 tenders",
	} {
		if _, err := readPrices(t, rows, nil); !fault.IsInput(err) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "prices.csv") {
			t.Errorf("%q: got %v, want %q", rows, err, want)
		}
	}
}
