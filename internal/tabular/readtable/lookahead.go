package readtable

import "slices"

// How a file writes numbers and dates shows only in some of its cells: 3/16/2026
// has the month first, while 3/2/2026 could have either. The first rows nearly
// always tell. If they do not, the rest of the file is searched, once.

const (
	sampleRows = 1000
	// mostRowsAhead bounds the search in a pipe, whose rows must be held.
	mostRowsAhead = 100_000
)

func (r *Reader) sample(cells []cell, row int) {
	for column, at := range r.position {
		if at < 0 || at >= len(cells) {
			continue
		}
		if r.dates.sample(view(cells[at].text)); !r.columns[column].NoAmounts {
			r.numbers.sample(cells[at].text, row)
		}
	}
}

// sampled returns a column's cells that have a value, in this row and the next ones.
// Cells that were fetched before are no longer valid.
func (r *Reader) sampled(column int) (cells []*cell) {
	r.row = r.row.clone()
	r.readAhead(sampleRows - 1)
	for _, row := range slices.Concat([]row{r.row}, r.ahead) {
		if at := r.position[column]; at >= 0 && at < len(row.cells) && !row.cells[at].missing() {
			cells = append(cells, &row.cells[at])
		}
	}
	return cells
}

// HoldsMostly reports whether most of a column's next values are of some kind.
func (r *Reader) HoldsMostly(column int, isOfKind func(cell []byte) bool) bool {
	const most = 50
	cells, ofKind := r.sampled(column), 0
	cells = cells[:min(len(cells), most)]
	for _, c := range cells {
		if isOfKind(c.bytes()) {
			ofKind++
		}
	}
	return 2*ofKind > len(cells)
}

// readAhead queues and samples rows until n are waiting or the source ends.
func (r *Reader) readAhead(n int) {
	var next row
	for len(r.ahead) < n && r.read(&next) {
		r.ahead = append(r.ahead, next.clone())
		r.sample(next.cells, next.number)
	}
}

// sampleUntil samples further rows until a doubt is settled. A fault in those rows
// ends the search, and is reported when the reading reaches it.
func (r *Reader) sampleUntil(settled func() bool) {
	if r.searchedAll {
		return
	}
	if r.reopen == nil {
		r.row = r.row.clone()
		for n := len(r.ahead); n < mostRowsAhead && r.ended == nil && !settled(); n++ {
			r.readAhead(n + 1)
		}
	} else if again, err := r.reopen(); err == nil {
		for n := 0; n < maxRows && !settled(); n++ {
			cells, err := again.next()
			if err != nil {
				break
			}
			r.sample(cells, again.rowsRead+n+1)
		}
	}
	r.searchedAll = !settled()
}
