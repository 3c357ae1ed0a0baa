package latency

import (
	"math"
	"testing"

	"freightbid/bench"
	"freightbid/engine"
)

func TestTheDifferenceFromTheBestIsPairedBySeed(t *testing.T) {
	row := func(policy string, profits ...engine.Dollars) bench.Latency {
		return bench.Latency{Policy: policy, Detail: &bench.Detail{Profits: profits}}
	}
	r := Results{rows: []bench.Latency{row("poor", 90, 980, 4970), row("rich", 100, 1000, 5000), row("sampled")}}
	// The differences are −10, −20 and −30, so half the interval is 4.303 × 10 / √3.
	if mean, halfWidth := lessTheBest(&r.rows[0], r.richest()); mean != -20 || math.Abs(halfWidth-24.84) > 0.01 {
		t.Errorf("got %v ± %v", mean, halfWidth)
	}
	for _, row := range r.rows[1:] {
		if mean, _ := lessTheBest(&row, r.richest()); !math.IsNaN(mean) {
			t.Errorf("%s has a difference of %v", row.Policy, mean)
		}
	}
}
