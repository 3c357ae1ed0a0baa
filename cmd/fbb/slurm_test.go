//go:build slurm && unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"freightbid/internal/store/folder"
	"freightbid/internal/testing/runtest"
)

// The test needs the cluster of its own that this starts:
//
//	internal/command/slurm/testdata/cluster.sh go test -count=1 -tags slurm -run Slurm ./cmd/fbb
func TestSlurmStudyWithACancelledAndARequeuedTask(t *testing.T) {
	if !strings.HasPrefix(os.Getenv("SLURM_CONF"), "/tmp/fbb-slurm.") {
		t.Fatal("run this test through internal/command/slurm/testdata/cluster.sh")
	}
	slurm := func(name string, args ...string) string { return succeed(t, exec.Command(name, args...)) }
	await := func(what string, done func() bool) {
		t.Helper()
		for deadline := time.Now().Add(5 * time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("gave up waiting for %s:\n%s", what, slurm("squeue"))
			}
		}
	}
	drained := func() bool { return slurm("squeue", "--noheader") == "" }

	const run = "run --scenarios tight --seed-count 36 --label-limit 100 --cascade-bands 500"
	whole, dir := t.TempDir(), filepath.Join(t.TempDir(), `it's a "100%a" $tudy`)
	submit := func() string {
		return succeed(t, command(t, "slurm --shards 6 --partition test --time 10 --cpus-per-task 1 -- "+run, "--output-dir", dir))
	}
	hasSavedACell := func(shard string) func() bool {
		return func() bool {
			info, err := os.Stat(filepath.Join(dir, "slurm", "shards", shard, ".fbb-unfinished", "freightbidbench_cells.bin"))
			return err == nil && info.Size() > 100
		}
	}

	out := submit()
	jobs := regexp.MustCompile(`job (\d+): shards (\S+)`).FindAllStringSubmatch(out, -1)
	if len(jobs) != 2 || jobs[0][2] != "0-3" || jobs[1][2] != "4-5" {
		t.Fatalf("with a MaxArraySize of 4:\n%s", out)
	}
	if out := submit(); strings.Contains(out, "Submitted") {
		t.Fatalf("all was queued, but:\n%s", out)
	}
	await("shard 1", hasSavedACell("1"))
	slurm("scancel", jobs[0][1]+"_1")
	await("shard 4", hasSavedACell("4"))
	requeued := jobs[1][1] + "_0"
	slurm("scontrol", "requeue", requeued)
	await("the requeue", func() bool { return slurm("squeue", "--noheader", "--format=%T", "--jobs", requeued) == "PENDING\n" })
	slurm("scontrol", "update", "JobId="+requeued, "StartTime=now")
	await("the first submission", drained)
	if exists(dir, folder.ManifestName) {
		t.Fatal("merged without the cancelled shard")
	}

	if out := submit(); !strings.Contains(out, "5 finished, 0 in the queue, 1 to submit") || !strings.Contains(out, ": shards 1\n") {
		t.Fatalf("only shard 1 was missing, but:\n%s", out)
	}
	await("the second submission", drained)
	for _, name := range []string{"shard-1.log", "shard-4+0.log"} {
		if log, err := os.ReadFile(filepath.Join(dir, "slurm", "logs", name)); !strings.Contains(string(log), "Resuming") {
			t.Errorf("%s shows no resumption: %v\n%s", name, err, log)
		}
	}
	succeed(t, command(t, run, "--output-dir", whole))
	runtest.Same(t, dir, runtest.Untimed(t, whole))
	var workers int
	if manifest, err := folder.ReadManifest(dir); err != nil || manifest.Get("workers", &workers) != nil || workers != 1 {
		t.Errorf("%d workers in an allocation of one CPU: %v", workers, err)
	}
	if out := submit(); !strings.Contains(out, "already finished") {
		t.Errorf("after the merge:\n%s", out)
	}
}
