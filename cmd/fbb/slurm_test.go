//go:build slurm && unix

package main

import (
	"cmp"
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

// cluster is the one that "make test-slurm" starts for these tests.
type cluster struct {
	t   *testing.T
	dir string
}

func ownCluster(t *testing.T) cluster {
	dir := filepath.Dir(os.Getenv("SLURM_CONF"))
	if !strings.HasPrefix(dir, "/tmp/fbb-slurm.") {
		t.Fatal("run this test through internal/command/slurm/testdata/cluster.sh")
	}
	return cluster{t, dir}
}

func (c cluster) call(name string, args ...string) string {
	c.t.Helper()
	return succeed(c.t, exec.Command(name, args...))
}

func (c cluster) await(what string, done func() bool) {
	c.t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("gave up waiting for %s:\n%s", what, c.call("squeue"))
		}
	}
}

func (c cluster) awaitState(job, state string) {
	c.t.Helper()
	c.await(job+" to be "+state, func() bool { return c.call("squeue", "--noheader", "--format=%T", "--jobs", job) == state+"\n" })
}

func (c cluster) drained() bool { return c.call("squeue", "--noheader") == "" }

func TestSlurmStudyWithACancelledAndARequeuedTask(t *testing.T) {
	c := ownCluster(t)
	const run = "run --scenarios tight --seed-count 192 --label-limit 100 --cascade-bands 500"
	whole, dir := t.TempDir(), filepath.Join(t.TempDir(), `it's a "100%a" $tudy`)
	submit := func() string {
		return succeed(t, command(t, "slurm --shards 6 --partition test --time 10 --cpus-per-task 1 -- "+run, "--output-dir", dir))
	}
	hasSavedACell := func(shard string) func() bool {
		const pastTheHeader = 100
		var withThePlan int64 // which a journal holds before any cell
		return func() bool {
			info, err := os.Stat(filepath.Join(dir, "slurm", "shards", shard, ".fbb-unfinished", "freightbidbench_cells.bin"))
			if err != nil || info.Size() < pastTheHeader {
				return false
			}
			withThePlan = cmp.Or(withThePlan, info.Size())
			return info.Size() > withThePlan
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
	c.await("shard 1", hasSavedACell("1"))
	c.call("scancel", jobs[0][1]+"_1")
	c.await("shard 4", hasSavedACell("4"))
	requeued := jobs[1][1] + "_0"
	c.call("scontrol", "requeue", requeued)
	c.awaitState(requeued, "PENDING")
	// slurmd counts in whole seconds, and will not launch a job in the second that it killed it.
	time.Sleep(2 * time.Second)
	c.call("scontrol", "update", "JobId="+requeued, "StartTime=now")
	c.await("the first submission", c.drained)
	if exists(dir, folder.ManifestName) {
		t.Fatal("merged without the cancelled shard")
	}

	if out := submit(); !strings.Contains(out, "5 finished, 0 in the queue, 1 to submit") || !strings.Contains(out, ": shards 1\n") {
		t.Fatalf("only shard 1 was missing, but:\n%s", out)
	}
	c.await("the second submission", c.drained)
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

func TestSlurmSubmitsNoShardTwiceAndLosesNone(t *testing.T) {
	c, dir := ownCluster(t), t.TempDir()
	submit := func(want string, variables ...string) string {
		t.Helper()
		cmd := command(t, "slurm --shards 1 -- run --policies stuck --policy-timeout 10m --output-dir "+dir, "--policy-cmd", "stuck=sleep 600")
		cmd.Env = append(cmd.Env, variables...)
		out := succeed(t, cmd)
		if !strings.Contains(out, want) {
			t.Fatalf("with %q, want %q in:\n%s", variables, want, out)
		}
		return out
	}
	task := regexp.MustCompile(`job (\d+): shards`).FindStringSubmatch(submit("1 to submit"))[1] + "_0"
	c.awaitState(task, "RUNNING")
	submit("1 in the queue", "SQUEUE_STATES=PENDING")
	submit("1 in the queue", "SQUEUE_NAMES=another")

	hold := filepath.Join(c.dir, "hold")
	c.call("touch", hold)
	t.Cleanup(func() { _ = os.Remove(hold) }) // or a failure here would stall the tests that follow
	c.call("scontrol", "requeuehold", task)
	c.awaitState(task, "COMPLETING")
	submit("1 in the queue, 0 to submit. Slurm is still ending 1 job")
	c.call("rm", hold)
	submit("1 in the queue, 0 to submit")

	c.call("scancel", "--me")
	submit("0 in the queue, 1 to submit", "SQUEUE_STATES=all")
	c.call("scancel", "--me")
	c.await("the cancelled jobs", c.drained)
}

func TestSlurmKeepsOurVariablesWhenNoneAreExported(t *testing.T) {
	c, dir, cache := ownCluster(t), t.TempDir(), t.TempDir()
	// The policy only shows, in the task's log, what fbb has passed on to it.
	cmd := command(t, "slurm --shards 1 -- run --policies show --output-dir "+dir,
		"--policy-cmd", `show=/bin/sh -c 'echo "[$FBB_CACHE_DIR|$FBB_NO_LOCK|$ANOTHER]" >&2'`)
	cmd.Env = append(cmd.Env, "SBATCH_EXPORT=NONE", "FBB_CACHE_DIR="+cache, "FBB_NO_LOCK=1", "ANOTHER=lost")
	succeed(t, cmd)
	c.await("the task", c.drained)
	if log, err := os.ReadFile(filepath.Join(dir, "slurm", "logs", "shard-0.log")); !strings.Contains(string(log), "["+cache+"|1|]") {
		t.Errorf("%v\n%s", err, log)
	}
}

func TestSlurmGivesTheUnsplitScalingStudy(t *testing.T) {
	const study = "scale --trucks 35,140 --seed-count 2 --horizon 12 --policies bid_price,sampled_teacher --rollout-replications 1 --teacher-sample 2"
	c, whole, dir := ownCluster(t), t.TempDir(), t.TempDir()
	succeed(t, command(t, "slurm --shards 3 -- "+study, "--output-dir", dir))
	succeed(t, command(t, study, "--output-dir", whole))
	c.await("the study", c.drained)
	runtest.Same(t, dir, runtest.Untimed(t, whole))
}
