package run

import "testing"

func TestOneSavedCellIsSingular(t *testing.T) {
	if got := savedCells(&journal{saved: 1, offsets: make([]int64, 1)}); got != "1 of 1 cell is" {
		t.Errorf("got %q", got)
	}
}
