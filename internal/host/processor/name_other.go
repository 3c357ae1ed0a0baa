//go:build !darwin && !windows

package processor

import (
	"os"
	"strings"
)

// systemName returns the name that Linux gives, and "" elsewhere.
func systemName() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name)
		}
	}
	return ""
}

// Translated reports whether this is a program for Intel that runs under Rosetta.
func Translated() bool { return false }
