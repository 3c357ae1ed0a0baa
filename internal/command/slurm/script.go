package slurm

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/tabular/printtable"
)

// mergeRole is the script's argument, and the end of the job's name, for the
// merge. For an array both are the shard that its task 0 plays.
const mergeRole = "merge"

// script returns the one batch script of all of a study's jobs.
func (s *Study) script() string {
	workers := `"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	if s.Workers > 0 {
		workers = strconv.Itoa(s.Workers)
	}
	return fmt.Sprintf(`#!/bin/sh
# Written by fbb slurm. The argument is "merge", or the shard of an array's task 0.
set -eu
%sfbb=%s
shards=%s
if [ "${1:-0}" = merge ]; then
	cd "$shards"
	exec "$fbb" merge [0-9]* %s
fi
shard=$((${1:-0} + SLURM_ARRAY_TASK_ID))
cd %s
# A requeued task resumes from the cells that it had saved.
exec "$fbb" %s \
	--shard "$shard/%d" --output-dir "$shards/$shard" --workers %s
`, exports(), printtable.ShellWords(s.Program), printtable.ShellWords(s.path(shardsName)),
		printtable.ShellWords(slices.Concat(s.MergeArgs, []string{"--output-dir", s.Dir})...),
		printtable.ShellWords(s.WorkDir), printtable.ShellWords(append([]string{s.Command}, s.RunArgs...)...), s.Shards, workers)
}

// exports repeats the variables that tell fbb where its cache is and whether to lock,
// because a cluster with SBATCH_EXPORT=NONE passes none on.
func exports() (lines string) {
	for _, name := range []string{"FBB_CACHE_DIR", "FBB_NO_LOCK", "XDG_CACHE_HOME"} {
		if value := os.Getenv(name); value != "" {
			lines += "export " + name + "=" + printtable.ShellWords(value) + "\n"
		}
	}
	return lines
}

// array is one job array: the shards offset + task.
type array struct {
	offset int
	tasks  []int
}

// arraysOf groups rising shards so that no task's number reaches size.
func arraysOf(shards []int, size int) []array {
	var arrays []array
	for _, shard := range shards {
		if offset := shard / size * size; len(arrays) == 0 || arrays[len(arrays)-1].offset != offset {
			arrays = append(arrays, array{offset: offset})
		}
		last := &arrays[len(arrays)-1]
		last.tasks = append(last.tasks, shard%size)
	}
	return arrays
}

// ranges writes rising numbers, plus an offset, as in 0-3,7.
func ranges(numbers []int, offset int) string {
	var parts []string
	for from := 0; from < len(numbers); {
		to := from
		for to+1 < len(numbers) && numbers[to+1] == numbers[to]+1 {
			to++
		}
		part := strconv.Itoa(offset + numbers[from])
		if to > from {
			part += "-" + strconv.Itoa(offset+numbers[to])
		}
		parts, from = append(parts, part), to+1
	}
	return strings.Join(parts, ",")
}

func (s *Study) arrayArgs(a array) []string {
	tasks, log := ranges(a.tasks, 0), "shard-%a.log"
	if s.MaxParallel > 0 {
		tasks += "%" + strconv.Itoa(s.MaxParallel)
	}
	if a.offset > 0 {
		log = fmt.Sprintf("shard-%d+%%a.log", a.offset)
	}
	return s.sbatchArgs(strconv.Itoa(a.offset), log, "--array="+tasks)
}

// mergeArgs makes the merge wait for the arrays just submitted and for earlier
// ones. An earlier one may have a failed task that is now in a new array, so it
// need only have ended.
func (s *Study) mergeArgs(submitted, earlier []string) []string {
	var conditions, args []string
	if len(submitted) > 0 {
		conditions = append(conditions, "afterok:"+strings.Join(submitted, ":"))
	}
	if len(earlier) > 0 {
		conditions = append(conditions, "afterany:"+strings.Join(earlier, ":"))
	}
	if len(conditions) > 0 {
		args = []string{"--dependency=" + strings.Join(conditions, ","), "--kill-on-invalid-dep=yes"}
	}
	return s.sbatchArgs(mergeRole, "merge.log", args...)
}

// sbatchArgs puts the options that the study relies on after the user's, so that they win.
func (s *Study) sbatchArgs(role, log string, own ...string) []string {
	logs := strings.ReplaceAll(s.path(logsName), "%", "%%")
	return slices.Concat([]string{"--nodes=1", "--ntasks=1", "--requeue"}, s.Options, s.cluster.flags(), own, []string{
		"--parsable", "--job-name=" + s.jobPrefix() + role, "--open-mode=append", "--output=" + logs + "/" + log,
		s.path(scriptName), role,
	})
}

// DryRun returns the batch script, ending in comments that show how it would be submitted.
func (p *Submission) DryRun() string {
	var commands [][]string
	var ids []string
	for i, a := range p.arrays {
		commands, ids = append(commands, p.study.arrayArgs(a)), append(ids, fmt.Sprintf("ARRAY_%d", i+1))
	}
	if p.needsMerge() {
		commands = append(commands, p.study.mergeArgs(ids, p.queue.arrays))
	}
	text := p.study.script() + "\n# " + p.status() + "\n"
	for _, args := range commands {
		text += "# sbatch " + printtable.Printable(printtable.ShellWords(args...)) + "\n"
	}
	return text
}
