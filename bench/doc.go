// Package bench holds the Go benchmarks of the engine, which "make bench" runs.
package bench
