package certified

import (
	"slices"

	"freightbid/internal/fault"
)

// Effort says how hard to work for a narrow bracket. The bound is valid at any.
type Effort uint8

// The efforts. On the benchmark's scenarios they take seconds and minutes.
const (
	Normal Effort = iota
	High
)

// String returns the name that [ParseEffort] reads.
func (e Effort) String() string {
	if e == High {
		return "high"
	}
	return "normal"
}

// ParseEffort returns the named effort.
func ParseEffort(name string) (Effort, error) {
	names := []string{Normal.String(), High.String()}
	if i := slices.Index(names, name); i >= 0 {
		return Effort(i), nil
	}
	return Normal, fault.Unknown("effort", name, names)
}
