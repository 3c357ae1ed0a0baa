package readtable

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"freightbid/internal/fault"
)

// Column describes a column that the caller wants. Names match whatever their
// case, spacing and punctuation.
type Column struct {
	Name string
	// Aliases are tried in order when the file lacks Name. A name that ends
	// in "{year}", such as "faf_tons_{year}", stands for any four digits.
	Aliases  []string
	Optional bool
	// Nth chooses among headers that match alike, from 1. If it is 0, they are an error.
	Nth int
	// Place, unless 0, is the column's number in text or a workbook that has no header. All
	// the wanted columns then need one.
	Place int
	// NoAmounts keeps cells such as the id 1000.1 from showing the decimal mark.
	NoAmounts bool
}

// A layout says where the wanted columns are in a file.
type layout struct {
	header   []string
	named    int   // columns up to the last that has a name
	position []int // of each wanted column in the header, or -1
}

func (l layout) uses(at int) bool { return slices.Contains(l.position, at) }

// unused returns the names of the columns that are not wanted.
func (l layout) unused() (names []string) {
	for at, name := range l.header {
		if name != "" && !l.uses(at) {
			names = append(names, name)
		}
	}
	return names
}

// headerError is a row's failure to be the header. found ranks the failures,
// so that the message is about the row that came closest.
type headerError struct {
	error
	found int
}

// closer returns whichever error came closer to finding a header. Errors of
// other kinds rank just above a row that matched nothing.
func closer(best, err error) error {
	rank := func(err error) int {
		if h, ok := errors.AsType[headerError](err); ok {
			return 2 * h.found
		}
		return 1
	}
	if best == nil || rank(err) > rank(best) {
		return err
	}
	return best
}

// findHeader reads up to the first row that names every required column.
func findHeader(from source, columns []Column) (table, error) {
	var best error
	for n := 1; n <= maxTitleRows+1; n++ {
		cells, err := from.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return table{}, closer(best, fmt.Errorf("row %d: %w", n, err))
		}
		if lacksHeader(columns) && slices.ContainsFunc(cells, func(c cell) bool { return !c.blank() }) {
			found, err := match(PlaceNames(len(cells)), columns)
			return table{source: &unread{from, cells}, layout: found, rowsRead: n - 1}, err
		}
		names := make([]string, len(cells))
		for i := range cells {
			names[i] = decode(cells[i].bytes())
		}
		found, err := match(names, columns)
		if err == nil && found.named > 0 {
			return table{source: from, layout: found, rowsRead: n}, nil
		}
		if found.named > 0 {
			best = closer(best, fmt.Errorf("row %d: %w", n, err))
		}
	}
	if best == nil {
		best = errEmpty(columns)
	}
	return table{}, best
}

func lacksHeader(columns []Column) bool { return len(columns) > 0 && columns[0].Place > 0 }

// PlaceNames returns #1, #2 and so on: the names of columns that have no header.
func PlaceNames(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint("#", i+1)
	}
	return names
}

// unread is a source with its last row put back.
type unread struct {
	source
	cells []cell
}

func (u *unread) next() (cells []cell, err error) {
	if cells, u.cells = u.cells, nil; cells != nil {
		return cells, nil
	}
	return u.source.next()
}

func errEmpty(columns []Column) error {
	if len(columns) == 0 {
		return headerError{errors.New("found no header, expected column names in the first row"), 0}
	}
	return headerError{fmt.Errorf("is empty, expected a table with the columns %s", required(columns)), 0}
}

// match finds the columns in a header. Its layout holds even with an error.
func match(header []string, columns []Column) (layout, error) {
	l := layout{header: header, position: make([]int, len(columns))}
	if len(header) > maxColumns {
		return layout{}, errTooWide
	}
	keys := make([]string, len(header))
	for i, name := range header {
		if keys[i] = HeaderKey(name); name != "" {
			l.named = i + 1
		}
	}
	var missing []string
	var ambiguous error
	found := 0
	for i, column := range columns {
		at := column.find(keys)
		if len(at) == 0 {
			if l.position[i] = -1; !column.Optional {
				missing = append(missing, column.Name)
			}
			continue
		}
		l.position[i] = at[0]
		found++
		if len(at) > 1 {
			ambiguous = fmt.Errorf("columns %d (%s) and %d (%s) could both be %s; remove or rename one",
				at[0]+1, quote(header[at[0]]), at[1]+1, quote(header[at[1]]), column.Name)
		}
	}
	switch {
	case found == 0 && len(columns) > 0:
		return l, headerError{fmt.Errorf("found %s, expected a header with the columns %s",
			quote(strings.Join(header, ", ")), required(columns)), 0}
	case len(missing) > 0:
		return l, headerError{l.missingError(missing), found}
	case ambiguous != nil:
		return l, headerError{ambiguous, found}
	}
	if err := l.checkSpelling(keys, columns); err != nil {
		return l, headerError{err, found}
	}
	return l, nil
}

// checkSpelling refuses an extra column that is one letter away from an absent
// optional one, whose default would otherwise replace the user's values unseen.
// Short or numbered names differ by a letter on purpose.
func (l layout) checkSpelling(keys []string, columns []Column) error {
	const shortest = 10
	for i, column := range columns {
		want := HeaderKey(column.Name)
		if l.position[i] >= 0 || len(want) < shortest || strings.ContainsFunc(want, unicode.IsDigit) {
			continue
		}
		for at, key := range keys {
			if len(key) <= len(want)+1 && !strings.ContainsFunc(key, unicode.IsDigit) &&
				!l.uses(at) && levenshtein.ComputeDistance(key, want) == 1 {
				return fmt.Errorf("column %s looks like a misspelling of %s; correct it, or give it an unrelated name", quote(l.header[at]), column.Name)
			}
		}
	}
	return nil
}

func (l layout) missingError(missing []string) error {
	const mostListed = 30
	unused := l.unused()
	unused = unused[:min(len(unused), mostListed)]
	for i, name := range unused {
		unused[i] = strings.Trim(quote(name), `"`)
	}
	lacks := "the header lacks " + strings.Join(missing, ", ")
	if len(unused) == 0 {
		return errors.New(lacks)
	}
	lacks += "; its other columns are " + strings.Join(unused, ", ")
	for _, name := range missing {
		if near, ok := fault.Nearest(name, unused); ok {
			return fmt.Errorf("%s; should %q be %s?", lacks, near, name)
		}
	}
	return errors.New(lacks)
}

func required(columns []Column) string {
	var names []string
	for _, column := range columns {
		if !column.Optional {
			names = append(names, column.Name)
		}
	}
	return strings.Join(names, ", ")
}

// find returns the positions that match the first of the column's names to
// match at all.
func (c Column) find(keys []string) (at []int) {
	if c.Place > 0 && c.Place <= len(keys) {
		return []int{c.Place - 1}
	}
	for _, name := range append([]string{c.Name}, c.Aliases...) {
		stem, anyYear := strings.CutSuffix(name, "{year}")
		stem = HeaderKey(stem)
		for i, key := range keys {
			rest, ok := strings.CutPrefix(key, stem)
			if ok && (!anyYear && rest == "" || anyYear && len(rest) == 4 && allDigits(rest)) {
				at = append(at, i)
			}
		}
		if len(at) > 0 {
			break
		}
	}
	if c.Nth > 0 {
		return at[min(c.Nth-1, len(at)):min(c.Nth, len(at))]
	}
	return at
}

// HeaderKey makes "Price (USD)", "PRICE" and "price" equal.
func HeaderKey(name string) string {
	return strings.TrimSuffix(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name), "usd")
}
