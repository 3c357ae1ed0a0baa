package readtable

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"freightbid/internal/tabular/charset"
)

// jsonOpening tells JSON from delimited text that starts with a bracket.
var jsonOpening = regexp.MustCompile(`^\s*(?:\{\s*["}]|\[\s*[{[\]])`)

// A record is one row's keys and values.
type record = iter.Seq2[string, gjson.Result]

// jsonRows turns records into rows.
type jsonRows struct {
	records  []record
	position map[string]int // of each key in the header
	cells    []cell
	seen     []bool // by position, in the current record
}

// openJSON goes through the records twice. Spark and R leave a null out with its key,
// so the header is known only after the last.
func openJSON(whole *io.SectionReader, wanted []Column) (table, error) {
	values, err := jsonValues(whole)
	if err != nil {
		return table{}, err
	}
	rows := &jsonRows{position: map[string]int{}}
	if rows.records, err = jsonRecords(values, wanted); err != nil {
		return table{}, err
	}
	var header []string
	for _, record := range rows.records {
		for key := range flattened(record, "", 0) {
			if _, known := rows.position[key]; !known {
				rows.position[key], header = len(header), append(header, decode(trim([]byte(key))))
			}
		}
		if len(header) > maxColumns {
			return table{}, errTooWide
		}
	}
	if len(header) == 0 {
		return table{}, errEmpty(wanted)
	}
	rows.cells, rows.seen = make([]cell, len(header)), make([]bool, len(header))
	found, err := match(header, wanted)
	return table{source: rows, layout: found, rowCount: len(rows.records)}, err
}

// stringOrNaN finds the bare NaN that Python writes for a missing number.
var stringOrNaN = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN`)

// jsonValues returns the file's one value, or those of JSON Lines.
func jsonValues(whole *io.SectionReader) (values []string, err error) {
	if whole.Size() > maxMemoryBytes {
		return nil, tooLarge(maxMemoryBytes)
	}
	var content strings.Builder
	if _, err := io.Copy(&content, charset.NewReader(whole)); err != nil {
		return nil, err
	}
	text := content.String()
	if strings.Contains(text, "NaN") {
		text = stringOrNaN.ReplaceAllStringFunc(text, func(token string) string {
			if token == "NaN" {
				return "null"
			}
			return token
		})
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		start := decoder.InputOffset()
		switch err := decoder.Decode(new(struct{})); {
		case errors.Is(err, io.EOF):
			return values, nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return nil, errors.New("the JSON ends early; is the file cut short?")
		case errors.As(err, new(*json.SyntaxError)):
			syntax, _ := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text[start:]), new(struct{}))) // counts from start
			return nil, fmt.Errorf("line %d: is not valid JSON: %w", 1+strings.Count(text[:start+syntax.Offset-1], "\n"), syntax)
		}
		values = append(values, strings.TrimSpace(text[start:decoder.InputOffset()]))
	}
}

// flattened puts an object's members in its place, under names such as pickup.address.state.
func flattened(members record, prefix string, depth int) record {
	return func(yield func(string, gjson.Result) bool) {
		for key, value := range members {
			if !value.IsObject() || depth == maxNesting {
				if !yield(prefix+key, value) {
					return
				}
				continue
			}
			for key, value := range flattened(membersOf(value.Raw), prefix+key+".", depth+1) {
				if !yield(key, value) {
					return
				}
			}
		}
	}
}

func (j *jsonRows) next() ([]cell, error) {
	if len(j.records) == 0 {
		return nil, io.EOF
	}
	for i := range j.cells {
		j.cells[i].reset()
	}
	clear(j.seen)
	for key, value := range flattened(j.records[0], "", 0) {
		at := j.position[key]
		if j.seen[at] {
			return nil, fmt.Errorf("has the key %s twice", quote(key))
		}
		j.seen[at] = true
		j.cells[at].setJSON(value)
	}
	j.records = j.records[1:]
	return j.cells, nil
}

func (c *cell) setJSON(value gjson.Result) {
	switch {
	case value.Type == gjson.Null:
	case value.Type == gjson.JSON:
		c.flaw = unreadType
	case value.Type == gjson.String:
		c.setText([]byte(value.Str))
	case value.Type == gjson.Number && strings.ContainsAny(value.Raw, ".eE"):
		c.setNumber(value.Num)
	default:
		c.setText([]byte(value.Raw))
	}
}
