//go:build unix

package cli

import (
	"fmt"
	"path/filepath"
	"strconv"
	"testing"
)

// The release submitted three shards, of which the first has finished.
func TestTheReleasesSlurmStudiesGoOn(t *testing.T) {
	eachStoredStudy(t, "cluster", func(t *testing.T, s storedStudy) {
		slurm, dir := newMockSlurm(t), s.release.copyOf(t, s.folder, "cluster")
		shard := func(i int) string { return filepath.Join(dir, "slurm", "shards", strconv.Itoa(i)) }
		submit := into(dir, "slurm -- "+s.command)

		says(t, fbb(t, submit...), "1 finished, 0 in the queue, 2 to submit")
		slurm.expect("--array=1 0", "--array=0 2", "merge")
		for i := 1; i < 3; i++ {
			fbb(t, into(shard(i), fmt.Sprintf("%s --shard %d/3", s.command, i))...)
		}
		fbb(t, append(into(dir, "merge"), shard(0), shard(1), shard(2))...)
		s.wantFinished(t, dir)

		says(t, fbb(t, submit...), finishedNote)
		slurm.expect()
	})
}
