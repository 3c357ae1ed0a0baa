//go:build !linux && !darwin && !windows

package rss

func peak() int64 { return 0 }
