package readtable

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"freightbid/internal/tabular/charset"
)

// sepLine is the first line with which some exports tell Excel the delimiter.
var sepLine = regexp.MustCompile(`^"?(?i:sep)=([^"\r\n\x80-\x{10ffff}])"?[\r\n]`)

// openText takes as the delimiter the one under which the header is found.
func openText(in *bufio.Reader, wanted []Column) (table, error) {
	const headBytes = 256 << 10
	decoded := charset.Unicode(in)
	head, err := io.ReadAll(io.LimitReader(decoded, headBytes))
	if err != nil {
		return table{}, err
	}
	delimiters := []byte(",;\t|")
	if m := sepLine.FindSubmatch(head); m != nil {
		delimiters = m[1]
	} else if len(wanted) == 0 {
		delimiters = []byte{widestDelimiter(head)}
	}
	var best error
	for _, delimiter := range delimiters {
		if _, err := findHeader(newText(bytes.NewReader(head), delimiter), wanted); err != nil {
			best = closer(best, err)
			continue
		}
		found, err := findHeader(newText(io.MultiReader(bytes.NewReader(head), decoded), delimiter), wanted)
		found.delimiter = delimiter
		return found, err
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return table{}, fmt.Errorf("is not a table in %s format", formatNames)
	}
	return table{}, best
}

// widestDelimiter returns the one that gives the first row the most cells. In a tie
// the comma loses, being the likeliest inside a name.
func widestDelimiter(head []byte) byte {
	widest, most := byte(','), 0
	for _, delimiter := range []byte("\t;,|") {
		if cells, _ := newText(bytes.NewReader(head), delimiter).next(); len(cells) > most { // none on an error
			widest, most = delimiter, len(cells)
		}
	}
	return widest
}

// text splits delimited text. Unlike encoding/csv it allocates nothing per
// row, bounds a row's size, ends lines at a lone CR too, and lets a quote stand
// inside a bare cell while still refusing one that is never closed.
type text struct {
	in        io.Reader
	delimiter byte
	ends      [256]bool // the bytes that end a bare cell
	buffer    []byte
	rest      []byte // the unread part of buffer
	atEOF     bool
	cells     []cell
}

func newText(in io.Reader, delimiter byte) *text {
	t := &text{in: in, delimiter: delimiter, buffer: make([]byte, 64<<10)}
	t.ends[delimiter], t.ends['\n'], t.ends['\r'] = true, true, true
	return t
}

// errPartial means that the buffer ends inside the row.
var errPartial = errors.New("partial row")

func (t *text) next() ([]cell, error) {
	for {
		if t.atEOF && len(t.rest) == 0 {
			return nil, io.EOF
		}
		size, err := t.split(t.rest)
		if err == nil {
			t.rest = t.rest[size:]
			return t.cells, nil
		}
		if errors.Is(err, errPartial) {
			err = t.fill()
		}
		if err != nil {
			return nil, err
		}
	}
}

func (t *text) fill() error {
	if len(t.rest) >= maxRowBytes {
		return fmt.Errorf("is longer than the limit of %d MiB; is a quote left open?", maxRowBytes>>20)
	}
	if len(t.rest) == len(t.buffer) {
		t.buffer = make([]byte, 2*len(t.buffer))
	}
	size := copy(t.buffer, t.rest)
	// Not io.ReadFull, which would make a cut-off archive look like a clean end.
	for size < len(t.buffer) && !t.atEOF {
		n, err := t.in.Read(t.buffer[size:])
		size += n
		if t.atEOF = errors.Is(err, io.EOF); err != nil && !t.atEOF {
			return err
		}
	}
	t.rest = t.buffer[:size]
	return nil
}

// split cuts the first row of data into t.cells and returns its size in bytes.
func (t *text) split(data []byte) (int, error) {
	cells, ends := t.cells[:0], &t.ends
	for i := 0; len(cells) < maxColumns; i++ {
		for i < len(data) && data[i] == ' ' && t.delimiter != ' ' {
			i++
		}
		var content []byte
		if i < len(data) && data[i] == '"' {
			var err error
			if content, i, err = t.quoted(data, i+1); err != nil {
				return 0, err
			}
		} else {
			start := i
			for i < len(data) && !ends[data[i]] {
				i++
			}
			content = data[start:i]
		}
		cells = append(cells, cell{text: trim(content)})
		if i < len(data) && data[i] == t.delimiter {
			continue
		}
		t.cells = cells
		switch {
		case i+1 >= len(data) && !t.atEOF: // a CR may yet be followed by LF
			return 0, errPartial
		case i+1 < len(data) && data[i] == '\r' && data[i+1] == '\n':
			return i + 2, nil
		}
		return min(i+1, len(data)), nil
	}
	return 0, fmt.Errorf("has more than the limit of %d columns", maxColumns)
}

// quoted reads the cell whose content starts at data[start], and returns it
// with the position of the delimiter or line end that follows.
func (t *text) quoted(data []byte, start int) (content []byte, end int, err error) {
	doubled := false
	for end = start; ; end++ {
		n := bytes.IndexByte(data[end:], '"')
		if n < 0 && t.atEOF {
			return nil, 0, errors.New("has a quote that is never closed")
		} else if n < 0 {
			return nil, 0, errPartial
		}
		if end += n + 1; end == len(data) || data[end] != '"' {
			break
		}
		doubled = true
	}
	if content = data[start : end-1]; doubled {
		content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
	}
	for ; end < len(data) && !t.ends[data[end]]; end++ {
		if data[end] != ' ' {
			return nil, 0, fmt.Errorf(`has text after the closing quote of %s; write a quote inside a cell as ""`, quote(string(content)))
		}
	}
	return content, end, nil
}
