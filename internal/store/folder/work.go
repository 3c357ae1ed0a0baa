package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/internal/store/formats"
)

// CheckpointName is the name of [Folder.CheckpointDir].
const CheckpointName = ".fbb-unfinished"

const workName = "work.json"

// ErrDifferentWork is the cause of refusing a folder that was begun with other settings.
var ErrDifferentWork = errors.New("holds different work")

// work says what a folder holds. It lies in the checkpoint folder until the
// manifest takes over its keys.
type work struct {
	Identity json.RawMessage // nil if the work is not ours
	Files    []string        // what we wrote, or were about to
	former   string          // see FormerFingerprint
}

func (w *work) addFile(name string) {
	if !slices.Contains(w.Files, name) {
		w.Files = append(w.Files, name)
	}
}

func (w *work) save(dir string) error {
	record := Object{{"format_version", formats.Folder.Current()}, {"identity", w.Identity}, {"files", w.Files}}
	if w.former != "" {
		record.set(formerKey, w.former)
	}
	data, err := Seal(record)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(dir, CheckpointName), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteFile(filepath.Join(dir, CheckpointName, workName), data)
}

// contents is what was found in a folder.
type contents struct {
	work
	manifest   Object // nil if there is none
	unfinished bool   // it has a record of unfinished work
}

func (c *contents) held() bool { return c.unfinished || c.manifest != nil }

// readContents reads the manifest and the record of unfinished work. Either may be
// missing. If one is damaged, the error comes with what the other says.
func readContents(dir string) (found contents, failure error) {
	for _, path := range []string{filepath.Join(dir, ManifestName), filepath.Join(dir, CheckpointName, workName)} {
		record, err := readVersioned(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if errors.Is(err, errDamaged) {
			failure = fault.Inputf("%w; pass --overwrite to start afresh", err)
			continue
		} else if err != nil {
			return found, err
		}
		var files []string
		if err := errors.Join(record.Get("identity", &found.Identity), record.Get("files", &files), record.Get(formerKey, &found.former)); err != nil {
			return found, fault.Inputf("%s: %w", path, err)
		}
		for _, name := range files {
			if isPlainName(name) { // an edited manifest must not make us remove files elsewhere
				found.addFile(name)
			}
		}
		if filepath.Base(path) == ManifestName {
			found.manifest = record
		} else {
			found.unfinished = true
		}
	}
	return found, failure
}

// CheckFinished refuses a folder whose work was begun and has no manifest yet.
func CheckFinished(dir string) error {
	if exists(filepath.Join(dir, CheckpointName, workName)) && !exists(filepath.Join(dir, ManifestName)) {
		return unfinishedError(dir)
	}
	return nil
}

// Unfinished describes the work that was begun in dir and is not finished: an
// overwrite, if there is one. It takes no lock and changes nothing.
func Unfinished(dir string) (command string, settings Object, checkpointDir string, found bool) {
	for _, place := range []string{filepath.Join(dir, stageName), dir} {
		var identity struct {
			Command  string
			Settings Object
		}
		held, err := readContents(place)
		if err == nil && held.unfinished && held.manifest == nil && json.Unmarshal(held.Identity, &identity) == nil {
			return identity.Command, identity.Settings, filepath.Join(place, CheckpointName), true
		}
	}
	return "", nil, "", false
}

func unfinishedError(dir string) error {
	return fault.Inputf("%s holds unfinished work; repeat the command that began it", dir)
}

// claim lets Open go on if the folder is empty, holds the same work or is to
// be overwritten, and then records the work.
func (f *Folder) claim() error {
	identity, err := json.Marshal(Object{{"command", f.options.Command}, {"settings", f.options.Identity}})
	if err != nil {
		return fmt.Errorf("identity of fbb %s: %w", f.options.Command, err)
	}
	stage, afresh := f.chooseStage(identity)
	found, err := readContents(f.Dir())
	if err != nil && (stage == "" || !errors.Is(err, errDamaged)) {
		return err
	}
	if found.held() && found.Identity == nil {
		return fault.Inputf("%s holds results that fbb did not make; choose another --output-dir", f.Dir())
	}
	f.work, f.earlier = found.work, found.manifest
	if err := f.checkAnnounced(); err != nil {
		return err
	}
	switch {
	case stage != "":
		err = f.enterStage(stage, afresh)
	case found.held():
		err = f.resume(identity)
	default:
		err = os.RemoveAll(f.CheckpointDir()) // nothing says whose work it is
	}
	if err != nil {
		return err
	}
	f.work.Identity = identity
	if err := f.work.save(f.WorkDir()); err != nil {
		return err
	}
	return atomicfile.Sweep(f.CheckpointDir())
}

// resume checks that the folder holds the same work.
func (f *Folder) resume(identity json.RawMessage) error {
	changes := differences(f.work.Identity, identity)
	if f.resumed = len(changes) == 0; f.resumed {
		return nil
	}
	if err := f.checkNoInput(f.work.Files); err != nil {
		return err // --overwrite would be refused, so it is not advised
	}
	return fault.Inputf("%s %w: %s; choose another --output-dir, or pass --overwrite to replace it",
		f.Dir(), ErrDifferentWork, strings.Join(changes, "; "))
}

// holdsResults reports whether anything would be orphaned without the record
// of unfinished work.
func (f *Folder) holdsResults() bool {
	if entries, err := os.ReadDir(f.CheckpointDir()); err != nil || len(entries) > 1 {
		return true
	}
	if f.stage != "" {
		entries, err := os.ReadDir(f.stage)
		return err != nil || len(entries) > 1
	}
	var listed []string
	_ = f.earlier.Get("files", &listed) // readContents has checked it
	return slices.ContainsFunc(f.work.Files, func(name string) bool {
		return exists(f.path(name)) && !slices.Contains(listed, name)
	})
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
