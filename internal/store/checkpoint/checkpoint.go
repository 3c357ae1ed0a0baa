// Package checkpoint keeps the state of one long computation, such as a bound or a
// training, so that it can go on after an interruption. The output folder sees to it
// that only the same work finds the file.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/internal/store/formats"
)

// period is the least time between two saves that are not forced.
const period = time.Second

// File is a format version and a value in gob, and then their SHA-256.
type File struct {
	path string // "" to keep nothing
	due  time.Time
}

// In returns the checkpoint of a name in a folder. With no folder it keeps nothing.
func In(dir, name string) *File {
	if dir == "" {
		return &File{}
	}
	return &File{filepath.Join(dir, name+".bin"), time.Now().Add(period)}
}

// Load reads the saved state into a pointer, and reports whether there was one.
func (f *File) Load(into any) (found bool, err error) {
	data, err := os.ReadFile(f.path)
	if f.path == "" || errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	body := data[:max(len(data)-sha256.Size, 0)]
	decoder, sum, version := gob.NewDecoder(bytes.NewReader(body)), sha256.Sum256(body), 0
	if bytes.HasSuffix(data, sum[:]) && decoder.Decode(&version) == nil {
		if err := formats.Checkpoint.Check(f.path, version); err != nil {
			return false, err
		} else if decoder.Decode(into) == nil {
			return true, nil
		}
	}
	return false, fault.Inputf("%s is damaged; pass --overwrite to start again", f.path)
}

// Due reports whether it is time to save. However large the state, saving then takes at
// most a twentieth of the time.
func (f *File) Due() bool { return f.path != "" && time.Now().After(f.due) }

// Save replaces the saved state.
func (f *File) Save(state any) error {
	if f.path == "" {
		return nil
	}
	began := time.Now()
	var body bytes.Buffer
	encoder := gob.NewEncoder(&body)
	if err := errors.Join(encoder.Encode(formats.Checkpoint.Current()), encoder.Encode(state)); err != nil {
		return err
	}
	sum := sha256.Sum256(body.Bytes())
	err := atomicfile.WriteFile(f.path, append(body.Bytes(), sum[:]...))
	f.due = time.Now().Add(max(period, 20*time.Since(began)))
	return err
}
