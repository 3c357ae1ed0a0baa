package program

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestParseRefuses(t *testing.T) {
	for definition, want := range map[string]string{
		"go version":              "expected NAME=COMMAND",
		"go env -w A=b":           "expected NAME=COMMAND",
		"=go":                     "expected NAME=COMMAND",
		"a,b=go":                  "expected NAME=COMMAND",
		"mine= ":                  "expected a command",
		"mine=go 'open":           "unclosed quote",
		"mine=no-such-program -x": "no-such-program",
	} {
		if _, err := Parse(definition); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q): %v, want %q", definition, err, want)
		}
	}
}

func TestParseSplitsWithoutAShell(t *testing.T) {
	c, err := Parse(`mine=go "a b" '$HOME' ; x=1 *`)
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"go", "a b", "$HOME", ";", "x=1", "*"}; c.Name != "mine" || !slices.Equal(c.args, want) {
		t.Errorf("%s is %q, want mine and %q", c.Name, c.args, want)
	}
}

func TestChecksumFollowsTheScriptAlone(t *testing.T) {
	script, log := filepath.Join(t.TempDir(), "policy.py"), filepath.Join(t.TempDir(), "log")
	after := func(path, text string) []string {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		c, err := Parse("mine=go -u '" + script + "' '" + log + "'")
		if err != nil {
			t.Fatal(err)
		}
		return c.Checksums
	}
	first, logged, edited := after(script, "a"), after(log, "a"), after(script, "b")
	if !slices.Equal(first, logged) || slices.Equal(first, edited) {
		t.Errorf("checksums %v, after logging %v, after editing %v", first, logged, edited)
	}
}
