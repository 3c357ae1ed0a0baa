package marginal

import "testing"

func TestAWaitFallsInTheBinThatTheWidthsGive(t *testing.T) {
	for hours := -1000; hours <= 1000; hours++ {
		want := 0
		for end := waitWidths[0]; hours >= end && want < waitBins-1; end += waitWidths[want] {
			want++
		}
		if got := waitBin(hours); got != want {
			t.Fatalf("a wait of %d hours is in bin %d, want %d", hours, got, want)
		}
	}
}
