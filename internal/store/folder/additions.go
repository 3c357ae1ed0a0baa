package folder

import (
	"errors"
	"io/fs"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/internal/store/formats"
)

// additionsName is the list of our files in a folder whose manifest we may not write.
const additionsName = ".fbb-files.json"

// checkExtensible finds which of a folder's files are ours, and refuses a folder whose
// work is unfinished or that has another's file in the way.
func (f *Folder) checkExtensible() error {
	found, err := readContents(f.Dir())
	if err != nil {
		return err
	}
	f.work, f.earlier = found.work, found.manifest
	if found.unfinished && f.earlier == nil && !f.options.NoManifest {
		return unfinishedError(f.Dir())
	}
	// Of manifests, only ours have a format version.
	f.aside = f.options.NoManifest || f.earlier != nil && !f.earlier.Has("format_version")
	record, err := readVersioned(f.path(additionsName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var files []string
	if err := record.Get("files", &files); err != nil {
		return fault.Inputf("%s: %w", f.path(additionsName), err)
	}
	for _, name := range append(files, f.options.Ours...) {
		if isPlainName(name) && exists(f.path(name)) {
			f.work.addFile(name)
		}
	}
	return f.checkAnnounced()
}

func (f *Folder) saveAdditions() error {
	data, err := Seal(Object{{"format_version", formats.Folder.Current()}, {"files", f.work.Files}})
	if err != nil {
		return err
	}
	return atomicfile.WriteFile(f.path(additionsName), data)
}
