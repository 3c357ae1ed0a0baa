package repotest

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// On arm64 Go fuses x*y + z into one instruction, which rounds differently. The
// code that decides results must write float64(x*y) + z.
func TestNothingIsFusedOnArm64(t *testing.T) {
	packages := []string{
		"./soa/...", "./engine/...", "./rollout/...", "./lagrangian/...", "./exactdp/...", "./policy/...", "./study/...",
		"./internal/rng", "./internal/stats", "./internal/linear", "./internal/paired",
	}
	fused := regexp.MustCompile(`\((\S+\.go:\d+)\)\s+FN?M(ADD|SUB)[SD]\s`)
	listing := goTool(t, []string{"GOOS=linux", "GOARCH=arm64"}, slices.Concat([]string{"build", "-gcflags=-S"}, packages)...)
	if !strings.Contains(listing, "FMULD") {
		t.Fatal("the compiler listed no arm64 code")
	}
	var places []string
	for _, match := range fused.FindAllStringSubmatch(listing, -1) {
		if !strings.Contains(match[1], "internal/crmath/") { // it asks for math.FMA, which is exact everywhere
			places = append(places, match[1])
		}
	}
	slices.Sort(places)
	for _, place := range slices.Compact(places) {
		t.Errorf("%s: a fused multiply-add", place)
	}
}
