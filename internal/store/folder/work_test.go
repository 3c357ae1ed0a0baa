package folder

import (
	"path/filepath"
	"slices"
	"testing"
)

func overwriting(dir string) Options {
	o := options(dir)
	o.Overwrite = true
	return o
}

// unfinished makes a folder with the table "runs" and a checkpoint.
func unfinished(t *testing.T) string {
	t.Helper()
	f := open(t, options(t.TempDir()))
	check(t, WriteTable(f, "runs", numbers("runs"), []int{1}))
	put(t, f.CheckpointDir(), "cell", "saved")
	f.Close()
	return f.Dir()
}

func TestIdentityGuard(t *testing.T) {
	for _, dir := range []string{finished(t), unfinished(t)} {
		put(t, dir, "notes.txt", "mine")
		other := options(dir)
		other.Identity = map[string]any{"seeds": 4, "mode": "native"}
		_, err := Open(other)
		wantRefusal(t, err, dir, "seeds is 3 there and 4 now", `mode is unset there and "native" now`, "--overwrite")

		same := open(t, options(dir))
		if !same.Resumed() {
			t.Error("the same work was not resumed")
		}
		same.Close()

		other.Overwrite = true
		f := open(t, other)
		if f.Resumed() {
			t.Error("resumed in spite of Overwrite")
		}
		wantFiles(t, f.CheckpointDir(), workName)
		check(t, f.Finish())
		wantFiles(t, dir, ManifestName, "notes.txt")
	}
}

func TestDifferences(t *testing.T) {
	for _, c := range [][3]string{
		{`{"settings":{"seed":9007199254740993}}`, `{"settings":{"seed":9007199254740992}}`, "seed is 9007199254740993 there and 9007199254740992 now"},
		{`{"settings":{"s":[{"trucks":70}]}}`, `{"settings":{"s":[{"trucks":55}]}}`, "s[0].trucks is 70 there and 55 now"},
		{`{"settings":{"a":1,"bands":[0, 500]}}`, `{"settings":{"bands":[0],"a":1}}`, "bands is [0,500] there and [0] now"},
		{`{"settings":{"input_sha256":{"lane_table":"b3"}}}`, `{"settings":{"input_sha256":{"lane_table":"0a"}}}`, "the input lane_table has other contents"},
		{`{"command":"run","settings":1}`, `{"command":"scale","settings":2}`, `command is "run" there and "scale" now`},
	} {
		if got := differences([]byte(c[0]), []byte(c[1])); !slices.Equal(got, c[2:]) {
			t.Errorf("got %q, want %q", got, c[2])
		}
	}
}

func TestForeignManifests(t *testing.T) {
	for manifest, want := range map[string]string{
		`{"python": "3.11.7"}`:       "fbb did not make",
		`{"files": ["../keep.txt"]}`: "fbb did not make",
		`{"command": `:               "not a readable record",
		`[]`:                         "expected a JSON object",
	} {
		parent := t.TempDir()
		put(t, parent, "keep.txt", "mine")
		dir := filepath.Join(parent, "out")
		check(t, open(t, options(dir)).Finish())
		put(t, dir, ManifestName, manifest)
		_, err := Open(options(dir))
		wantRefusal(t, err, want)
		if want == "fbb did not make" {
			_, err = Open(overwriting(dir))
			wantRefusal(t, err, want)
		} else {
			check(t, open(t, overwriting(dir)).Finish())
		}
		wantFiles(t, parent, "keep.txt", "out")
	}
}

func TestNewerFolderIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, ManifestName, `{"format_version": 2}`)
	_, err := ReadManifest(dir)
	wantRefusal(t, err, "format version 2", "newer fbb")
	_, err = Open(overwriting(dir))
	wantRefusal(t, err, "format version 2")
	wantFiles(t, dir, ManifestName)
}

func TestUnfinishedFolderCannotBeExtended(t *testing.T) {
	_, err := Extend(options(unfinished(t)))
	wantRefusal(t, err, "unfinished")
}
