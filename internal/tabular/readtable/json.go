package readtable

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"regexp"
	"strconv"
)

// jsonOpening tells JSON from delimited text that starts with a bracket.
var jsonOpening = regexp.MustCompile(`^\s*(?:\{\s*["}]|\[\s*[{[\]])`)

// jsonRows turns objects into rows.
type jsonRows struct {
	records  records
	position map[string]int // of each key in the header
	cells    []cell
	seen     []bool // by position, in the current object
}

// openJSON reads the objects twice. Spark and R leave a null out with its key, so
// the header is known only after the last.
func openJSON(whole *io.SectionReader, wanted []Column) (table, error) {
	open, err := jsonLayout(whole, wanted)
	if err != nil {
		return table{}, err
	}
	rows := &jsonRows{position: map[string]int{}}
	var header []string
	for n, next := 1, open(); ; n++ {
		record, err := next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return table{}, fmt.Errorf("row %d: %w", n, err)
		}
		for key := range members(record) {
			if _, known := rows.position[string(key)]; !known {
				rows.position[string(key)] = len(header)
				name, _ := decode(trim(key))
				header = append(header, name)
			}
		}
		if len(header) > maxColumns {
			return table{}, errTooWideOrDeep
		} else if n > maxRows {
			return table{}, fmt.Errorf("has %w", errTooManyRows)
		}
	}
	if len(header) == 0 {
		return table{}, errEmpty(wanted)
	}
	rows.records, rows.cells, rows.seen = open(), make([]cell, len(header)), make([]bool, len(header))
	found, err := match(header, wanted)
	return table{source: rows, layout: found}, err
}

func (j *jsonRows) next() ([]cell, error) {
	record, err := j.records()
	if err != nil {
		return nil, err
	}
	for i := range j.cells {
		j.cells[i].reset()
	}
	clear(j.seen)
	for key, value := range members(record) {
		at := j.position[string(key)]
		if j.seen[at] {
			return nil, fmt.Errorf("has the key %s twice", quote(string(key)))
		}
		j.seen[at] = true
		j.cells[at].setJSON(value)
	}
	return j.cells, nil
}

func (c *cell) setJSON(value []byte) {
	switch value[0] {
	case '"':
		if view(value) == quotedNaN {
			c.setNumber(math.NaN())
		} else {
			c.setText(unquote(value))
		}
	case '{', '[':
		c.flaw = unreadType
	case 'n': // null
	default:
		x, err := strconv.ParseFloat(view(value), 64)
		if err == nil && bytes.ContainsAny(value, ".eE") {
			c.setNumber(x)
		} else {
			c.setText(value)
		}
	}
}

// The functions below take apart JSON that package json has found valid. Its own
// tokens would allocate for every cell.

// members yields the unquoted keys of an object with their values, or the items of
// an array with nil keys.
func members(container []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		for rest := skipSeparators(container[1:]); rest[0] != '}' && rest[0] != ']'; {
			var key, value []byte
			if container[0] == '{' {
				key, rest = cutValue(rest)
				key = unquote(key)
			}
			if value, rest = cutValue(rest); !yield(key, value) {
				return
			}
		}
	}
}

func isSeparator(b byte) bool { return b <= ' ' || b == ',' || b == ':' }

func skipSeparators(data []byte) []byte {
	for isSeparator(data[0]) {
		data = data[1:]
	}
	return data
}

// cutValue splits the first value from the rest of a container.
func cutValue(data []byte) (value, rest []byte) {
	end := 0
	for depth := 0; depth > 0 || !isSeparator(data[end]) && data[end] != '}' && data[end] != ']'; end++ {
		switch data[end] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case '"':
			for end++; data[end] != '"'; end++ {
				if data[end] == '\\' {
					end++
				}
			}
		}
	}
	return data[:end], skipSeparators(data[end:])
}

func unquote(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	var text string
	_ = json.Unmarshal(quoted, &text) // it is valid
	return []byte(text)
}
