package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/gofrs/flock"

	"freightbid/internal/fault"
)

const (
	lockName = ".fbb.lock"
	// noLockVariable, set to 1, lets users write to a file system without locks.
	noLockVariable = "FBB_NO_LOCK"
)

// lock makes this the only writer of dir until unlock is called or the process
// dies. Unlocking removes the lock file.
func lock(dir string) (unlock func(), err error) {
	if os.Getenv(noLockVariable) == "1" {
		return func() {}, nil
	}
	path := filepath.Join(dir, lockName)
	// NFS grants an exclusive lock only on a file that is open for writing.
	file := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	const attempts = 10
	for range attempts {
		locked, err := file.TryLock()
		if err != nil {
			return nil, lockError(dir, err)
		}
		if !locked {
			break
		}
		if isAt(file, path) {
			return func() { release(file) }, nil
		}
		_ = file.Unlock() // its last holder removed it after we opened it
	}
	return nil, fault.Inputf("another fbb process is writing to %s; wait for it to end, or choose another --output-dir", dir)
}

func isAt(file *flock.Flock, path string) bool {
	held, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(held, named)
}

// release never removes a file that another process holds: Unix removes it
// while it is still ours, and Windows cannot remove a file that anyone has open.
func release(file *flock.Flock) {
	if runtime.GOOS == "windows" {
		_ = file.Unlock()
		_ = os.Remove(file.Path())
		return
	}
	_ = os.Remove(file.Path())
	_ = file.Unlock()
}

func lockError(dir string, err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
		return fmt.Errorf("the file system of %s has no file locks (%w); choose another --output-dir, "+
			"or set %s=1 and see to it that only one process writes there", dir, err, noLockVariable)
	}
	return fmt.Errorf("cannot write to %s: %w", dir, err)
}
