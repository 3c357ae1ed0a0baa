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

const (
	unfinishedName = ".fbb-unfinished"
	workName       = "work.json"
)

// work says what a folder holds. It lies in the checkpoint folder until the
// manifest takes over its keys.
type work struct {
	FormatVersion int             `json:"format_version"`
	Identity      json.RawMessage `json:"identity"` // nil if the work is not ours
	Files         []string        `json:"files"`    // what we wrote, or were about to
}

// readWork finds what the folder holds, from the manifest and the record of
// unfinished work. Either may be missing.
func (f *Folder) readWork() (unfinished bool, err error) {
	f.work = work{FormatVersion: formats.Folder.Current()}
	for _, path := range []string{f.path(ManifestName), f.path(unfinishedName, workName)} {
		record, err := readVersioned(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return false, err
		}
		var files []string
		if err := errors.Join(record.Get("identity", &f.work.Identity), record.Get("files", &files)); err != nil {
			return false, fault.Inputf("%s: %w", path, err)
		}
		for _, name := range files {
			if isPlainName(name) { // an edited manifest must not make us remove files elsewhere
				f.work.addFile(name)
			}
		}
		if path == f.path(ManifestName) {
			f.earlier = record
		} else {
			unfinished = true
		}
	}
	return unfinished, nil
}

// CheckFinished refuses a folder whose work was begun and has no manifest yet.
func CheckFinished(dir string) error {
	_, workErr := os.Stat(filepath.Join(dir, unfinishedName, workName))
	_, manifestErr := os.Stat(filepath.Join(dir, ManifestName))
	if workErr == nil && errors.Is(manifestErr, fs.ErrNotExist) {
		return unfinishedError(dir)
	}
	return nil
}

func unfinishedError(dir string) error {
	return fault.Inputf("%s holds unfinished work; repeat the command that began it", dir)
}

func (w *work) addFile(name string) {
	if !slices.Contains(w.Files, name) {
		w.Files = append(w.Files, name)
	}
}

func (f *Folder) saveWork() error {
	data, err := encode(f.work)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(f.CheckpointDir(), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteFile(f.path(unfinishedName, workName), data)
}

// claim lets Open go on if the folder is empty, holds the same work or is to
// be overwritten, and then records the work.
func (f *Folder) claim() error {
	identity, err := json.Marshal(Object{{"command", f.options.Command}, {"settings", f.options.Identity}})
	if err != nil {
		return fmt.Errorf("identity of fbb %s: %w", f.options.Command, err)
	}
	unfinished, err := f.readWork()
	if err != nil && (!f.options.Overwrite || !errors.Is(err, errDamaged)) {
		return err
	}
	held := unfinished || f.earlier != nil
	if held && f.work.Identity == nil {
		return fault.Inputf("%s holds results that fbb did not make; choose another --output-dir", f.Dir())
	}
	if err := f.checkAnnounced(); err != nil {
		return err
	}
	if f.options.Overwrite || !held {
		err = f.clear()
	} else {
		err = f.resume(identity)
	}
	if err != nil {
		return err
	}
	f.work.Identity = identity
	if err := f.saveWork(); err != nil {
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
	return fault.Inputf("%s holds different work: %s; choose another --output-dir, or pass --overwrite to replace it",
		f.Dir(), strings.Join(changes, "; "))
}

// clear removes earlier work. The manifest goes first and the list of files
// last, so that a crash leaves a folder that is unfinished and can be cleared.
func (f *Folder) clear() error {
	names := append([]string{ManifestName}, f.work.Files...)
	if err := f.checkNoInput(names); err != nil {
		return err
	}
	if len(f.work.Files) > 0 {
		if err := f.saveWork(); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := f.remove(name); err != nil {
			return err
		}
	}
	f.earlier, f.work.Files = nil, nil
	return os.RemoveAll(f.CheckpointDir())
}

func (f *Folder) remove(name string) error {
	if err := os.Remove(f.path(name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// holdsResults reports whether anything would be orphaned without the record
// of unfinished work.
func (f *Folder) holdsResults() bool {
	if entries, err := os.ReadDir(f.CheckpointDir()); err != nil || len(entries) > 1 {
		return true
	}
	var listed []string
	_ = f.earlier.Get("files", &listed) // readWork has checked it
	return slices.ContainsFunc(f.work.Files, func(name string) bool {
		return f.exists(name) && !slices.Contains(listed, name)
	})
}

func (f *Folder) exists(name string) bool {
	_, err := os.Lstat(f.path(name))
	return !errors.Is(err, fs.ErrNotExist)
}
