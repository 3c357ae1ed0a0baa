package cli

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"freightbid/internal/store/folder"
)

func folderContents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	contents := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(dir, entry.Name())) // a folder has none
		contents[entry.Name()] = string(data)
	}
	return contents
}

func putOwnFile(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestDeltasAndReportLeaveOthersFilesAlone(t *testing.T) {
	const referenceManifest = `{"python": "3.11"}`
	for kind, newFolder := range map[string]func(*testing.T) string{
		"bare": func(t *testing.T) string { return folderWithRuns(t, handMadeRuns) },
		"the reference's": func(t *testing.T) string {
			dir := folderWithRuns(t, handMadeRuns)
			putOwnFile(t, dir, folder.ManifestName, referenceManifest)
			return dir
		},
		"ours": func(t *testing.T) string {
			dir := t.TempDir()
			fbb(t, "run", "--scenarios", "tight", "--eval-load-limit", "9", "--policies", "rollout_teacher,bid_price", "--output-dir", dir)
			return dir
		},
	} {
		t.Run(kind, func(t *testing.T) {
			dir, elsewhere := newFolder(t), t.TempDir()
			for _, c := range []struct {
				dir, file string
				args      []string
			}{
				{dir, deltaTable, []string{"deltas", "--run-dir", dir, "--overwrite", "--bootstrap-samples", "9"}},
				{dir, "report.html", []string{"report", dir}},
				{elsewhere, "report_table_policy_runs.tex", []string{"report", dir, "--output-dir", elsewhere}},
			} {
				putOwnFile(t, c.dir, c.file, "mine\n1\n")
				before := folderContents(t, c.dir)
				fbbFails(t, exitBadInput, c.file+" exists and fbb did not write it", c.args...)
				if !maps.Equal(folderContents(t, c.dir), before) {
					t.Errorf("fbb %v was refused, but changed the folder", c.args)
				}
				if err := os.Remove(filepath.Join(c.dir, c.file)); err != nil {
					t.Fatal(err)
				}
				fbb(t, c.args...)
				fbb(t, c.args...) // its own files it does replace
			}
			if got := folderContents(t, dir)[folder.ManifestName]; kind == "the reference's" && got != referenceManifest {
				t.Errorf("the reference's manifest became %s", got)
			}
			// Release 0.1.0 left no list beside such a report.
			if err := os.Remove(filepath.Join(elsewhere, ".fbb-files.json")); err != nil {
				t.Fatal(err)
			}
			fbb(t, "report", dir, "--output-dir", elsewhere)
		})
	}
}
