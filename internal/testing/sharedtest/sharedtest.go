// Package sharedtest gives tests the benchmark's published material, which
// lies in ../shared beside the checkout and is not part of the project.
package sharedtest

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Path returns the absolute path of a file or folder in ../shared. Without it
// the test is skipped, or fails when CI=true.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	path := filepath.Join(append([]string{filepath.Dir(Root(t)), "shared"}, parts...)...)
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatalf("CI needs the benchmark's files in ../shared: %v", err)
		}
		t.Skipf("needs the benchmark's files in ../shared: %v", err)
	}
	return path
}

// Root returns the checkout's top folder.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the test's folder")
	return ""
}

// Row is one line of a CSV file, by column name.
type Row map[string]string

// Float returns a column as a number, or fails the test.
func (r Row) Float(t testing.TB, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		t.Fatalf("column %s: %v", column, err)
	}
	return x
}

// ReadCSV returns the header and rows of a clean CSV file at any path.
func ReadCSV(t testing.TB, path string) (header []string, rows []Row) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) == 0 {
		t.Fatalf("%s: %d lines, %v", path, len(records), err)
	}
	for _, record := range records[1:] {
		row := Row{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return records[0], rows
}

// Rows returns the rows of a CSV file in ../shared.
func Rows(t testing.TB, parts ...string) []Row {
	t.Helper()
	_, rows := ReadCSV(t, Path(t, parts...))
	return rows
}

// MatchFile compares a file that the code generates with its copy in the
// checkout. With FBB_UPDATE=1 it rewrites the copy instead.
func MatchFile(t testing.TB, name, want string) {
	t.Helper()
	path := filepath.Join(Root(t), filepath.FromSlash(name))
	if os.Getenv("FBB_UPDATE") == "1" {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if err == nil && string(got) == want {
		return
	}
	stored, generated := strings.Split(string(got), "\n"), strings.Split(want, "\n")
	for _, line := range stored {
		if !slices.Contains(generated, line) {
			t.Logf("gone: %s", line)
		}
	}
	for _, line := range generated {
		if !slices.Contains(stored, line) {
			t.Logf("new:  %s", line)
		}
	}
	t.Errorf("%s is out of date; if the change is meant, run make generate", name)
}
