// Package atomicfile writes files that appear whole or not at all, whatever
// happens to the process or the disk.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

const (
	tempPrefix = ".fbb-"
	tempSuffix = ".tmp"
)

// File is a file being written under a temporary name. It is not buffered.
// Defer Abort after Create, and call Commit when all is written.
type File struct {
	path string
	temp *os.File // nil once committed or aborted
	err  error    // the first failure
}

// Create starts a file that Commit will put at path, with the permissions
// that os.Create would give it.
func Create(path string) (*File, error) {
	name := fmt.Sprintf("%s%016x%s", tempPrefix, rand.Uint64(), tempSuffix)
	f := &File{path: path}
	temp, err := os.OpenFile(filepath.Join(filepath.Dir(path), name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, f.record(err)
	}
	f.temp = temp
	return f, nil
}

// Write adds to the file. After one failure every later call fails, Commit
// included, so a caller that drops an error cannot publish a short file.
func (f *File) Write(p []byte) (int, error) {
	if f.err != nil {
		return 0, f.err
	}
	n, err := f.temp.Write(p)
	return n, f.record(err)
}

// Sync puts what was written on the disk. Commit does so too; syncing several
// files before committing any finds a full disk while none has appeared.
func (f *File) Sync() error {
	if f.err != nil {
		return f.err
	}
	return f.record(f.temp.Sync())
}

// Commit puts the file in place, replacing any that is there. On failure it
// leaves the folder as it was.
func (f *File) Commit() error {
	defer f.Abort()
	if err := f.Sync(); err != nil {
		return err
	}
	if err := f.temp.Close(); err != nil {
		return f.record(err)
	}
	if err := Rename(f.temp.Name(), f.path); err != nil {
		return f.record(err)
	}
	f.temp = nil
	syncDir(filepath.Dir(f.path))
	return nil
}

// Abort discards the file. After Commit it does nothing.
func (f *File) Abort() {
	if f.temp != nil {
		_ = f.temp.Close()
		_ = os.Remove(f.temp.Name()) // if this fails, Sweep finds it later
		f.temp = nil
	}
	_ = f.record(fs.ErrClosed)
}

// record keeps the first failure, under the name that the user knows.
func (f *File) record(err error) error {
	if err != nil && f.err == nil {
		if cause := errors.Unwrap(err); cause != nil {
			err = cause
		}
		f.err = &fs.PathError{Op: "write", Path: f.path, Err: err}
	}
	return f.err
}

// syncDir makes a rename outlast a power cut. Windows and some network file
// systems cannot sync a folder, and the file is whole either way.
func syncDir(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}

// WriteFile puts data at path, whole or not at all.
func WriteFile(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	_, _ = f.Write(data) // Commit reports a failure
	return f.Commit()
}

// Sweep removes the temporary files that a killed process left in dir. No
// other process may be writing there.
func Sweep(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := entry.Name()
		if entry.Type().IsRegular() && strings.HasPrefix(name, tempPrefix) && strings.HasSuffix(name, tempSuffix) {
			err = errors.Join(err, os.Remove(filepath.Join(dir, name)))
		}
	}
	return err
}

// Rename is [os.Rename]. On Windows it keeps trying for two seconds, since a virus
// scanner or an indexer holds a new file for a moment.
func Rename(from, to string) error {
	err := os.Rename(from, to)
	for pause := time.Millisecond; err != nil && runtime.GOOS == "windows" && !errors.Is(err, fs.ErrNotExist) && pause < 2*time.Second; pause *= 2 {
		time.Sleep(pause)
		err = os.Rename(from, to)
	}
	return err
}
