package results

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
)

// Folder is the output folder of any command, opened for reading.
type Folder struct {
	Dir      string
	Manifest folder.Object // nil if there is none
	// Paths has the file of each table, by the table's name.
	Paths map[string]string
	keys  map[string]string // the manifest's short names of scenarios
}

// Open finds a folder's tables and reads its manifest.
func Open(dir string) (*Folder, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, fault.Inputf("%w", err)
	} else if !info.IsDir() {
		return nil, fault.Inputf("%s is a file, expected the output folder of a command", dir)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fault.Inputf("%w", err)
	}
	s := &Folder{Dir: dir, Paths: map[string]string{}}
	// Later formats win: they have full precision, and are quicker to read.
	for _, format := range []writetable.Format{writetable.CSV, writetable.Arrow, writetable.Parquet} {
		for _, entry := range entries {
			name, ok := strings.CutSuffix(entry.Name(), format.FileName(""))
			if ok && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
				s.Paths[name] = filepath.Join(dir, entry.Name())
			}
		}
	}
	if s.Manifest, err = folder.ReadManifest(dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return s, s.readScenarioKeys()
}

func (s *Folder) readScenarioKeys() error {
	var scenarios map[string]struct{ Scenario string }
	if err := s.Manifest.Get("scenarios", &scenarios); err != nil {
		return fault.Inputf("%s: %w", filepath.Join(s.Dir, folder.ManifestName), err)
	}
	s.keys = map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(scenarios)) {
		s.keys[scenarios[key].Scenario] = key
	}
	return nil
}

// Tables returns the names of the folder's tables, in order.
func (s *Folder) Tables() []string { return slices.Sorted(maps.Keys(s.Paths)) }

// Mode returns "native" or "reference", or "" if the manifest does not tell.
func (s *Folder) Mode() (mode string) {
	if s.Manifest.Has("python") {
		return engine.Reference.String()
	}
	_ = s.Manifest.Get("mode", &mode) // anything but text names no mode
	return mode
}

// ScenarioKey returns a scenario's short name, such as "tight": the key that the
// manifest gives it, or what is left of one of the benchmark's names.
func (s *Folder) ScenarioKey(scenario string) string {
	if key, ok := s.keys[scenario]; ok {
		return key
	}
	if name, variant, varied := strings.Cut(scenario, " ("); varied && s.Varied() != nil {
		return s.ScenarioKey(name) + " (" + variant
	}
	if key, ok := strings.CutPrefix(scenario, "freightbidbench_"); ok {
		return strings.TrimSuffix(key, "_capacity")
	}
	return scenario
}

// PaperRank orders scenarios by their keys: the paper's from easy to hard, then
// all others alike.
func PaperRank(key string) int {
	keys := []string{"mild", "tight", "scarce"}
	if i := slices.Index(keys, key); i >= 0 {
		return i
	}
	return len(keys)
}

// IsTrue reads a stored boolean, which is True in CSV and true in the other formats.
func IsTrue(cell string) bool { return strings.EqualFold(cell, "true") }
