package folder

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/internal/host/atomicfile"
)

// An overwrite does its work in a stage: a hidden folder that is laid out like the
// output folder, with a checkpoint folder of its own. The earlier results, finished or
// not, are untouched until the stage has a manifest. From then on the replacement is
// decided, and whoever next holds the lock completes it.
const stageName = ".fbb-replacement"

// Reserve makes Close keep an overwrite that has saved nothing yet, so that another
// process can do the work without Overwrite.
func (f *Folder) Reserve() { f.reserved = f.stage != "" }

// chooseStage returns "" for work that is done in place, and reports whether what a
// stage holds is to be discarded.
func (f *Folder) chooseStage(identity json.RawMessage) (stage string, afresh bool) {
	holdsThis := func(stage string) bool {
		found, err := readContents(stage)
		return err == nil && found.held() && len(differences(found.Identity, identity)) == 0
	}
	if parent := f.options.Parent; parent != nil && parent.stage != "" {
		stage = filepath.Join(parent.stage, filepath.Base(f.Dir()))
		return stage, !holdsThis(stage)
	}
	stage = filepath.Join(f.Dir(), stageName)
	entries, _ := os.ReadDir(f.Dir()) // the lock was made there
	occupied := slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() != lockName })
	if f.options.Overwrite && occupied || holdsThis(stage) {
		return stage, f.options.Overwrite
	}
	return "", false
}

func (f *Folder) enterStage(stage string, afresh bool) error {
	if err := f.checkNoInput(append([]string{ManifestName}, f.work.Files...)); err != nil {
		return err
	}
	if afresh {
		// The record goes first, so that no crash leaves half a stage to be resumed.
		if err := errors.Join(remove(filepath.Join(stage, CheckpointName, workName)), os.RemoveAll(stage)); err != nil {
			return err
		}
	}
	found, err := readContents(stage)
	f.stage, f.replaced = stage, f.work.Files
	f.work, f.earlier, f.resumed = found.work, found.manifest, found.manifest != nil
	return err
}

// completeReplacement puts a finished stage, if dir has one, in place of dir's results.
func completeReplacement(dir string) error {
	stage := filepath.Join(dir, stageName)
	if !exists(filepath.Join(stage, ManifestName)) {
		return nil
	}
	if err := replace(dir, stage); err != nil {
		return err
	}
	return os.RemoveAll(stage)
}

// replace moves the files of a stage, and of the finished folders within it, into dir.
// It can be repeated after a crash at any step. While dir mixes old and new files it is
// marked unfinished, so that no reader takes them for one result.
func replace(dir, stage string) error {
	next, err := readContents(stage)
	if err != nil || next.manifest == nil {
		return err
	}
	old, err := readContents(dir)
	if err != nil && !errors.Is(err, errDamaged) {
		return err
	}
	if err := old.save(dir); err != nil {
		return err
	}
	for _, name := range append([]string{ManifestName}, old.Files...) {
		if slices.Contains(next.Files, name) {
			continue // a rename replaces it, or has
		}
		if err := remove(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	entries, err := os.ReadDir(stage)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		from, to := filepath.Join(stage, entry.Name()), filepath.Join(dir, entry.Name())
		if slices.Contains(next.Files, entry.Name()) {
			err = atomicfile.Rename(from, to)
		} else if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			err = replace(to, from)
		}
		if err != nil {
			return err
		}
	}
	if err := os.RemoveAll(filepath.Join(dir, CheckpointName)); err != nil {
		return err
	}
	return atomicfile.Rename(filepath.Join(stage, ManifestName), filepath.Join(dir, ManifestName))
}
