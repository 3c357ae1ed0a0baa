// Package rss reads the process's peak resident memory.
package rss

// Peak returns the most memory that the process has held at once, in bytes, or
// zero on a system that does not say.
func Peak() int64 { return peak() }
