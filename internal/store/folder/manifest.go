package folder

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/internal/store/formats"
)

// ManifestName is the name of the file that describes a finished folder.
const ManifestName = "freightbidbench_manifest.json"

// DeparturesKey is the manifest's key for the settings that leave the paper's
// benchmark, as a list of texts. A result of the benchmark does not have it.
const DeparturesKey = "departures_from_benchmark"

// Departures returns what a manifest has under [DeparturesKey], if that is a list of texts.
func Departures(manifest Object) (names []string) {
	if manifest.Get(DeparturesKey, &names) != nil {
		return nil
	}
	return names
}

// WarningsKey is the manifest's key for what [Folder.Warn] was given, if anything.
const WarningsKey = "warnings"

// Warn records in the manifest something that a reader of the results must know.
func (f *Folder) Warn(text string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.warnings = append(f.warnings, text)
}

var errDamaged = errors.New("not a readable record of a run")

// ReadManifest reads the manifest in dir, ours or the reference's (which has
// the key "python"). If there is none, the error is fs.ErrNotExist to errors.Is.
func ReadManifest(dir string) (Object, error) {
	return readVersioned(filepath.Join(dir, ManifestName))
}

func readVersioned(path string) (Object, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.Inputf("%w", err)
	}
	var (
		record  Object
		version int
	)
	if err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &record); err == nil {
		err = record.Get("format_version", &version)
	}
	if err != nil {
		return nil, fault.Inputf("%s is %w: %w", path, errDamaged, err)
	}
	if err := formats.Folder.Check(path, version); err != nil {
		return nil, err
	}
	if err := CheckSeal(record); err != nil {
		return nil, fault.Inputf("%s is %w: %w", path, errDamaged, err)
	}
	return migratePrograms(record), nil
}

// Finish writes the manifest and closes the folder. The manifest has, in order:
// format_version, command, go, cpu, build and elapsed_seconds; the given fields,
// which may replace those; then outputs, row_counts, files and identity.
// A replacement then takes the place of the earlier results.
// Finish fails if a table or file was begun and not completed.
func (f *Folder) Finish(fields ...Field) error {
	defer f.Close()
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case f.Streaming() && f.streamed:
		return nil
	case f.Streaming():
		return fmt.Errorf("table %s was not written to stdout", f.options.MainTable)
	case f.unlock == nil:
		return fmt.Errorf("%s: %w", f.Dir(), fs.ErrClosed)
	}
	manifest, err := f.manifest(fields)
	if err != nil {
		return fmt.Errorf("%s: %w", f.path(ManifestName), err)
	}
	if f.aside {
		return nil
	}
	data, err := encode(manifest)
	if err != nil {
		return fmt.Errorf("%s: %w", f.path(ManifestName), err)
	}
	if err := atomicfile.WriteFile(f.path(ManifestName), data); err != nil {
		return err
	}
	if err := os.RemoveAll(f.CheckpointDir()); err != nil {
		return err
	}
	return completeReplacement(f.Dir())
}

func (f *Folder) manifest(fields []Field) (Object, error) {
	manifest := provenance(f.options.Args, f.started)
	for _, field := range fields {
		manifest.set(field.Key, field.Value)
	}
	if f.warnings != nil {
		manifest.set(WarningsKey, f.warnings)
	}
	var outputs, rowCounts, additions Object
	if err := errors.Join(f.earlier.Get("outputs", &outputs), f.earlier.Get("row_counts", &rowCounts),
		f.earlier.Get("additions", &additions)); err != nil {
		return nil, fault.Inputf("%w", err)
	}
	if f.extended && f.earlier != nil {
		additions.set(f.options.Command, manifest)
		manifest = slices.Clone(f.earlier)
	}
	for _, o := range f.outputs {
		if !o.complete {
			return nil, fmt.Errorf("%s was not completed", o.name)
		}
		outputs.set(o.key, filepath.ToSlash(filepath.Join(f.Dir(), o.name)))
		if o.rows != noRows {
			rowCounts.set(o.key, o.rows)
		}
	}
	if !outputs.Has("manifest") {
		outputs.set("manifest", filepath.ToSlash(filepath.Join(f.Dir(), ManifestName)))
	}
	manifest.set("outputs", outputs)
	manifest.set("row_counts", rowCounts)
	manifest.set("files", slices.DeleteFunc(append([]string{}, f.work.Files...), func(name string) bool { return !exists(f.path(name)) }))
	if f.work.Identity != nil {
		manifest.set("identity", f.work.Identity)
	}
	if additions != nil {
		manifest.set("additions", additions)
	}
	return manifest, nil
}
