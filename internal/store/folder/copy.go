package folder

import (
	"encoding/json"
	"io"

	"freightbid/internal/host/atomicfile"
)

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

// Differences words each difference between two values of [Options.Identity], as
// in "seed_count is 3 there and 4 now".
func Differences(there, now Object) ([]string, error) {
	a, err := json.Marshal(there)
	if err != nil {
		return nil, err
	}
	b, err := json.Marshal(now)
	if err != nil {
		return nil, err
	}
	return differences(a, b), nil
}
