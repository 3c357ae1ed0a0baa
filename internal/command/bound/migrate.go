package bound

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"freightbid/internal/fault"
	"freightbid/lagrangian"
)

// loadFirstVersion reads a Lagrangian run from a checkpoint of version 1, or returns nil if
// there is none. That has no checksum, so its bound is worked out again from its prices.
func loadFirstVersion(ctx context.Context, job *Job) (*lagrangian.Result, error) {
	path := filepath.Join(job.Out.CheckpointDir(), "lagrangian.json")
	data, err := os.ReadFile(path)
	if job.Out.Streaming() || errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var saved struct{ Run lagrangian.Result }
	if json.Unmarshal(data, &saved) == nil && len(saved.Run.Trajectory) > 0 {
		again, err := lagrangian.Solve(ctx, job.Instance, lagrangian.Options{Iterations: 1, StepScale: 1, Prices: saved.Run.Prices, Workers: job.Workers})
		if ctx.Err() != nil || err == nil && again.Bound == saved.Run.Bound {
			return &saved.Run, err
		}
	}
	return nil, fault.Inputf("%s is damaged; pass --overwrite to start again", path)
}
