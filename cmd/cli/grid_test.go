package cli

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/testing/runtest"
	"freightbid/policy"
)

const twoSeeds = "run --scenarios tight --seed-count 2 --policies accept_all_feasible,bid_price "

func TestAGridPlaysEachCombinationAsARunWould(t *testing.T) {
	dir := runInto(t, twoSeeds+"--vary hos=benchmark,fmcsa --vary fleet-size=20,40 --daily")
	rows := readTable(t, dir, runsTable)
	alone := columnOf(readTable(t, runInto(t, twoSeeds+"--hos fmcsa --fleet-size 20"), runsTable), "profit")
	if len(rows) != 16 || rows[8]["hos"] != "fmcsa" || rows[8]["fleet_size"] != "20" || !slices.Equal(columnOf(rows[8:12], "profit"), alone) {
		t.Errorf("the grid earns %v, and its third variant alone %v", columnOf(rows, "profit"), alone)
	}
	byDay, inAll := 0.0, 0.0
	for _, day := range readTable(t, dir, "daily.csv") {
		byDay += day.Float(t, "loads")
	}
	for _, row := range rows {
		inAll += row.Float(t, "accepted")
	}
	if byDay != inAll {
		t.Errorf("the days have %v loads, and the runs %v", byDay, inAll)
	}
	says(t, reportOn(t, dir), "hos=fmcsa")
	plots, _ := filepath.Glob(filepath.Join(dir, "*.pdf"))
	if data, err := os.ReadFile(plots[0]); err != nil || !bytes.HasPrefix(data, []byte("%PDF")) {
		t.Errorf("%s is no PDF: %v", plots[0], err)
	}
	fbbFails(t, exitBadInput, "--hos is given too", into(t.TempDir(), twoSeeds+"--hos fmcsa --vary hos=benchmark")...)
}

func TestAWarmUpChangesRatesButNoProfit(t *testing.T) {
	whole, later := readTable(t, runInto(t, twoSeeds), runsTable)[0], readTable(t, runInto(t, twoSeeds+"--warm-up 24"), runsTable)[0]
	if whole["profit"] != later["profit"] || whole["service_rate"] == later["service_rate"] {
		t.Errorf("got %v\nand %v", whole, later)
	}
}

func TestUnfinishedWorkHasAReportThatSaysSo(t *testing.T) {
	var episodes, failAt atomic.Int64
	failAt.Store(3)
	dir := t.TempDir()
	countedPolicy(&episodes, &failAt).run(t, into(dir, "run --scenarios tight --seed-count 4 --workers 1 --policies counted")...)
	page, err := os.ReadFile(strings.TrimSpace(fbb(t, "report", dir)))
	if err != nil || !bytes.Contains(bytes.ToLower(page), []byte("unfinished")) {
		t.Errorf("the page does not say that it is of unfinished work: %v", err)
	}
}

func TestAGoPolicyIsKnownByItsBuildAndMayPanic(t *testing.T) {
	panics := invocation{policies: []policy.Spec{policy.Stateless("own", func(s *engine.State) (engine.Decision, error) {
		if s.Model().FleetSize() == 9 {
			panic("oh no")
		}
		return engine.Decision{}, nil
	})}}
	if o := panics.run(t, into(t.TempDir(), "scale --trucks 9 --baseline none")...); o.status != exitFailure || !strings.Contains(o.stderr, "oh no") {
		t.Errorf("got %+v", o)
	}
	dir := t.TempDir()
	if panics.run(t, into(dir, "run --preset smoke --policies own")...); readRunManifest(t, dir)["go_policies_sha256"] == nil {
		t.Error("the manifest has no checksum of the program")
	}
}

func TestTheBestSizeComesWithThoseThatTie(t *testing.T) {
	says(t, fbb(t, into(t.TempDir(), "scale --demand fixed --truck-day-cost 2000 --trucks 20,100,101,102,600 --seed-count 5 --policies accept_all_feasible --baseline none --teacher-sample 0")...),
		"earns most with 10", "to 102 trucks tie")
}

// cancelAt ends a context once a folder has a checkpoint.
type cancelAt struct {
	context.Context
	cancel  context.CancelFunc
	pattern string
}

func (c cancelAt) watch() {
	for c.Err() == nil {
		if found, _ := filepath.Glob(c.pattern); len(found) > 0 {
			c.cancel()
		}
		time.Sleep(time.Millisecond)
	}
}

func TestLongWorkResumesToTheSameResult(t *testing.T) {
	for line, table := range map[string]string{
		"bound certified --config road --scale 0.1 --horizon 200 --training-episodes 1 --policies reject_all": "certified_prices.csv",
		"bound certified --eval-load-limit 150 --training-episodes 20 --policies reject_all":                  "certified_prices.csv",
		"train --policy value_policy --scenarios tight --training-episodes 4000 --workers 1":                  "value_policy.json",
		"truck-value --seed-count 400 --training-episodes 30 --check-hours 5 --workers 1":                     "truck_values.csv",
		"latency --policies rollout_teacher,bid_price --decisions 3000 --workers 1":                           "",
	} {
		dir := t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		go cancelAt{ctx, cancel, filepath.Join(dir, ".fbb-*", "*.bin")}.watch()
		first := invocation{ctx: ctx}.run(t, into(dir, line)...)
		if cancel(); first.status == exitSuccess {
			t.Logf("%s ended before it saved anything", line)
		}
		if fbb(t, into(dir, line)...); table == "" {
			continue
		}
		got, _ := os.ReadFile(filepath.Join(dir, table))
		if want, err := os.ReadFile(filepath.Join(runInto(t, line), table)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s resumes to another %s: %v", line, table, err)
		}
	}
}

func TestFeaturesChangeNoResult(t *testing.T) {
	for _, flags := range []string{"", "--hos fmcsa", "--dispatch free"} {
		dir := runInto(t, twoSeeds+"--eval-load-limit 200 --features "+flags)
		want := runtest.Untimed(t, dir)
		delete(want, "features.csv")
		runtest.Same(t, runInto(t, twoSeeds+"--eval-load-limit 200 --trace "+flags), want)
		features, decisions := readTable(t, dir, "features.csv"), readTable(t, dir, "decisions.csv")
		for i, d := range decisions[:200] {
			if (features[i]["feasible"] == "1.0") != (d["outcome"] == "accept") || features[i]["load_id"] != d["load_id"] {
				t.Fatalf("%q: the features %v are not those of %v", flags, features[i], d)
			}
		}
	}
}
