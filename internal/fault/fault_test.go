package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
)

func TestMarkSurvivesWrapping(t *testing.T) {
	err := fmt.Errorf("lanes.csv: %w", Inputf("open: %w", fs.ErrNotExist))
	if !IsInput(err) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v lost its mark or its cause", err)
	}
	if IsInput(fs.ErrNotExist) {
		t.Error("an unmarked error counts as bad input")
	}
}

func TestUnknownSuggests(t *testing.T) {
	known := []string{"tight", "scarce", "rollout_teacher"}
	for typo, want := range map[string]string{"tihgt": "tight", "SCARCE": "scarce", "teacher": "rollout_teacher"} {
		if got := Unknown("name", typo, known).Error(); !strings.Contains(got, fmt.Sprintf("did you mean %q", want)) {
			t.Errorf("%s: %s", typo, got)
		}
	}
	if got := Unknown("name", "zzzzzz", known).Error(); strings.Contains(got, "did you mean") {
		t.Errorf("a far name got a suggestion: %s", got)
	}
}
