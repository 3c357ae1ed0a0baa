package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// Under a cap on its address space, work past a limit is refused before it is allocated, and
// that within one follows the tenders.
func TestLimitsHoldUnderACapOnMemory(t *testing.T) {
	dir := t.TempDir()
	binary, farApart := filepath.Join(dir, "fbb"), filepath.Join(dir, "far.csv")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	var lanes strings.Builder
	lanes.WriteString("origin,destination,rate,miles\n")
	for i := range 30_000 {
		fmt.Fprintf(&lanes, "a%d,b%d,900,300\n", i, i)
	}
	err := errors.Join(os.WriteFile(filepath.Join(dir, "lanes.csv"), []byte(lanes.String()), 0o600), os.WriteFile(farApart, []byte(
		"hour,origin_state,destination_state,distance_miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n"+
			"0,TX,TX,100,900,1,5,3,20\n80000,TX,TX,100,900,80001,80005,80003,80020\n"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	for line, status := range map[string]int{
		"bound relaxed --scale 30000": 2,
		"run --lanes lanes.csv --horizon 8760 --scenarios tight --seed-count 1 --policies dual_price_vf":       2,
		"bound certified --tenders far.csv --training-episodes 1 --loads-per-hour 0.001 --policies reject_all": 0,
	} {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 6000000; exec "$0" `+line+" --output-dir out --overwrite", binary)
		cmd.Dir = dir
		out, _ := cmd.CombinedOutput()
		const mostKilobytes = 400_000
		if peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; cmd.ProcessState.ExitCode() != status || peak > mostKilobytes || strings.Contains(string(out), "out of memory") {
			t.Errorf("%s: %v after %d kB: %.300s", line, cmd.ProcessState, peak, out)
		}
	}
}
