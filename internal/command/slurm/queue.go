package slurm

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
)

// queue is what Slurm still holds of a study.
type queue struct {
	shards map[int]bool
	arrays []string // job ids
	merges []string
	// ending counts the jobs that are COMPLETING with their work not done. Slurm shows
	// a cancelled job and a requeued one alike, so only time tells which will run again.
	ending int
	// held lists the jobs that wait for someone to release them, as after a failed launch.
	held []string
}

func (q *queue) jobs() []string { return slices.Concat(q.arrays, q.merges) }

// readQueue finds a study's jobs by their names. That way it also finds those of
// a call that was killed before it could have recorded them.
func (s *Study) readQueue(ctx context.Context, c cluster) (queue, error) {
	q := queue{shards: map[int]bool{}}
	lines, err := call(ctx, "squeue", append(c.flags(), "--me", "--all", "--noheader", "--array", "--format=%F %K %T %j %r")...)
	prefix := s.jobPrefix()
	for line := range strings.Lines(lines) {
		fields := strings.Fields(line)
		if len(fields) < 4 {
			continue
		}
		id, task, ending := fields[0], fields[1], fields[2] == "COMPLETING"
		role, ours := strings.CutPrefix(fields[3], prefix)
		offset, badOffset := strconv.Atoi(role)
		index, badIndex := strconv.Atoi(task)
		switch {
		case ours && role == mergeRole:
			q.merges = append(q.merges, id)
		case ours && badOffset == nil && badIndex == nil:
			if ending && s.isFinished(offset+index) {
				continue
			}
			q.shards[offset+index] = true
			if !slices.Contains(q.arrays, id) {
				q.arrays = append(q.arrays, id)
			}
		default:
			continue
		}
		if reason := strings.ToLower(strings.Join(fields[4:], " ")); (strings.Contains(reason, "held") || strings.Contains(reason, "hold") || fields[2] == "SPECIAL_EXIT") && !slices.Contains(q.held, id) {
			q.held = append(q.held, id)
		}
		if ending {
			q.ending++
		}
	}
	return q, err
}

// settledQueue gives jobs that are ending a few seconds to leave the queue or to
// return to it, since the command is often repeated right after scancel.
func (s *Study) settledQueue(ctx context.Context) (queue, error) {
	q, err := s.readQueue(ctx, s.cluster)
	for pause := 200 * time.Millisecond; err == nil && q.ending > 0 && pause < 2*time.Second; pause *= 2 {
		select {
		case <-ctx.Done():
			return q, ctx.Err()
		case <-time.After(pause):
		}
		q, err = s.readQueue(ctx, s.cluster)
	}
	return q, err
}

// checkLeft refuses to move a study away from a cluster that still holds jobs of it.
func (s *Study) checkLeft(ctx context.Context, earlier cluster) error {
	q, err := s.readQueue(ctx, earlier)
	if err != nil {
		return fmt.Errorf("%s was last submitted to %s: %w", s.Dir, earlier, err)
	}
	if jobs := q.jobs(); len(jobs) > 0 {
		return fault.Inputf("jobs on %s are still writing to %s; submit to that cluster again, or first run: scancel %s",
			earlier, s.Dir, printtable.ShellWords(append(earlier.flags(), jobs...)...))
	}
	return nil
}
