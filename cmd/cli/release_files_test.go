package cli

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A storedStudy is a command whose work a release left in several states, each in a
// folder of its own. Every one must come to the tables of the folder "finished".
type storedStudy struct {
	release pinnedRelease
	folder  string
	states  string // the folders beside "finished"
	saved   string // how a resumed study counts the work in "unfinished"
	// A fresh study of the same command has other defaults, so it plays differently.
	otherDefaults bool
	command       string
}

var storedStudies = []storedStudy{
	{release1, ".", "unfinished shards cluster", "1 of 3", false,
		"run --scenarios scarce --seed-count 3 --label-limit 20 --eval-load-limit 15 --cascade-bands 500 --trace"},
	{release2, "run", "unfinished shards", "1 of 3", false,
		"run --scenarios scarce --seed-count 3 --eval-load-limit 15 --fleet-size 12 --hos fmcsa --dispatch free " +
			"--policies accept_all_feasible,bid_price,rollout_teacher --timeline"},
	{release2, "scale", "unfinished shards cluster", "[1-9]", false,
		"scale --trucks 40,80 --horizon 6 --seed-count 2 --policies accept_all_feasible,bid_price --teacher-sample 2 --ceiling-max-trucks 40"},
	// Retention is against the exact teacher with 40 trucks, and the sampled one with 4,000.
	{release2, "two-baselines", "unfinished", "[1-9]", true,
		"scale --trucks 40,4000 --horizon 4 --seed-count 3 --policies bid_price --teacher-sample 0"},
	// The teacher imagines 10 tenders an hour, where the scenario has 40.
	{release2, "rate", "unfinished", "3 of 6", true,
		"run --scenarios tight --loads-per-hour 40 --horizon 8 --seed-count 6 --label-limit 20 --cascade-bands 500"},
	// The horizon is the scenario's 72 hours, and the log is longer.
	{release2, "log", "unfinished", "4 of 8", true,
		"run --scenarios tight --tenders testdata/v0.2.0/import/tenders.csv --fleet-size 20 --truck-day-cost 100 --seed-count 8 " +
			"--policies accept_all_feasible,bid_price,dual_price_vf,rollout_teacher"},
}

// eachStoredStudy tests the studies that were left in some state.
func eachStoredStudy(t *testing.T, state string, test func(*testing.T, storedStudy)) {
	for _, s := range storedStudies {
		if slices.Contains(strings.Fields(s.states), state) || state == "finished" && !s.otherDefaults {
			t.Run(path.Join(string(s.release), s.folder), func(t *testing.T) { test(t, s) })
		}
	}
}

func (s storedStudy) wantFinished(t *testing.T, dir string) {
	t.Helper()
	s.release.wantTables(t, dir, s.folder, "finished")
}

// into splits a command line at its spaces, and adds its output folder.
func into(dir, line string) []string { return append(strings.Fields(line), "--output-dir", dir) }

func TestTheReleasesStudiesArePlayedAlike(t *testing.T) {
	eachStoredStudy(t, "finished", func(t *testing.T, s storedStudy) {
		dir := t.TempDir()
		fbb(t, into(dir, s.command)...)
		s.wantFinished(t, dir)

		verdict := "the profits are the same"
		if strings.HasPrefix(s.command, "run") {
			verdict = fmt.Sprintf("%d of %[1]d runs have the same results", len(s.release.exactRows(t, dir, "freightbidbench_policy_runs")))
		}
		says(t, fbb(t, "compare", s.release.path(s.folder, "finished"), dir), verdict)
	})
}

func TestTheReleasesFinishedStudiesOpen(t *testing.T) {
	eachStoredStudy(t, "finished", func(t *testing.T, s storedStudy) {
		dir := s.release.copyOf(t, s.folder, "finished")
		says(t, fbb(t, into(dir, s.command+" --format parquet")...), finishedNote)
		if strings.HasPrefix(s.command, "run") {
			says(t, fbb(t, "deltas", "--run-dir", dir, "--bootstrap-samples", "100"), "bid_price")
		}
		s.wantFinished(t, dir)
	})
}

func TestTheReleasesUnfinishedStudiesResume(t *testing.T) {
	eachStoredStudy(t, "unfinished", func(t *testing.T, s storedStudy) {
		dir := s.release.copyOf(t, s.folder, "unfinished")
		o := invocation{}.run(t, into(dir, s.command)...)
		if o.status != exitSuccess || !regexp.MustCompile("Resuming: "+s.saved).MatchString(o.stderr) {
			t.Fatalf("exit status %d, and want to resume with %s: %s", o.status, s.saved, o.stderr)
		}
		s.wantFinished(t, dir)
		says(t, fbb(t, into(dir, s.command)...), finishedNote)
	})
}

func TestTheReleasesShardsMerge(t *testing.T) {
	eachStoredStudy(t, "shards", func(t *testing.T, s storedStudy) {
		first, second := s.release.path(s.folder, "shards", "0"), s.release.path(s.folder, "shards", "1")
		fresh := t.TempDir()
		fbb(t, into(fresh, s.command+" --shard 1/2")...)
		for name, shards := range map[string][]string{
			"with each other":    {first, second},
			"before a new shard": {first, fresh},
			"after a new shard":  {fresh, first},
		} {
			t.Run(name, func(t *testing.T) {
				dir := t.TempDir()
				fbb(t, append(into(dir, "merge"), shards...)...)
				s.wantFinished(t, dir)
				says(t, fbb(t, into(dir, s.command)...), finishedNote)
			})
		}
	})
}

func TestTheReleasesCheckpointResumes(t *testing.T) {
	dir := release1.copyOf(t, "checkpoint")
	says(t, fbb(t, into(dir, "bound lagrangian --eval-load-limit 150 --fleet-limit 20 --iterations 20 --step-scale 100")...), "after iteration 5")
	release1.wantTables(t, dir, "lagrangian")
}

func TestTheReleasesDualTablesAreFittedAlike(t *testing.T) {
	dir := t.TempDir()
	fbb(t, into(dir, "train --policy dual_price_vf --scenarios tight")...)
	release1.wantTables(t, dir, "dual")
}

func TestTheReleasesScalingStudyIsComparedWithANewOne(t *testing.T) {
	again := runInto(t, "scale --trucks 70,140 --policies accept_all_feasible,bid_price --teacher-sample 2 --workers 1")
	says(t, fbb(t, "compare", release1.copyOf(t, "scale"), again), "the profits are the same", "The manifests agree")
}

func TestTheReleasesFoldersAreReported(t *testing.T) {
	for _, c := range []struct {
		release       pinnedRelease
		folder, plots string
		warns         bool // of too few seeds
	}{
		{release1, "finished", "profit frontier idle", false},
		{release1, "lagrangian", "lagrangian", false},
		{release1, "scale", "scaling", false},
		{release1, "latency", "latency", false},
		{release2, "run/finished", "profit idle", false},
		{release2, "scale/finished", "scaling", true},
	} {
		t.Run(path.Join(string(c.release), c.folder), func(t *testing.T) {
			dir := c.release.copyOf(t, c.folder)
			o := invocation{}.run(t, "report", dir)
			if o.status != exitSuccess || o.stderr != "" && !c.warns {
				t.Fatalf("exit status %d: %s", o.status, o.stderr)
			}
			for plot := range strings.FieldsSeq(c.plots) {
				if found, _ := filepath.Glob(filepath.Join(dir, "report_*"+plot+"*.svg")); len(found) == 0 {
					t.Errorf("the report has no plot of %s", plot)
				}
			}
			page, err := os.ReadFile(filepath.Join(dir, "report.html"))
			if err != nil || !strings.Contains(string(page), "bid_price") {
				t.Errorf("the page lacks a policy of %s: %v", c.release, err)
			}
		})
	}
}
