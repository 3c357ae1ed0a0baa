//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"freightbid/internal/store/folder"
	"freightbid/internal/testing/runtest"
)

const tracedRun = "run --scenarios tight,scarce --seed-count 4 --label-limit 40 --eval-load-limit 40 --cascade-bands 500 --trace --workers 2"

func exists(parts ...string) bool {
	_, err := os.Stat(filepath.Join(parts...))
	return err == nil
}

func fileNames(t *testing.T, dir string) string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(entries)
}

func TestFiftyKilledRunsResumeToTheSameResults(t *testing.T) { killAndResume(t, tracedRun, 50) }

func TestKilledScalingStudiesResumeToTheSameResults(t *testing.T) {
	killAndResume(t, "scale --trucks 35,140,700 --seed-count 3 --horizon 12 --policies sampled_teacher,value_policy --training-episodes 16 "+
		"--rollout-replications 1 --rollout-hours 4 --baseline sampled_teacher --teacher-sample 2 --workers 2", 8)
}

// killAndResume kills a command at random moments, and checks that repeating it
// gives the folder that it would have written.
func killAndResume(t *testing.T, line string, kills int) {
	const seed = 7
	random, whole := rand.New(rand.NewPCG(seed, 0)), t.TempDir()
	started := time.Now()
	succeed(t, command(t, line, "--output-dir", whole))
	length, want := time.Since(started), runtest.Untimed(t, whole)

	resumed := 0
	for killed := 0; killed < kills; {
		dir := t.TempDir()
		cmd := command(t, line, "--output-dir", dir)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		delay := time.Duration(random.Float64() * float64(length))
		timer := time.AfterFunc(delay, func() { _ = cmd.Process.Kill() })
		if err := cmd.Wait(); timer.Stop() && err != nil {
			t.Fatal(err)
		} else if err == nil {
			length = (length + delay) / 2 // it finished first: runs are quicker than the timed one
			continue
		}
		killed++
		t.Logf("seed %d, kill %d, after %v", seed, killed, delay)
		if exists(dir, folder.ManifestName) {
			runtest.Same(t, dir, want)
		}
		if strings.Contains(succeed(t, command(t, line, "--output-dir", dir)), "Resuming") {
			resumed++
		}
		runtest.Same(t, dir, want)
		if got := fileNames(t, dir); got != fileNames(t, whole) {
			t.Fatalf("the folder holds %s", got)
		}
	}
	if resumed == 0 {
		t.Error("no run was resumed from saved cells")
	}
}

func TestSignalsStopARunThatHoldsItsFolder(t *testing.T) {
	const endless = "run --preset smoke --seed-count 1000000 --label-limit 20 --workers 1"
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		dir := t.TempDir()
		cmd, stderr := command(t, endless, "--output-dir", dir), new(bytes.Buffer)
		cmd.Stderr = stderr
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
			if info, err := os.Stat(filepath.Join(dir, ".fbb-unfinished", "freightbidbench_cells.bin")); err == nil && info.Size() > 20_000 { // past the plan
				break
			}
		}
		if out, _ := command(t, endless, "--output-dir", dir).CombinedOutput(); !bytes.Contains(out, []byte("another fbb process")) {
			t.Errorf("a second writer: %s", out)
		}
		_ = cmd.Process.Signal(signal)
		_ = cmd.Wait()
		if status := cmd.ProcessState.ExitCode(); status != 1 || !strings.Contains(stderr.String(), "To resume") || exists(dir, folder.ManifestName) {
			t.Errorf("%v: exit status %d with %q", signal, status, stderr)
		}
	}
}

// A limit on the size of files fails writes as a full disk does.
func TestFailedWritesAreErrorsAndResume(t *testing.T) {
	whole, dir := t.TempDir(), t.TempDir()
	succeed(t, command(t, tracedRun, "--output-dir", whole))
	decisions, err := os.Stat(filepath.Join(whole, "decisions.csv"))
	if err != nil {
		t.Fatal(err)
	}
	// In blocks of 512 bytes: too few for the first record, the first cell, some
	// cells, and last for only the largest table.
	for _, blocks := range []int64{1, 8, 100, decisions.Size() * 9 / 10 / 512} {
		fbb := command(t, tracedRun, "--output-dir", dir)
		cmd := exec.Command("sh", append([]string{"-c", fmt.Sprintf(`ulimit -f %d && exec "$@"`, blocks), "sh"}, fbb.Args...)...)
		cmd.Env = fbb.Env
		out, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != 1 || !bytes.Contains(out, []byte("file too large")) ||
			exists(dir, folder.ManifestName) || exists(dir, "decisions.csv") {
			t.Fatalf("with %d blocks: %v, %s\n%s", blocks, cmd.ProcessState, fileNames(t, dir), out)
		}
	}
	if out := succeed(t, command(t, tracedRun, "--output-dir", dir)); !strings.Contains(out, "Resuming: 8 of 8") {
		t.Errorf("not resumed: %s", out)
	}
	runtest.Same(t, dir, runtest.Untimed(t, whole))
}
