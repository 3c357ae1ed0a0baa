package folder

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestUsersFileIsNeverReplaced(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "tenders.csv", "mine")
	for _, o := range []Options{options(dir), overwriting(dir)} {
		f := open(t, o)
		wantRefusal(t, WriteTable(f, "tenders", numbers("tenders"), nil), "tenders.csv", "did not write it")
		f.Close()
		wantFiles(t, dir, "tenders.csv")
	}
}

func TestAnnouncedTableIsCheckedBeforeAnythingIsRemoved(t *testing.T) {
	o := overwriting(finished(t))
	put(t, o.Dir, "tenders.csv", "mine")
	o.Tables = []string{"runs", "tenders"}
	_, err := Open(o)
	wantRefusal(t, err, "tenders.csv", "did not write it")
	wantFiles(t, o.Dir, ManifestName, "runs.csv", "tenders.csv")
}

func TestInputIsNeitherRemovedNorReplaced(t *testing.T) {
	o := options(finished(t))
	o.Inputs = []string{"built-in", o.Dir + "/../" + filepath.Base(o.Dir) + "/runs.csv"}
	f := open(t, o)
	wantRefusal(t, WriteTable(f, "runs", numbers("runs"), nil), "runs.csv is an input")
	f.Close()
	o.Identity = "other"
	for _, o.Overwrite = range []bool{false, true} {
		_, err := Open(o)
		if wantRefusal(t, err, "runs.csv is an input"); strings.Contains(err.Error(), "--overwrite") {
			t.Errorf("advises what would be refused: %v", err)
		}
		wantFiles(t, o.Dir, ManifestName, "runs.csv")
	}
}

func TestExtendLeavesTheUsersFileInOurFolder(t *testing.T) {
	dir := finished(t)
	put(t, dir, "report.html", "mine")
	f, err := Extend(options(dir))
	check(t, err)
	defer f.Close()
	wantRefusal(t, f.WriteFile("report", "report.html", nil), "did not write it")
}
