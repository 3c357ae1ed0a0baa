package readtable

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A part is one file of a table that Spark, DuckDB, pyarrow or Dask wrote as a folder.
type part struct {
	path string // within the folder, with slashes
	size int64
	// The columns that are in the path and not in the file, as in state=TX/0.parquet.
	keys, values []string
}

// listParts finds the parts, in the order of their numbers.
func listParts(dir string) ([]part, error) {
	var parts []part
	root := os.DirFS(dir)
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		base := path.Base(name)
		switch {
		case err != nil, name == ".":
			return err
		case base == "_delta_log", base == ".hoodie", strings.HasSuffix(base, ".metadata.json"):
			return errors.New("is a Delta, Hudi or Iceberg table, whose files also hold deleted rows; export it as plain Parquet")
		case base == "_temporary":
			return errors.New("has a folder _temporary, so the job that writes it has not finished")
		case strings.Count(name, "/") >= maxNesting || len(parts) == maxParts:
			return fmt.Errorf("has more than the limit of %d files or %d levels of folders", maxParts, maxNesting)
		case entry.IsDir() && isBookkeeping(base) && !strings.Contains(base, "="):
			return fs.SkipDir
		case entry.IsDir(), isBookkeeping(base), partFormat(base) == "":
			return nil
		}
		info, err := fs.Stat(root, name) // follows a link
		if err != nil {
			return fmt.Errorf("%s: %w", name, withoutPath(err))
		}
		// Spark leaves an empty text file for an empty partition, but never empty Parquet.
		if info.Mode().IsRegular() && (info.Size() > 0 || partFormat(base) == "Parquet") {
			parts = append(parts, newPart(name, info.Size()))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(parts) == 0 {
		return nil, fmt.Errorf("is a folder without part files, expected a table in %s format", formatNames)
	}
	slices.SortFunc(parts, func(a, b part) int {
		return cmp.Or(cmp.Compare(byNumber(a.path), byNumber(b.path)), cmp.Compare(a.path, b.path))
	})
	for _, p := range parts {
		if partFormat(path.Base(p.path)) != partFormat(path.Base(parts[0].path)) {
			return nil, fmt.Errorf("is a folder with files of several formats, such as %s and %s; give one file, or a folder of the parts of one table", parts[0].path, p.path)
		}
	}
	return parts, nil
}

// isBookkeeping knows _SUCCESS, checksums, and the lock files of spreadsheets.
func isBookkeeping(name string) bool { return strings.ContainsAny(name[:1], "_.~") }

// partFormat is "" for a file that is no part, such as a README.
func partFormat(name string) string {
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	switch extension := path.Ext(name); extension {
	case ".csv", ".tsv":
		return "text"
	case ".json", ".jsonl", ".ndjson":
		return "JSON"
	case ".parquet", ".parq", ".pq":
		return "Parquet"
	case ".arrow", ".arrows", ".feather", ".ipc":
		return "Arrow"
	case ".xlsx":
		return "xlsx"
	}
	if numberedName.MatchString(name) {
		return "unnamed"
	}
	return ""
}

var (
	numberedName = regexp.MustCompile(`^(?:part|data)?[-_]?\d`) // as Hive and Dask name parts
	digitRun     = regexp.MustCompile(`\d+`)
)

// byNumber is a key that sorts part-9 before part-10.
func byNumber(name string) string {
	const widest = 20
	return digitRun.ReplaceAllStringFunc(name, func(digits string) string {
		return strings.Repeat("0", max(widest-len(digits), 0)) + digits
	})
}

func newPart(name string, size int64) part {
	p := part{path: name, size: size}
	for folder := range strings.SplitSeq(path.Dir(name), "/") {
		key, value, ok := strings.Cut(folder, "=")
		if !ok {
			continue
		}
		if value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		}
		p.keys, p.values = append(p.keys, unescapePath(key)), append(p.values, unescapePath(value))
	}
	return p
}

func unescapePath(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
