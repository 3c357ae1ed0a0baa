package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/testing/runtest"
	"freightbid/policy"
)

const splitRun = "run --scenarios tight,scarce --seed-count 2 --label-limit 20 --eval-load-limit 30 --cascade-bands 0,500"

func runShards(t *testing.T, line string, count int) (dirs []string) {
	for index := range count {
		dirs = append(dirs, runInto(t, line, "--shard", fmt.Sprintf("%d/%d", index, count)))
	}
	return dirs
}

func TestMergeGivesTheUnsplitRun(t *testing.T) {
	for line, count := range map[string]int{splitRun + " --timeline --hos fmcsa": 3, splitRun + " --mode reference --config v0.2": 5} { // the fifth is empty
		whole, shards := runInto(t, line), runShards(t, line, count)
		slices.Reverse(shards)
		merged := runInto(t, "merge", shards...)
		runtest.Same(t, merged, runtest.Untimed(t, whole))
		got := readRunManifest(t, merged)
		for key, want := range readRunManifest(t, whole) {
			if !slices.Contains([]string{"command", "elapsed_seconds", "outputs"}, key) && !reflect.DeepEqual(got[key], want) {
				t.Errorf("manifest key %s is %v, want %v", key, got[key], want)
			}
		}
		if out := fbb(t, append(strings.Fields(line), "--output-dir", merged)...); !strings.Contains(out, finishedNote) {
			t.Errorf("the merged folder is not the run's: %s", out)
		}
	}
}

func editFile(t *testing.T, path string, edit func([]byte) []byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, edit(data), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestMergeRefusesShardsByName(t *testing.T) {
	s, out := runShards(t, splitRun, 3), filepath.Join(t.TempDir(), "out")
	refused := func(message string, dirs ...string) {
		t.Helper()
		fbbFails(t, exitBadInput, message, append([]string{"merge", "--output-dir", out}, dirs...)...)
	}
	refused("missing shards: 0/3, 2/3", s[1])
	refused("shard 1/3 is repeated: in "+s[1], s[0], s[1], s[1], s[2])
	other := runInto(t, splitRun+" --label-limit 21 --shard 2/3")
	refused(other+" is not of the same run as "+s[0]+": label_limit is 20 there and 21 now", s[0], s[1], other)
	other = runInto(t, splitRun+" --shard 2/4")
	refused(other+" is shard 2/4", s[0], s[1], other)
	refused("is not a shard", runInto(t, splitRun))
	refused("holds no finished shard", t.TempDir())
	refused("is not a folder", "nowhere")
	refused("both a shard and the output folder", s[0], s[1], s[2], "--overwrite", "--output-dir", s[2])

	cells := filepath.Join(s[1], "freightbidbench_cells.bin")
	editFile(t, cells, func(data []byte) []byte { return data[:len(data)-1] })
	refused(cells+" is damaged", s...)
	editFile(t, filepath.Join(s[2], folder.ManifestName), func(data []byte) []byte {
		return bytes.Replace(data, []byte(`"stream_version": `), []byte(`"stream_version": 9`), 1)
	})
	refused("stream_version is", s...)
	if _, err := os.Stat(out); err == nil {
		t.Error("a refused merge left a folder")
	}
}

// countedPolicy is fbb with a policy "counted", which counts its episodes and fails
// to start the one whose number is failAt.
func countedPolicy(episodes, failAt *atomic.Int64) invocation {
	return invocation{policies: []policy.Spec{{Name: "counted", New: func(context.Context, *policy.Setup, policy.Variant) (engine.Policy, error) {
		if episodes.Add(1) == failAt.Load() {
			return nil, errors.New("out of luck")
		}
		return engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) { return engine.Decision{Accept: s.Feasible()}, nil }), nil
	}}}}
}

func TestResumePlaysOnlyWhatIsMissing(t *testing.T) {
	var episodes, failAt atomic.Int64
	counted := countedPolicy(&episodes, &failAt)
	dir := t.TempDir()
	step := func(flags string, status int, played int64, message string) {
		t.Helper()
		episodes.Store(0)
		o := counted.run(t, append(strings.Fields(splitRun+" --timeline --workers 1 "+flags), "--output-dir", dir)...)
		if o.status != status || episodes.Load() != played || !strings.Contains(o.stdout+o.stderr, message) {
			t.Fatalf("%q: played %d cells, want %d and %q: %+v", flags, episodes.Load(), played, message, o)
		}
	}
	failAt.Store(4)
	step("", exitFailure, 4, "3 of 4 cells are saved")
	failAt.Store(0)
	step("--first-seed 0", exitBadInput, 0, "first_seed is 20260506 there and 0 now")
	step("--scenarios scarce,tight", exitBadInput, 0, "scenario_order")
	step("--kernel scalar --workers 3", exitSuccess, 1, "Resuming: 3 of 4 cells")
	resumed := runtest.Untimed(t, dir)
	step("", exitSuccess, 0, finishedNote)
	step("--format csv,arrow", exitSuccess, 4, "Results are in")
	if err := os.Remove(filepath.Join(dir, "fleet.csv")); err != nil {
		t.Fatal(err)
	}
	step("", exitSuccess, 4, "Results are in")
	step("--overwrite", exitSuccess, 4, "Results are in")
	runtest.Same(t, dir, resumed)
}
