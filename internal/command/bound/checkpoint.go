package bound

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/lagrangian"
)

const (
	checkpointName    = "lagrangian.json"
	checkpointVersion = 1
	checkpointPeriod  = time.Second
)

// checkpoint keeps a Lagrangian run's state. The output folder sees to it that
// only the same work finds it.
type checkpoint struct {
	dir string    // "" to keep nothing
	due time.Time // of the next save
}

// savedRun is the checkpoint's file. JSON gives every float back to the bit.
type savedRun struct {
	FormatVersion int                `json:"format_version"`
	Run           *lagrangian.Result `json:"run"`
}

// load returns nil if there is no checkpoint.
func (c *checkpoint) load() (*lagrangian.Result, error) {
	if c.dir == "" {
		return nil, nil
	}
	path := filepath.Join(c.dir, checkpointName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var saved savedRun
	err = json.Unmarshal(data, &saved)
	switch {
	case saved.FormatVersion > checkpointVersion:
		return nil, fault.Inputf("%s has format version %d, and this fbb reads up to %d; use a newer fbb, or pass --overwrite to start again",
			path, saved.FormatVersion, checkpointVersion)
	case err != nil || saved.FormatVersion < 1 || saved.Run == nil || len(saved.Run.Trajectory) == 0:
		return nil, fault.Inputf("%s is damaged; pass --overwrite to start again", path)
	}
	return saved.Run, nil
}

func (c *checkpoint) save(run *lagrangian.Result) error {
	if c.dir == "" {
		return nil
	}
	began := time.Now()
	data, err := json.Marshal(savedRun{checkpointVersion, run})
	if err != nil {
		return err
	}
	err = atomicfile.WriteFile(filepath.Join(c.dir, checkpointName), data)
	// However large the run, saving takes at most a twentieth of its time.
	c.due = time.Now().Add(max(checkpointPeriod, 20*time.Since(began)))
	return err
}
