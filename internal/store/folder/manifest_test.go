package folder

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/shlex"

	"freightbid/internal/tabular/writetable"
	"freightbid/internal/testing/sharedtest"
)

func manifestOf(t *testing.T, dir string) Object {
	t.Helper()
	manifest, err := ReadManifest(dir)
	check(t, err)
	return manifest
}

func compact(t *testing.T, o Object, key string) string {
	t.Helper()
	var value json.RawMessage
	check(t, o.Get(key, &value))
	return string(value)
}

func addDeltas(t *testing.T, dir string, format writetable.Format) {
	t.Helper()
	f, err := Extend(Options{Dir: dir, Command: "deltas", Formats: []writetable.Format{format}})
	check(t, err)
	check(t, WriteTable(f, "deltas", numbers("deltas"), []int{1}))
	check(t, f.Finish(Field{"bootstrap_samples", 20}))
}

func TestManifest(t *testing.T) {
	t.Chdir(t.TempDir())
	args := []string{"fbb", "run", "--lanes", "Bob's lanes.csv", ""}
	f := open(t, Options{Dir: "out", Command: "run", Args: args})
	check(t, WriteTable(f, "policy_runs", numbers("runs"), []int{1, 2}))
	check(t, f.WriteFile("report", "report.md", nil))
	if _, err := ReadManifest("out"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("before Finish: %v", err)
	}
	check(t, f.Finish(Field{"mode", "native"}, Field{"elapsed_seconds", 7}))
	wantFiles(t, "out", ManifestName, "report.md", "runs.csv", "runs.parquet")

	manifest := manifestOf(t, "out")
	var keys []string
	for _, field := range manifest {
		keys = append(keys, field.Key)
	}
	if got := strings.Join(keys, " "); got != "format_version command go cpu build elapsed_seconds mode outputs row_counts files identity" {
		t.Errorf("keys: %s", got)
	}
	for key, want := range map[string]string{
		"format_version": "1", "elapsed_seconds": "7", "row_counts": `{"policy_runs":2}`,
		"outputs": `{"policy_runs":"out/runs.csv","report":"out/report.md","manifest":"out/` + ManifestName + `"}`,
		"files":   `["runs.parquet","runs.csv","report.md"]`,
	} {
		if got := compact(t, manifest, key); got != want {
			t.Errorf("%s is %s, want %s", key, got, want)
		}
	}
	var command string
	check(t, manifest.Get("command", &command))
	if words, _ := shlex.Split(command); !slices.Equal(words, args) {
		t.Errorf("%s splits into %q", command, words)
	}
}

func TestIncompleteTableBlocksTheManifest(t *testing.T) {
	f := open(t, options(t.TempDir()))
	trace, err := CreateTable(f, "trace", numbers("trace"))
	check(t, err)
	trace.Abort()
	if err := f.Finish(); err == nil || !strings.Contains(err.Error(), "trace.csv") {
		t.Errorf("got %v", err)
	}
	wantFiles(t, f.Dir())
}

func TestAdditionsSurviveARepeatButNotOverwrite(t *testing.T) {
	dir := finished(t)
	addDeltas(t, dir, writetable.Parquet)
	addDeltas(t, dir, writetable.CSV)
	f := open(t, options(dir))
	check(t, WriteTable(f, "runs", numbers("runs"), []int{1, 2}))
	check(t, f.Finish())
	wantFiles(t, dir, ManifestName, "deltas.csv", "runs.csv")
	manifest := manifestOf(t, dir)
	if compact(t, manifest, "row_counts") != `{"runs":2,"deltas":1}` || !strings.Contains(compact(t, manifest, "additions"), `"bootstrap_samples":20`) {
		t.Errorf("the additions were lost: %s", manifest)
	}
	check(t, open(t, overwriting(dir)).Finish())
	wantFiles(t, dir, ManifestName)
}

func TestExtendKeepsTheReferenceManifest(t *testing.T) {
	golden, dir := sharedtest.Path(t, "golden", "full"), t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(golden)))
	addDeltas(t, dir, writetable.CSV)
	addDeltas(t, dir, writetable.CSV)
	if before, after := manifestOf(t, golden), manifestOf(t, dir); !reflect.DeepEqual(before, after) {
		t.Errorf("the manifest became %s", after)
	}
}

func TestExtendWithoutAManifest(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "runs.csv", "theirs")
	addDeltas(t, dir, writetable.CSV)
	wantFiles(t, dir, ManifestName, "deltas.csv", "runs.csv")
	if got := compact(t, manifestOf(t, dir), "files"); got != `["deltas.csv"]` {
		t.Errorf("claims %s", got)
	}
}
