package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

// The commands behind the release's folders. All of its runs and shards are of
// releasedRun, so each must come to the tables of the folder "finished".
const (
	releasedRun   = "run --scenarios scarce --seed-count 3 --label-limit 20 --eval-load-limit 15 --cascade-bands 500 --trace"
	releasedBound = "bound lagrangian --eval-load-limit 150 --fleet-limit 20 --iterations 20 --step-scale 100"
)

// into splits a command line at its spaces, and adds its output folder.
func into(dir, line string) []string { return append(strings.Fields(line), "--output-dir", dir) }

func TestTheReleasesRunIsPlayedAlike(t *testing.T) {
	dir := t.TempDir()
	fbb(t, into(dir, releasedRun)...)
	sameAsReleased(t, dir, "finished")

	says(t, fbb(t, "compare", filepath.Join(releaseDir, "finished"), dir), "21 of 21 runs have the same results")
}

func TestTheReleasesFinishedRunOpens(t *testing.T) {
	dir := copyOfReleased(t, "finished")
	says(t, fbb(t, into(dir, releasedRun+" --format parquet")...), finishedNote)
	says(t, fbb(t, "deltas", "--run-dir", dir, "--bootstrap-samples", "100"), "bid_price")
	sameAsReleased(t, dir, "finished")
}

func TestTheReleasesUnfinishedRunResumes(t *testing.T) {
	dir := copyOfReleased(t, "unfinished")
	o := invocation{}.run(t, into(dir, releasedRun)...)
	says(t, o.stderr, "Resuming: 1 of 3 cells")
	sameAsReleased(t, dir, "finished")
}

func TestTheReleasesShardsMerge(t *testing.T) {
	first, second := filepath.Join(releaseDir, "shards", "0"), filepath.Join(releaseDir, "shards", "1")
	fresh := t.TempDir()
	fbb(t, into(fresh, releasedRun+" --shard 1/2")...)
	for name, shards := range map[string][]string{
		"with each other":    {first, second},
		"before a new shard": {first, fresh},
		"after a new shard":  {fresh, first},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			fbb(t, append(into(dir, "merge"), shards...)...)
			sameAsReleased(t, dir, "finished")
			says(t, fbb(t, into(dir, releasedRun)...), finishedNote)
		})
	}
}

func TestTheReleasesCheckpointResumes(t *testing.T) {
	dir := copyOfReleased(t, "checkpoint")
	says(t, fbb(t, into(dir, releasedBound)...), "after iteration 5")
	sameAsReleased(t, dir, "lagrangian")
}

func TestTheReleasesDualTablesAreFittedAlike(t *testing.T) {
	dir := t.TempDir()
	fbb(t, into(dir, "train --policy dual_price_vf --scenarios tight")...)
	sameAsReleased(t, dir, "dual")
}

func TestTheReleasesScalingStudyIsComparedWithANewOne(t *testing.T) {
	again := runInto(t, "scale --trucks 70,140 --policies accept_all_feasible,bid_price --teacher-sample 2 --workers 1")
	says(t, fbb(t, "compare", copyOfReleased(t, "scale"), again), "the profits are the same", "The manifests agree")
}

func TestTheReleasesFoldersAreReported(t *testing.T) {
	for name, plots := range map[string][]string{
		"finished":   {"profit", "frontier", "idle"},
		"lagrangian": {"lagrangian"},
		"scale":      {"scaling"},
		"latency":    {"latency"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyOfReleased(t, name)
			o := invocation{}.run(t, "report", dir)
			if o.status != exitSuccess || o.stderr != "" {
				t.Fatalf("exit status %d: %s", o.status, o.stderr)
			}
			for _, plot := range plots {
				if found, _ := filepath.Glob(filepath.Join(dir, "report_*"+plot+"*.svg")); len(found) == 0 {
					t.Errorf("the report has no plot of %s", plot)
				}
			}
			page, err := os.ReadFile(filepath.Join(dir, "report.html"))
			if err != nil || !strings.Contains(string(page), "bid_price") {
				t.Errorf("the page lacks a policy of %s: %v", sharedtest.Release, err)
			}
		})
	}
}
