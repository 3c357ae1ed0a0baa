//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// mockSlurm puts stand-ins for Slurm's commands alone on the PATH. They answer
// from files in its folder, and note their calls there.
type mockSlurm struct {
	t   *testing.T
	dir string
}

func newMockSlurm(t *testing.T) mockSlurm {
	m := mockSlurm{t, t.TempDir()}
	note := `echo "${0##*/} $*" >>"$PATH/calls"` + "\n"
	for name, script := range map[string]string{
		"sbatch":   note + `read -r id <"$PATH/id"; echo $((id + 1)) >"$PATH/id"; echo "a plugin's remark"; echo "$id;cluster"`,
		"scancel":  note,
		"scontrol": `[ "$1" = --clusters=far ] && size=9; echo "MaxArraySize            = ${size:-2}"`,
		// The cluster "far" has a queue of its own. The local one turns into the file "next" once it is read.
		"squeue": `[ "$1" = --clusters=far ] && queue=far && echo "CLUSTER: far"
			show() { while read -r line; do echo "$line"; done <"$PATH/$1"; }
			[ -z "$SQUEUE_PARTITION$SLURM_CLUSTERS" ] && show "${queue:-queue}"
			if [ -s "$PATH/next" ]; then show next >"$PATH/queue"; : >"$PATH/next"; fi`,
	} {
		m.put(name, "#!/bin/sh\n"+script+"\n")
	}
	m.put("id", "11\n")
	m.put("queue", "")
	m.put("far", "")
	t.Setenv("PATH", m.dir)
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	return m
}

func (m mockSlurm) put(name, text string) {
	if err := os.WriteFile(filepath.Join(m.dir, name), []byte(text), 0o777); err != nil {
		m.t.Fatal(err)
	}
}

// expect checks the calls since the last check: each must hold its space-separated words.
func (m mockSlurm) expect(want ...string) (calls []string) {
	m.t.Helper()
	data, _ := os.ReadFile(filepath.Join(m.dir, "calls"))
	m.put("calls", "")
	if calls = slices.Collect(strings.Lines(string(data))); len(calls) != len(want) {
		m.t.Fatalf("calls:\n%swant %q", data, want)
	}
	for i, call := range calls {
		for word := range strings.FieldsSeq(want[i]) {
			if !slices.Contains(strings.Fields(call), word) {
				m.t.Fatalf("%slacks %s", call, word)
			}
		}
	}
	return calls
}

// jobPrefix reads the start of a study's job names off the call that submitted its first array.
func jobPrefix(call string) string {
	_, name, _ := strings.Cut(call, "--job-name=")
	return strings.TrimSuffix(strings.Fields(name)[0], "0")
}

func TestSlurmSubmitsOnlyWhatIsMissing(t *testing.T) {
	slurm, dir := newMockSlurm(t), filepath.Join(t.TempDir(), "study")
	submit := func(flags, runFlags string) []string {
		return append(strings.Fields("slurm "+flags+" -- "+splitRun+" "+runFlags), "--output-dir", dir)
	}
	shard := func(i int) string { return filepath.Join(dir, "slurm", "shards", strconv.Itoa(i)) }
	play := func(i int) {
		fbb(t, append(strings.Fields(splitRun), "--shard", strconv.Itoa(i)+"/3", "--output-dir", shard(i))...)
	}

	fbb(t, submit("--shards 3 --partition short --time 1:00 --cpus-per-task 4 --max-parallel 9 --sbatch=--qos=low", "")...)
	const options = " --partition=short --time=1:00 --cpus-per-task=4 --qos=low"
	calls := slurm.expect("--array=0-1%9 0 --requeue"+options, "--array=0%9 2"+options, "--dependency=afterok:11:12 merge"+options)
	prefix := jobPrefix(calls[0])
	t.Setenv("SQUEUE_PARTITION", "another") // it would hide every job

	play(0)
	queued := "12 0 RUNNING " + prefix + "2\n13 N/A PENDING " + prefix + "merge\n7 1 RUNNING fbb-another-0\n"
	slurm.put("queue", "11 1 PENDING "+prefix+"0\n"+queued)
	fbb(t, submit("", "")...)
	fbbFails(t, exitBadInput, "scancel 11 12 13", submit("", "--overwrite")...)
	fbbFails(t, exitBadInput, "--shards is 3 there and 2 now", submit("--shards 2", "")...)
	fbbFails(t, exitBadInput, "label_limit is 20 there", submit("", "--label-limit 5")...)
	slurm.expect()

	// A task that is COMPLETING may prove to be requeued, stay so, or prove to be cancelled.
	ending := "11 0 COMPLETING " + prefix + "0\n11 1 COMPLETING " + prefix + "0\n" + queued
	slurm.put("queue", ending)
	slurm.put("next", "11 1 PENDING "+prefix+"0\n"+queued)
	says(t, fbb(t, submit("", "")...), "1 finished, 2 in the queue, 0 to submit. The merge")
	slurm.put("queue", ending)
	says(t, fbb(t, submit("", "")...), "2 in the queue, 0 to submit", "still ending 1 job")
	slurm.expect()
	slurm.put("next", queued)
	fbb(t, submit("", "")...)
	slurm.expect("scancel 13", "--array=1 0", "--dependency=afterok:14,afterany:12")

	slurm.put("queue", "")
	play(1)
	play(2)
	fbb(t, submit("", "")...)
	slurm.expect("sbatch merge")
	fbb(t, "merge", shard(0), shard(1), shard(2), "--output-dir", dir)
	if out := fbb(t, submit("", "")...); !strings.Contains(out, finishedNote) {
		t.Errorf("after the merge: %s", out)
	}
	slurm.expect()

	fbb(t, submit("", "--label-limit 5 --overwrite --workers 3")...)
	slurm.expect("--array=0-1 0 --cpus-per-task=3", "--array=0-1 2", "merge")
	if _, err := os.Stat(shard(0)); err == nil {
		t.Error("--overwrite left a shard")
	}
	if _, err := os.Stat(filepath.Join(dir, runsTable)); err != nil {
		t.Errorf("the results went before there were new ones: %v", err)
	}
}

func TestSlurmAsksTheClusterThatItSubmitsTo(t *testing.T) {
	slurm, dir := newMockSlurm(t), filepath.Join(t.TempDir(), "study")
	submit := func(flags, runFlags string) []string {
		return append(strings.Fields("slurm --shards 3 "+flags+" -- "+splitRun+" "+runFlags), "--output-dir", dir)
	}
	const far = "--sbatch=--clusters=far"
	says(t, fbb(t, submit(far+",near", "")...), "All jobs go to the cluster far")
	prefix := jobPrefix(slurm.expect("--clusters=far --array=0-2", "--clusters=far merge")[0])
	queued := "11 0 RUNNING " + prefix + "0\n11 1 PENDING " + prefix + "0\n12 N/A PENDING " + prefix + "merge\n"
	slurm.put("far", queued+"11 2 PENDING "+prefix+"0\n")
	for _, spelling := range []string{far, "--sbatch=--cluster=far", "--sbatch=-Mfar", "--sbatch=-M --sbatch=far", "--sbatch=--clusters --sbatch=far"} {
		says(t, fbb(t, submit(spelling, "")...), "3 in the queue")
	}
	for _, variable := range []string{"SBATCH_CLUSTERS", "SLURM_CLUSTERS"} {
		t.Setenv(variable, "far")
		says(t, fbb(t, submit("", "")...), "3 in the queue")
		t.Setenv(variable, "")
	}
	fbbFails(t, exitBadInput, "jobs on the cluster far are still writing", submit("", "")...)
	fbbFails(t, exitBadInput, "scancel --clusters=far 11 12", submit("", "--overwrite")...)
	fbbFails(t, exitBadInput, "scancel --clusters=far 11 12", submit(far, "--overwrite")...)
	fbbFails(t, exitBadInput, "name one", submit("--sbatch=--clusters=all", "")...)
	slurm.expect()

	slurm.put("far", queued)
	fbb(t, submit(far, "")...)
	slurm.expect("scancel --clusters=far 12", "--clusters=far --array=2", "--clusters=far --dependency=afterok:13,afterany:11")
	slurm.put("far", "")
	fbb(t, submit("", "")...)
	slurm.expect("--array=0-1 0", "--array=0 2", "merge")
}

func TestSlurmScriptKeepsEveryWord(t *testing.T) {
	slurm := newMockSlurm(t)
	base, _ := filepath.EvalSymlinks(t.TempDir())
	dir := filepath.Join(base, `it's "$HOME" ; 50%`)
	commands := []string{`a=./a 'b c' "$d"`, "e=./e\n`f`"}
	slurm.put("my policy", "#!/bin/sh\n")
	t.Chdir(slurm.dir)
	t.Setenv("FBB_CACHE_DIR", dir+" cache")
	t.Setenv("FBB_NO_LOCK", "1")
	for i := range commands {
		commands[i] = "--policy-cmd=" + commands[i][:2] + "'./my policy' " + commands[i][2:]
	}
	script := fbb(t, "slurm", "--dry-run", "run", "--trace", "--overwrite", "--workers", "8", commands[0], commands[1], "--output-dir", dir)
	slurm.expect()
	if _, err := os.Stat(dir); err == nil {
		t.Error("a dry run made the folder")
	}
	if !strings.Contains(script, "50%%/slurm/logs/shard-2+%a.log") {
		t.Errorf("no log for each task:\n%s", script)
	}

	slurm.put("show", "#!/bin/sh\nprintf '%s|' \"$FBB_CACHE_DIR\" \"$FBB_NO_LOCK\" \"$@\"\n")
	self, _ := os.Executable()
	task := exec.Command("/bin/sh", "-c", strings.Replace(script, self, filepath.Join(slurm.dir, "show"), 1), "job.sh", "4")
	task.Env = []string{"SLURM_ARRAY_TASK_ID=1", "SLURM_CPUS_PER_TASK=6"} // as under SBATCH_EXPORT=NONE
	got, err := task.CombinedOutput()
	want := dir + " cache|1|run|--trace=true|" + strings.Join(commands, "|") + "|--shard|5/9|--output-dir|" + dir + "/slurm/shards/5|--workers|6|"
	if err != nil || string(got) != want {
		t.Errorf("the task ran %s, %v\nwant %s", got, err, want)
	}
}

func TestSlurmRefusesBeforeSubmitting(t *testing.T) {
	slurm := newMockSlurm(t)
	t.Chdir(t.TempDir())
	for line, message := range map[string]string{
		"":                          `expected "-- run"`,
		"-- merge a":                `expected "-- run"`,
		"-- run --sead-count 2":     `did you mean "--seed-count"?`,
		"-- run --scenarios tihgt":  `did you mean "tight"?`,
		"-- run --shard 0/2":        "leave out --shard",
		"-- run --output-dir -":     "needs a folder",
		"--shards 0 -- run":         "from 1 to",
		`-- run --output-dir a\b/c`: "backslash",
	} {
		fbbFails(t, exitBadInput, message, strings.Fields("slurm "+line)...)
	}
	slurm.expect()
	slurm.put("sbatch", "#!/bin/sh\necho 'invalid partition' >&2; exit 1\n")
	fbbFails(t, exitFailure, "invalid partition", "slurm", "run")
}

func TestSlurmSpreadsAScalingStudy(t *testing.T) {
	slurm, dir := newMockSlurm(t), filepath.Join(t.TempDir(), "study")
	submit := func(flags string) string {
		return fbb(t, append(strings.Fields("slurm "+flags+" -- "+splitStudy), "--output-dir", dir)...)
	}
	says(t, submit("--dry-run"), `exec "$fbb" scale --horizon=12`, `--shard "$shard/4"`)
	submit("--shards 2")
	slurm.expect("--array=0-1 0", "--dependency=afterok:11 merge")
	var shards []string
	for _, i := range []string{"0", "1"} {
		shards = append(shards, filepath.Join(dir, "slurm", "shards", i))
		fbb(t, append(strings.Fields(splitStudy), "--shard", i+"/2", "--output-dir", shards[len(shards)-1])...)
	}
	says(t, submit(""), "2 finished")
	slurm.expect("sbatch merge")
	fbb(t, "merge", shards[0], shards[1], "--output-dir", dir)
	says(t, submit(""), finishedNote)
	fbbFails(t, exitBadInput, "the same profile", "slurm", "scale", "--cpuprofile", "cpu.prof")
	slurm.expect()
}
