package report

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
)

// source is an output folder, with what the page needs to know of it.
type source struct{ *results.Folder }

func openSource(dir string) (*source, error) {
	opened, err := results.Open(dir)
	if err != nil {
		return nil, err
	}
	if len(opened.Paths) == 0 && opened.Manifest == nil {
		if err := folder.CheckFinished(dir); err != nil {
			return nil, err
		}
		return nil, fault.Inputf("%s holds no .parquet, .arrow or .csv table, expected the output folder of a finished command", dir)
	}
	s := &source{opened}
	return s, errors.Join(s.adoptRun(paperTable, "methods"), s.adoptRun("cascade_frontier", "cascades"))
}

// adoptRun lets the page of a study show its main run, which lies in a subfolder.
func (s *source) adoptRun(studyTable, subfolder string) error {
	dir := filepath.Join(s.Dir, subfolder)
	if _, err := os.Stat(dir); !s.has(studyTable) || s.has(runTable) || os.IsNotExist(err) {
		return nil
	}
	run, err := openSource(dir)
	if err != nil {
		return err
	}
	for _, table := range []string{runTable, summaryTable} {
		if run.has(table) {
			s.Paths[table] = run.Paths[table]
		}
	}
	return nil
}

func (s *source) has(table string) bool { return s.Paths[table] != "" }

// name is the folder's own name, also if it was given as ".".
func (s *source) name() string {
	if full, err := filepath.Abs(s.Dir); err == nil {
		return filepath.Base(full)
	}
	return s.Dir
}

type record = results.Row

// A group is the items that share a key.
type group[T any] struct {
	key   string
	items []T
}

// groupBy keeps the order in which keys first appear.
func groupBy[T any](items []T, key func(T) string) []group[T] {
	var groups []group[T]
	index := map[string]int{}
	for _, item := range items {
		k := key(item)
		if _, seen := index[k]; !seen {
			index[k], groups = len(groups), append(groups, group[T]{key: k})
		}
		groups[index[k]].items = append(groups[index[k]].items, item)
	}
	return groups
}

func groupByText(records []record, column string) []group[record] {
	return groupBy(records, func(r record) string { return r.Text(column) })
}

// byPolicy groups by policy, and by scenario and variant too if there are several.
func byPolicy(rows []record) []group[record] {
	if len(groupByText(rows, "scenario")) == 1 {
		return groupBy(rows, func(r record) string { return results.WithVariant(r.Text("policy"), r.Variant) })
	}
	return groupBy(rows, func(r record) string { return results.WithVariant(r.Text("policy")+", "+r.Text("scenario"), r.Variant) })
}

// namesByDifference names items by those of the parts in which they differ, or by the
// first part if they differ in none.
func namesByDifference[T any](items []T, parts ...func(T) string) []string {
	telling := slices.DeleteFunc(slices.Clone(parts), func(part func(T) string) bool { return len(groupBy(items, part)) == 1 })
	if len(telling) == 0 {
		telling = parts[:1]
	}
	names := make([]string, len(items))
	for i, item := range items {
		words := make([]string, len(telling))
		for j, part := range telling {
			words[j] = part(item)
		}
		names[i] = strings.Join(words, ", ")
	}
	return names
}
