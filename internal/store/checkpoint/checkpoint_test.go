package checkpoint

import (
	"os"
	"slices"
	"testing"

	"freightbid/internal/fault"
)

func TestEveryBitIsKeptOrTheDamageFound(t *testing.T) {
	f, want := In(t.TempDir(), "state"), []float64{1.0 / 3, 1e-300}
	var got []float64
	if found, err := f.Load(&got); found || err != nil {
		t.Fatalf("an empty folder gave %v, %v", found, err)
	}
	if err := f.Save(want); err != nil {
		t.Fatal(err)
	}
	if found, err := f.Load(&got); !found || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	saved, _ := os.ReadFile(f.path)
	for i := range saved {
		changed := slices.Clone(saved)
		changed[i] ^= 1
		for _, damaged := range [][]byte{changed, saved[:i]} {
			if err := os.WriteFile(f.path, damaged, 0o600); err != nil {
				t.Fatal(err)
			}
			if _, err := f.Load(&got); !fault.IsInput(err) {
				t.Fatalf("damage at byte %d: %v", i, err)
			}
		}
	}
}
