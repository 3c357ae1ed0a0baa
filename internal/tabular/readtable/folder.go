package readtable

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"
)

// openFolder reads part files as one table. Every part's header is read first,
// since one part may have an optional column that another lacks.
func (r *Reader) openFolder(dir string) error {
	parts, err := listParts(dir)
	if err != nil {
		return err
	}
	template := partRows{dir: dir, parts: parts, wanted: r.columns}
	joined, err := template.joinHeaders()
	if err != nil {
		return err
	}
	open := func(places *Places) table {
		rows := template
		rows.places, rows.cells = places, make([]cell, len(joined.header))
		r.closers = append(r.closers, &rows)
		joined.source = &rows
		return joined
	}
	r.places = new(Places)
	r.table = open(r.places)
	r.reopen = func() (table, error) { return open(new(Places)), nil }
	r.digest = func() (string, error) { return folderChecksum(dir, parts) }
	return nil
}

// partRows yields the rows of each part in turn, with the wanted columns first and
// in their order.
type partRows struct {
	dir    string
	parts  []part // not yet begun
	wanted []Column
	places *Places

	file       *os.File
	current    table
	fromFolder []cell // by wanted column: its value in the part's path, if any
	rows       int    // returned so far
	headerRows int    // of the current part, still to be returned as empty rows
	cells      []cell
}

// joinHeaders returns the table's layout: the wanted columns, then the others.
func (p partRows) joinHeaders() (table, error) {
	defer p.Close()
	joined := table{layout: layout{header: make([]string, len(p.wanted)), position: slices.Repeat([]int{-1}, len(p.wanted))}}
	listed := map[string]bool{}
	for _, part := range p.parts {
		inPath, err := p.open(part)
		if err != nil {
			return table{}, fmt.Errorf("%s: %w", part.path, withoutPath(err))
		}
		joined.delimiter = cmp.Or(joined.delimiter, p.current.delimiter)
		for _, l := range []layout{p.current.layout, inPath} {
			for i, at := range l.position {
				if at >= 0 && joined.position[i] < 0 {
					joined.position[i], joined.header[i] = i, l.header[at]
				}
			}
			for _, name := range l.unused() {
				if !listed[name] && len(joined.header) < maxColumns {
					listed[name], joined.header = true, append(joined.header, name)
				}
			}
		}
	}
	return joined, nil
}

// open makes a part the current one, and returns the columns that its path gives.
func (p *partRows) open(part part) (inPath layout, err error) {
	if err := p.Close(); err != nil {
		return layout{}, err
	}
	inPath, _ = match(part.keys, p.wanted) // it need not have them all
	wanted := slices.Clone(p.wanted)
	p.fromFolder = make([]cell, len(wanted))
	for i, at := range inPath.position {
		if at >= 0 {
			wanted[i].Optional = true
			p.fromFolder[i].setText([]byte(part.values[at]))
		}
	}
	if p.file, err = os.Open(filepath.Join(p.dir, filepath.FromSlash(part.path))); err != nil {
		return layout{}, err
	}
	p.current, err = openFile(p.file, part.size, wanted)
	return inPath, err
}

func (p *partRows) next() ([]cell, error) {
	for {
		if p.headerRows > 0 {
			p.headerRows, p.rows = p.headerRows-1, p.rows+1
			return nil, nil
		}
		if p.current.source != nil {
			if cells, err := p.current.next(); err == nil {
				p.rows++
				return p.arrange(cells)
			} else if !errors.Is(err, io.EOF) {
				return nil, err
			}
		}
		if len(p.parts) == 0 {
			return nil, io.EOF
		}
		p.places.parts = append(p.places.parts, partStart{p.parts[0].path, p.rows})
		if _, err := p.open(p.parts[0]); err != nil {
			return nil, damaged(err) // its header could be read a moment ago
		}
		p.parts, p.headerRows = p.parts[1:], p.current.rowsRead
	}
}

func (p *partRows) arrange(cells []cell) ([]cell, error) {
	if !p.current.hasData(cells) {
		return nil, nil
	}
	for i, at := range p.current.position {
		switch {
		case at < 0:
			p.cells[i] = p.fromFolder[i]
		case at < len(cells):
			p.cells[i] = cells[at]
		default:
			p.cells[i] = cell{}
		}
	}
	return p.cells, p.current.checkWidth(cells)
}

func (p *partRows) Close() error {
	if p.file == nil {
		return nil
	}
	file := p.file
	p.file = nil
	return file.Close()
}

func folderChecksum(dir string, parts []part) (string, error) {
	var listing strings.Builder
	for _, part := range parts {
		file, err := os.Open(filepath.Join(dir, filepath.FromSlash(part.path)))
		if err != nil {
			return "", err
		}
		sum, err := checksum(file)
		if err := errors.Join(err, file.Close()); err != nil {
			return "", err
		}
		fmt.Fprintf(&listing, "%s  %s\n", sum, part.path)
	}
	return checksum(strings.NewReader(listing.String()))
}

// Places says where a table's rows are. It outlives its Reader. A nil Places is
// that of a single file.
type Places struct{ parts []partStart }

type partStart struct {
	path       string
	rowsBefore int
}

// Of words a number from [Reader.Row], as in "row 14" or "row 3 of part-1.csv".
func (p *Places) Of(row int) string {
	if p == nil || len(p.parts) == 0 {
		return fmt.Sprint("row ", row)
	}
	after := sort.Search(len(p.parts), func(i int) bool { return p.parts[i].rowsBefore >= row })
	part := p.parts[max(after-1, 0)]
	return fmt.Sprintf("row %d of %s", row-part.rowsBefore, part.path)
}
