package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// cluster is the name that Slurm's --clusters takes, or empty for the local one.
type cluster string

func (c cluster) String() string {
	if c == "" {
		return "the local cluster"
	}
	return "the cluster " + string(c)
}

// flags returns what sends one of Slurm's commands to the cluster.
func (c cluster) flags() []string {
	if c == "" {
		return nil
	}
	return []string{"--clusters=" + string(c)}
}

// namedClusters returns the list of clusters that sbatch would take from its options,
// or else from the environment.
func namedClusters(options []string) string {
	list := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	for i, option := range options {
		name, value, joined := strings.Cut(option, "=")
		if strings.HasPrefix(option, "-M") {
			name, value, joined = "-M", strings.TrimSpace(option[2:]), len(option) > 2
		}
		switch {
		case name != "--clusters" && name != "--cluster" && name != "-M":
		case joined:
			list = value
		case i+1 < len(options):
			list = options[i+1]
		}
	}
	return list
}

// changesTheQuestion reports whether a variable of the environment would make
// Slurm's commands see or act on other jobs than their arguments name.
func changesTheQuestion(variable string) bool {
	return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SLURM_CLUSTERS=", "SBATCH_ARRAY_INX="},
		func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

// call runs one of Slurm's commands and returns what it prints.
func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), changesTheQuestion)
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
func (c cluster) arraySize(ctx context.Context) (int, error) {
	const slurmDefault = 1001
	size := slurmDefault
	config, _ := call(ctx, "scontrol", append(c.flags(), "show", "config")...) // if the cluster is out of reach, sbatch will say so
	if m := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(config); m != nil {
		size, _ = strconv.Atoi(m[1])
	}
	if m := regexp.MustCompile(`(?i)\bmax_array_tasks=(\d+)`).FindStringSubmatch(config); m != nil {
		tasks, _ := strconv.Atoi(m[1])
		size = min(size, tasks)
	}
	if size < 1 {
		return 0, errors.New("this cluster has job arrays turned off (MaxArraySize is 0); submit fbb run --shard I/N yourself")
	}
	return size, nil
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
