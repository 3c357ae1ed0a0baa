package folder

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/internal/host/atomicfile"
	"freightbid/internal/tabular/writetable"
)

// output is one entry of the manifest's "outputs".
type output struct {
	key      string
	name     string // the file that the entry points to
	rows     int    // noRows if it is not a table
	complete bool
}

const noRows = -1

// Table is a table being written to a folder. Append rows, then Commit; defer Abort.
type Table[R any] struct {
	*writetable.Writer[R]
	committed func() error
}

// Commit puts the table's files in place and records them for the manifest.
func (t *Table[R]) Commit() error {
	if err := t.Writer.Commit(); err != nil {
		return err
	}
	return t.committed()
}

// CreateTable starts a table in each of the folder's formats. The key names it
// in the manifest's "outputs" and "row_counts", as "policy_runs" does.
func CreateTable[R any](f *Folder, key string, schema writetable.Schema[R]) (*Table[R], error) {
	if f.Streaming() {
		return streamTable(f, schema)
	}
	names := fileNames(schema.Name, f.options.Formats)
	// Scripts written for the reference expect "outputs" to point to a CSV file.
	listed := names[max(0, slices.Index(f.options.Formats, writetable.CSV))]
	entry, err := f.begin(key, listed, names)
	if err != nil {
		return nil, err
	}
	w, err := writetable.Create(f.WorkDir(), schema, f.options.Formats)
	if err != nil {
		return nil, err
	}
	return &Table[R]{w, func() error {
		f.complete(entry, w.Rows())
		return f.removeOutdated(schema.Name)
	}}, nil
}

func streamTable[R any](f *Folder, schema writetable.Schema[R]) (*Table[R], error) {
	if schema.Name != f.options.MainTable {
		w, err := writetable.Create("", schema, nil)
		return &Table[R]{w, func() error { return nil }}, err
	}
	w, err := writetable.Stream(f.options.Stdout, schema)
	return &Table[R]{w, func() error { f.streamed = true; return nil }}, err
}

// WriteTable writes a whole table; see CreateTable.
func WriteTable[R any](f *Folder, key string, schema writetable.Schema[R], rows []R) error {
	t, err := CreateTable(f, key, schema)
	if err != nil {
		return err
	}
	_ = t.Append(rows...) // Commit reports a failure
	return t.Commit()
}

// WriteFile writes a file that is not a table, such as a report. The key names
// it in the manifest's "outputs". The name has no folder in it.
func (f *Folder) WriteFile(key, name string, data []byte) error {
	return f.CopyFile(key, name, bytes.NewReader(data))
}

// CopyFile is [Folder.WriteFile] for contents that may not fit in memory.
func (f *Folder) CopyFile(key, name string, from io.Reader) error {
	if f.Streaming() {
		return nil
	}
	entry, err := f.begin(key, name, []string{name})
	if err != nil {
		return err
	}
	file, err := atomicfile.Create(f.path(name))
	if err != nil {
		return err
	}
	defer file.Abort()
	if _, err := io.Copy(file, from); err != nil {
		return err
	}
	if err := file.Commit(); err != nil {
		return err
	}
	f.complete(entry, noRows)
	return nil
}

// begin records an output's files as ours before they appear, so that no crash
// leaves one that a later run takes for the user's. It returns the output's index.
func (f *Folder) begin(key, listed string, names []string) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.unlock == nil {
		return 0, fmt.Errorf("%s: %w", f.Dir(), fs.ErrClosed)
	}
	for _, name := range names {
		if !isPlainName(name) || name == ManifestName {
			return 0, fmt.Errorf("%q cannot be the name of an output", name)
		}
	}
	if err := f.checkWritable(names); err != nil {
		return 0, err
	}
	for _, name := range names {
		f.work.addFile(name)
	}
	entry := slices.IndexFunc(f.outputs, func(o output) bool { return o.key == key })
	if entry < 0 {
		entry, f.outputs = len(f.outputs), append(f.outputs, output{})
	}
	f.outputs[entry] = output{key: key, name: listed}
	if f.aside {
		return entry, f.saveAdditions()
	} else if f.extended {
		return entry, nil
	}
	return entry, f.work.save(f.WorkDir())
}

func (f *Folder) complete(entry, rows int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.outputs[entry].rows, f.outputs[entry].complete = rows, true
}

// removeOutdated removes our copies, in other formats, of a table that Extend
// has replaced: no identity says that they still agree with it.
func (f *Folder) removeOutdated(tableName string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, format := range []writetable.Format{writetable.Parquet, writetable.CSV, writetable.Arrow} {
		name := format.FileName(tableName)
		if f.extended && !slices.Contains(f.options.Formats, format) && slices.Contains(f.work.Files, name) {
			if err := remove(f.path(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func fileNames(tableName string, formats []writetable.Format) []string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.FileName(tableName)
	}
	return names
}

func isPlainName(name string) bool {
	return filepath.IsLocal(name) && !strings.HasPrefix(name, ".") && !strings.ContainsAny(name, `/\`)
}
