package readtable

import (
	"errors"
	"fmt"
	"slices"

	"freightbid/internal/fault"
)

// RowError is a fault in one row, which leaves the other rows readable.
type RowError struct {
	File   string // the table's path or name
	Place  string // such as "row 14"
	Column string // as the file spells it, or "" if the whole row is at fault
	Cause  error
}

func (e *RowError) Error() string {
	if e.Column == "" {
		return fmt.Sprintf("%s: %s: %v", e.File, e.Place, e.Cause)
	}
	return fmt.Sprintf("%s: %s, column %s: %v", e.File, e.Place, e.Column, e.Cause)
}

func (e *RowError) Unwrap() error { return e.Cause }

// Ambiguous reports whether the error is a doubt about how the whole file writes
// its dates or numbers. To set such rows aside would keep an arbitrary few.
func (e *RowError) Ambiguous() bool {
	return slices.ContainsFunc([]error{errDateOrder, errMixedDateOrder, errDecimalMark, errMixedMarks},
		func(doubt error) bool { return errors.Is(e, doubt) })
}

// Err returns the first error met in the file or reported by Reject or Failf.
func (r *Reader) Err() error { return r.err }

// Recover returns the current row's error and forgets it, for a caller that sets
// bad rows aside. Next then goes on, even if it had stopped at a row with too many
// or too few cells. Recover returns nil if there is no error, or if the error is
// the file's.
func (r *Reader) Recover() *RowError {
	failure, ok := errors.AsType[*RowError](r.err)
	if ok {
		r.err = nil
	}
	return failure
}

// Reject ends the reading because a cell is not what the caller expects, for
// example r.Reject(price, "a price of 0 or more").
func (r *Reader) Reject(column int, expected string) {
	r.failCell(column, errors.New("expected "+expected))
}

// Failf ends the reading with an error about the current row as a whole.
func (r *Reader) Failf(format string, args ...any) { r.fail("", fmt.Errorf(format, args...)) }

func (r *Reader) fail(header string, cause error) {
	if r.err == nil {
		r.err = fault.Inputf("%w", &RowError{r.name, r.places.Of(r.row.number), header, cause})
	}
}

func (r *Reader) failCell(column int, problem error) {
	switch c := r.cell(column); {
	case r.err != nil:
		return
	case c.flaw == uncalculated:
		problem = errors.New("found a formula that was never calculated; open the workbook in a spreadsheet and save it, or write values")
	case c.flaw == unreadType:
		problem = errors.New("found a list, a structure or another such type, expected numbers, text or timestamps")
	case c.blank():
		problem = fmt.Errorf("found an empty cell, %w", problem)
	default:
		problem = fmt.Errorf("found %s, %w", quote(decode(c.bytes())), problem)
	}
	r.fail(r.Header(column), problem)
}

func quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return fmt.Sprintf("%q", text)
}
