// Package fault marks the errors that are the user's to fix, such as a bad flag
// or input file. The command line exits with status 2 on them, and 1 on others.
package fault

import (
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Inputf formats an error as fmt.Errorf does and marks it as bad input.
func Inputf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error it wraps, is marked as bad input.
func IsInput(err error) bool {
	return errors.As(err, new(inputError))
}

// Unknown reports that name is not one of the known names of its kind, and
// suggests the nearest when it looks like a typo.
func Unknown(kind, name string, known []string) error {
	choices := strings.Join(known, ", ")
	if match, ok := Nearest(name, known); ok {
		return Inputf("unknown %s %q; did you mean %q? (choices: %s)", kind, name, match, choices)
	}
	return Inputf("unknown %s %q (choices: %s)", kind, name, choices)
}

// Nearest finds the known name with the fewest edits from name. A name that
// contains the given one counts as two edits away, so "teacher" finds
// "rollout_teacher".
func Nearest(name string, known []string) (string, bool) {
	const longestName = 200 // edit distance is quadratic, and this is no typo
	if len(name) > longestName {
		return "", false
	}
	name = strings.ToLower(name)
	best, fewest := "", max(2, len(name)/3)+1
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		edits := levenshtein.ComputeDistance(name, lower)
		if len(name) >= 3 && strings.Contains(lower, name) {
			edits = min(edits, 2)
		}
		if edits < fewest {
			best, fewest = candidate, edits
		}
	}
	return best, best != ""
}
