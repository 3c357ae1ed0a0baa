package repotest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

// stubFbb notes its turn, and gives times of FACTOR units.
const stubFbb = `#!/bin/sh
[ "$1" = version ] && echo "kernels: neon, scalar" && exit
basename "$0" >>"$(dirname "$0")/turns"
for folder; do :; done
mkdir -p "$folder"
printf 'policy,mean_ns,rollout_mean_ns\r\np,FACTOR00,FACTOR0000\r\n' >"$folder/latency.csv"
echo '  "elapsed_seconds": FACTOR,' >"$folder/freightbidbench_manifest.json"
`

func TestBenchReleaseAlternatesAndPrintsRatios(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the script needs bash")
	}
	dir := t.TempDir()
	for name, factor := range map[string]string{"old": "6", "new": "4"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(strings.ReplaceAll(stubFbb, "FACTOR", factor)), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	script := exec.CommandContext(t.Context(), filepath.Join(sharedtest.Root(t), "scripts", "bench-release.sh"))
	script.Dir, script.Env = dir, append(os.Environ(), "OLD=old", "NEW=new", "ROUNDS=2", "DATA=demo")
	out, err := script.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, want := range []string{
		"70 trucks, scalar 60 us 40 us 1.50 1.50 to 1.50", "10,010 trucks, neon 60 us 40 us 1.50", "episodes 6 s 4 s 1.50", "a decision 600 ns 400 ns 1.50",
	} {
		if !strings.Contains(strings.Join(strings.Fields(string(out)), " "), want) {
			t.Errorf("the output lacks %q:\n%s", want, out)
		}
	}
	if turns, err := os.ReadFile(filepath.Join(dir, "turns")); err != nil || string(turns) != strings.Repeat("old\nnew\nnew\nold\n", 10) {
		t.Errorf("the turns were %q, %v", turns, err)
	}
}
