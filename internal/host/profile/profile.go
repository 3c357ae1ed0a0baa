// Package profile records a CPU profile and an execution trace of some work.
package profile

import (
	"io"
	"runtime/pprof"
	"runtime/trace"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
)

// Run does the work, writing a profile for "go tool pprof" and a trace for
// "go tool trace". An empty path skips that file. If the work fails neither appears.
func Run(cpuPath, tracePath string, work func() error) error {
	return record(cpuPath, pprof.StartCPUProfile, pprof.StopCPUProfile, func() error {
		return record(tracePath, trace.Start, trace.Stop, work)
	})
}

func record(path string, start func(io.Writer) error, stop func(), work func() error) error {
	if path == "" {
		return work()
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return fault.Inputf("%w", err)
	}
	defer file.Abort()
	if err := start(file); err != nil {
		return err
	}
	err = work()
	stop()
	if err != nil {
		return err
	}
	return file.Commit()
}
