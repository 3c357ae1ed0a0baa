package cli

import (
	"path/filepath"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

// This comparison with the Python reference needs nothing beside the checkout.
//
// The expected figures are those of github.com/aswincsekar/freightbidbench at
// 59ce9a9, run with the flags below and its v0.3 config on CPython 3.11. Its two
// network tables held the demo network's lanes and net flows, and its ln, exp, sin
// and cos were MPFR's correctly rounded ones. Timings, paths and the count of
// states are left empty.
func TestReferenceModeMatchesPythonOnTheDemoNetwork(t *testing.T) {
	for name, command := range map[string]string{
		"run":        "run --preset smoke --scenarios scarce --seed-count 1 --label-limit 60 --eval-load-limit 200 --cascade-bands 500",
		"relaxed":    "bound relaxed --scenario tight",
		"exact":      "bound exact --scenario tight --fleet-size 5 --max-loads 16 --skip-policy-comparison",
		"lagrangian": "bound lagrangian --scenario tight --eval-load-limit 150 --fleet-limit 20 --iterations 8 --step-scale 100",
	} {
		t.Run(name, func(t *testing.T) {
			expected, _ := filepath.Glob(filepath.Join("testdata", "reference", name, "*.csv"))
			if len(expected) == 0 {
				t.Fatal("found no expected figures")
			}
			dir := t.TempDir()
			fbb(t, into(dir, command+" --mode reference --format csv")...)
			for _, path := range expected {
				sharedtest.MatchGolden(t, filepath.Join(dir, filepath.Base(path)), path)
			}
		})
	}
}
