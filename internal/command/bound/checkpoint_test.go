package bound

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/lagrangian"
)

func TestCheckpointKeepsEveryBit(t *testing.T) {
	c := checkpoint{dir: t.TempDir()}
	if run, err := c.load(); run != nil || err != nil {
		t.Fatalf("an empty folder gave %v, %v", run, err)
	}
	want := &lagrangian.Result{
		Bound: 1.0 / 3, Prices: []engine.Dollars{1e-300}, Overuse: 2, Next: []engine.Dollars{2.0 / 7},
		Trajectory: []lagrangian.Iteration{{Bound: 1.0 / 3, Overuse: 2, MeanPrice: 0.1, Elapsed: 5}},
	}
	if err := c.save(want); err != nil {
		t.Fatal(err)
	}
	if got, err := c.load(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestCheckpointRefusals(t *testing.T) {
	for text, want := range map[string]string{
		`{"format_version":2,"run":"anything"}`: "format version 2",
		`{"format_version":1,"run":{"Bou`:       "damaged",
		`{"format_version":1}`:                  "damaged",
	} {
		c := checkpoint{dir: t.TempDir()}
		if err := os.WriteFile(filepath.Join(c.dir, checkpointName), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := c.load(); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
