// Package rss measures the memory that the process's data takes.
package rss

import (
	"runtime/debug"
	"runtime/metrics"
)

// Reset hands back to the system all memory that is not in use.
func Reset() { debug.FreeOSMemory() }

// Held returns the bytes that the runtime holds. It gives memory back only slowly, so
// this is near the peak since [Reset]. The system's own peak cannot be reset.
func Held() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
