package repotest

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// On arm64 Go fuses x*y + z into one instruction, which rounds differently. The
// code that decides results must write float64(x*y) + z. That is taken to be every
// package but the one that draws plots.
func TestNothingIsFusedOnArm64(t *testing.T) {
	packages := slices.DeleteFunc(strings.Fields(goTool(t, nil, "list", "./...")), func(path string) bool {
		ours := strings.HasPrefix(path, "freightbid/") // and not part of a note of a download
		return !ours || path == "freightbid/internal/report/chart"
	})
	fused := regexp.MustCompile(`\((\S+\.go:\d+)\)\s+FN?M(ADD|SUB)[SD]\s`)
	// The flags are those of a release, whose compiled dependencies this then shares.
	build := []string{"build", "-trimpath", "-tags", "noasm", "-gcflags=-S"}
	listing := goTool(t, []string{"GOOS=linux", "GOARCH=arm64"}, slices.Concat(build, packages)...)
	if !strings.Contains(listing, "FMULD") {
		t.Fatal("the compiler listed no arm64 code")
	}
	var places []string
	for _, match := range fused.FindAllStringSubmatch(listing, -1) {
		if !strings.Contains(match[1], "internal/numeric/crmath/") { // it asks for math.FMA, which is exact everywhere
			places = append(places, match[1])
		}
	}
	slices.Sort(places)
	for _, place := range slices.Compact(places) {
		t.Errorf("%s: a fused multiply-add", place)
	}
}
