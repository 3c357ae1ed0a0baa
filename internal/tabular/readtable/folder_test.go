package readtable

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// renderFolder writes the files and reads them as one table. It returns the rows or
// the error, and the checksum.
func renderFolder(t *testing.T, files map[string]string) (rows, sum string) {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		must(t, os.WriteFile(path, []byte(content), 0o600))
	}
	r, err := Open(dir, testColumns...)
	if err != nil {
		return err.Error(), ""
	}
	defer r.Close()
	for r.Next() {
		rows += fmt.Sprint(r.Market(market), " ", r.Float(price), " ", r.FloatOr(tons, -1), "|")
	}
	if r.Err() != nil {
		return r.Err().Error(), ""
	}
	sum, err = r.SHA256()
	must(t, err)
	return rows, sum
}

func TestFolders(t *testing.T) {
	const header = "origin,price\n"
	for want, files := range map[string]map[string]string{
		"06 9 -1|48 10 2|": {
			"part-10.csv": "tons_2024,price,origin\n2,10,TX\n", "part-9.csv": header + "CA,9\n", "part-8.csv": "", "part-7.csv": header,
			"_SUCCESS": "", ".part-9.csv.crc": "crc", "README.md": "Loads",
		},
		"36 1 -1|48 2 -1|":                  {"origin=New%20York/0.jsonl": `{"price":1}`, "origin=TX/0.jsonl": `{"price":2}`},
		"row 3 of part-1.csv, column price": {"part-0.csv": header + "CA,1\n", "part-1.csv": header + "CA,1\nCA,x\n"},
		"b.csv: row 1: the header lacks":    {"a.csv": header + "CA,1\n", "b.csv": "origin,rate\nCA,1\n"},
		"column origin: found an empty":     {"origin=__HIVE_DEFAULT_PARTITION__/0.csv": "price\n1\n"},
		"files of several formats":          {"a.csv": header, "b.json": "[]"},
		"has not finished":                  {"a.csv": header, "_temporary/0/b.csv": header},
		"also hold deleted rows":            {"a.csv": header, "_delta_log/0.json": "{}"},
		"without part files":                {"_SUCCESS": ""},
	} {
		if got, _ := renderFolder(t, files); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFolderChecksumFollowsPartsAndPaths(t *testing.T) {
	sum := func(files map[string]string) string {
		_, sum := renderFolder(t, files)
		return sum
	}
	first := sum(map[string]string{"origin=TX/0.csv": "price\n1\n"})
	if first != sum(map[string]string{"origin=TX/0.csv": "price\n1\n", "_SUCCESS": "x"}) ||
		first == sum(map[string]string{"origin=CA/0.csv": "price\n1\n"}) || first == sum(map[string]string{"origin=TX/0.csv": "price\n2\n"}) {
		t.Error("the checksum must change with a part's path or content, and with nothing else")
	}
}
