package charset

import (
	"io"
	"strings"
	"testing"
)

func TestSavedFormsGiveTheSameText(t *testing.T) {
	for _, saved := range []string{"aé\n", "a\xe9\r\n", "\xef\xbb\xbfaé\r", "\xff\xfea\x00\xe9\x00\n\x00", "\xfe\xff\x00a\x00\xe9\x00\r"} {
		raw, err := io.ReadAll(NewReader(strings.NewReader(saved)))
		if got := Text(raw); got != "aé\n" || err != nil {
			t.Errorf("%q: %q, %v", saved, got, err)
		}
	}
}

func TestAnAccentMayComeLast(t *testing.T) {
	padding := strings.Repeat(`"Dallas",`, 1000)
	for _, saved := range []string{"San José", "San Jos\xe9"} {
		if got := Text([]byte(saved)); got != "San José" {
			t.Errorf("%q: %q", saved, got)
		}
		if got := JSON([]byte(padding + `"` + saved + `"`)); got != padding+`"San José"` {
			t.Errorf("%q in JSON: %q", saved, got[len(padding):])
		}
	}
}
