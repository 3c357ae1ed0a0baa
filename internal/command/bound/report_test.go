package bound

import (
	"math"
	"strings"
	"testing"

	"freightbid/lagrangian"
)

func TestRanges(t *testing.T) {
	if got := ranges([]int{0, 1, 2, 3, 7, 9, 10}); got != "0-3, 7, 9-10" {
		t.Errorf("got %q", got)
	}
}

func TestNoShareOfANonPositiveCeiling(t *testing.T) {
	if !math.IsNaN(share(-5, -1)) || !math.IsNaN(share(0, 0)) || !math.IsNaN(share(-1000, 2.8e-8)) || share(1, 4) != 0.25 {
		t.Errorf("got %v, %v and %v", share(-5, -1), share(0, 0), share(1, 4))
	}
}

func TestAnUnprovenRelaxedBoundGivesWay(t *testing.T) {
	if f := relaxedFinding(&lagrangian.Relaxation{Bound: 10, Proven: 8}); f.Ceiling != 10 || len(f.Notes) != 0 {
		t.Errorf("above the proven form: %+v", f)
	}
	if f := relaxedFinding(&lagrangian.Relaxation{Bound: 10, Proven: 12}); f.Ceiling != 12 || !strings.Contains(strings.Join(f.Notes, ""), "not proven") {
		t.Errorf("below the proven form: %+v", f)
	}
}

func TestTablesAreDocumented(t *testing.T) {
	seen := map[string]bool{}
	for _, d := range Schemas() {
		if seen[d.Name] || d.Doc == "" {
			t.Errorf("%s is repeated or has no description", d.Name)
		}
		seen[d.Name] = true
	}
}
