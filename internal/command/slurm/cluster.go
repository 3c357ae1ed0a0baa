package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// call runs one of Slurm's commands and returns what it prints.
func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH; run this on a login node of the cluster, or pass --dry-run to see the script", name)
	} else if err != nil {
		return "", fmt.Errorf("%s: %w: %s", name, err, strings.TrimSpace(stderr.String()))
	}
	return string(out), nil
}

// arraySize returns how many tasks one array may have, numbered from 0.
func arraySize(ctx context.Context) (int, error) {
	const slurmDefault = 1001
	size := slurmDefault
	config, _ := call(ctx, "scontrol", "show", "config") // if the cluster is out of reach, sbatch will say so
	if m := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(config); m != nil {
		size, _ = strconv.Atoi(m[1])
	}
	if m := regexp.MustCompile(`\bmax_array_tasks=(\d+)`).FindStringSubmatch(config); m != nil {
		tasks, _ := strconv.Atoi(m[1])
		size = min(size, tasks)
	}
	if size < 1 {
		return 0, errors.New("this cluster has job arrays turned off (MaxArraySize is 0); submit fbb run --shard I/N yourself")
	}
	return size, nil
}

// queue is what Slurm still holds of a study.
type queue struct {
	shards map[int]bool
	arrays []string // job ids
	merges []string
}

// readQueue finds a study's jobs by their names. That way it also finds those of
// a call that was killed before it could have recorded them.
func readQueue(ctx context.Context, prefix string) (queue, error) {
	q := queue{shards: map[int]bool{}}
	lines, err := call(ctx, "squeue", "--me", "--all", "--noheader", "--array", "--format=%F %K %T %j")
	seen := map[string]bool{}
	for line := range strings.Lines(lines) {
		fields := strings.Fields(line)
		if len(fields) != 4 || fields[2] == "COMPLETING" { // a cancelled task lingers in that state
			continue
		}
		id, task := fields[0], fields[1]
		role, ours := strings.CutPrefix(fields[3], prefix)
		offset, badOffset := strconv.Atoi(role)
		index, badIndex := strconv.Atoi(task)
		switch {
		case ours && role == mergeRole:
			q.merges = append(q.merges, id)
		case ours && badOffset == nil && badIndex == nil:
			q.shards[offset+index] = true
			if !seen[id] {
				seen[id], q.arrays = true, append(q.arrays, id)
			}
		}
	}
	return q, err
}

// sbatch submits a job and returns its id.
func sbatch(ctx context.Context, args []string) (string, error) {
	out, err := call(ctx, "sbatch", args...)
	if err != nil {
		return "", err
	}
	// Site plugins may print lines of their own, and a federation adds ";cluster".
	ids := regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:;\S*)?\s*$`).FindAllStringSubmatch(out, -1)
	if ids == nil {
		return "", fmt.Errorf("sbatch printed %q, expected a job id", out)
	}
	return ids[len(ids)-1][1], nil
}
