//go:build unix

package cli

import (
	"fmt"
	"path/filepath"
	"strconv"
	"testing"
)

// The release submitted three shards, of which the first has finished.
func TestTheReleasesSlurmStudyGoesOn(t *testing.T) {
	slurm, dir := newMockSlurm(t), copyOfReleased(t, "cluster")
	shard := func(i int) string { return filepath.Join(dir, "slurm", "shards", strconv.Itoa(i)) }
	submit := into(dir, "slurm -- "+releasedRun)

	says(t, fbb(t, submit...), "1 finished, 0 in the queue, 2 to submit")
	slurm.expect("--array=1 0", "--array=0 2", "merge")
	for i := 1; i < 3; i++ {
		fbb(t, into(shard(i), fmt.Sprintf("%s --shard %d/3", releasedRun, i))...)
	}
	fbb(t, append(into(dir, "merge"), shard(0), shard(1), shard(2))...)
	sameAsReleased(t, dir, "finished")

	says(t, fbb(t, submit...), finishedNote)
	slurm.expect()
}
