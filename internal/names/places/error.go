package places

import (
	"fmt"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
)

// Error says that a text names no place, or more than one.
type Error struct {
	Text       string
	Candidates []Place // the places that it could be; none if it is unknown

	hint string
	// A near name is sought only when the message is read, since a log may have
	// thousands of unknown places and a search takes milliseconds.
	unknown address
}

func (e *Error) Error() string {
	const mostListed = 6
	if n := len(e.Candidates); n > 0 {
		var names []string
		for _, p := range e.Candidates[:min(n, mostListed)] {
			names = append(names, fmt.Sprintf("%q", states.Display(p.Name)))
		}
		if n > mostListed {
			names = append(names, fmt.Sprintf("%d more", n-mostListed))
		}
		return fmt.Sprintf("the place %q could be %s", e.Text, strings.Join(names, " or "))
	}
	if e.hint != "" {
		return fmt.Sprintf("unknown place %q: %s", e.Text, e.hint)
	}
	if near, ok := nearestName(e.unknown.town, e.unknown.state); ok {
		return fmt.Sprintf("unknown place %q; did you mean %q?", e.Text, states.Display(near))
	}
	return fmt.Sprintf("unknown place %q: expected a US town with its state, a ZIP code, a state or coordinates", e.Text)
}

// Unwrap marks the error as the user's to fix.
func (e *Error) Unwrap() error { return fault.Inputf("%s", e.Error()) }
