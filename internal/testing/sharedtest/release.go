package sharedtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Release is the version whose names, files and results the tests hold on to.
const Release = "v0.1.0"

// ReleasedNames returns the lines of one of the release's frozen lists, such as
// "flags.txt". Unlike the lists that [MatchFile] checks, nothing rewrites them.
func ReleasedNames(t testing.TB, list string) []string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(Root(t), "api", Release, list))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(data)), "\n")
}
