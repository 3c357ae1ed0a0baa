package folder

import (
	"os"
	"path/filepath"
	"slices"

	"freightbid/internal/fault"
)

// checkNoInput refuses if any of the folder's named files is one that the command
// reads. It compares the files and not their paths, of which each has many.
func (f *Folder) checkNoInput(names []string) error {
	for _, path := range f.options.Inputs {
		input, err := os.Stat(path)
		if err != nil {
			continue // such as the name of a built-in config
		}
		for _, name := range names {
			if info, err := os.Stat(filepath.Join(f.Dir(), name)); err == nil && os.SameFile(info, input) {
				return fault.Inputf("%s is an input of this command, and writing to %s would destroy it; choose another --output-dir", path, f.Dir())
			}
		}
	}
	return nil
}

// checkWritable refuses to write over an input, or over a file that is not ours.
func (f *Folder) checkWritable(names []string) error {
	if err := f.checkNoInput(names); err != nil {
		return err
	}
	ours := f.work.Files
	if f.stage != "" {
		ours = f.replaced
	}
	for _, name := range names {
		if path := filepath.Join(f.Dir(), name); !slices.Contains(ours, name) && exists(path) {
			return fault.Inputf("%s exists and fbb did not write it; move it and repeat the command, or choose another --output-dir", path)
		}
	}
	return nil
}

// checkAnnounced is checkWritable for the tables and files that were announced.
func (f *Folder) checkAnnounced() error {
	names := slices.Clone(f.options.Files)
	for _, name := range f.options.Tables {
		names = append(names, fileNames(name, f.options.Formats)...)
	}
	return f.checkWritable(names)
}
