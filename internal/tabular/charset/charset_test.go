package charset

import (
	"bufio"
	"io"
	"strings"
	"testing"
)

func TestUnicode(t *testing.T) {
	for _, saved := range []string{
		"aé", "\xef\xbb\xbfaé", "\xff\xfea\x00\xe9\x00", "\xfe\xff\x00a\x00\xe9", "a\x00\xe9\x00", "\x00a\x00\xe9",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00",
	} {
		if got, err := io.ReadAll(Unicode(bufio.NewReader(strings.NewReader(saved)))); string(got) != "aé" || err != nil {
			t.Errorf("%q: %q, %v", saved, got, err)
		}
	}
}

func TestRepair(t *testing.T) {
	if got, plausible := Repair([]byte("São Gon\xe7alo \x96 N")); got != "São Gonçalo – N" || !plausible {
		t.Errorf("Windows-1252: %q, %v", got, plausible)
	}
	if got, plausible := Repair([]byte("\xcc\xee\xf1\xea\xe2\xe0")); plausible {
		t.Errorf("Cyrillic passed as %q", got)
	}
}
