package run

import "testing"

func TestOneSavedCellIsSingular(t *testing.T) {
	if got := portion(1, 1, "cell"); got != "1 of 1 cell is" {
		t.Errorf("got %q", got)
	}
}
