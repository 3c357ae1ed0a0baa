package readtable

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"freightbid/internal/tabular/charset"
)

// records returns valid JSON, one value a row and valid until the next call, and
// then io.EOF.
type records func() ([]byte, error)

// jsonLayout returns a function that starts a pass over the rows as objects,
// whichever of these the file is. The names are those of pandas.
//
//	lines    {"a": 1} {"a": 2}
//	records  [{"a": 1}, {"a": 2}]
//	values   [["a"], [1], [2]]
//	table    {"data": [{"a": 1}, {"a": 2}]}, under any key
//	split    {"columns": ["a"], "data": [[1], [2]]}
//	columns  {"a": {"0": 1, "1": 2}} or {"a": [1, 2]}
//	index    {"0": {"a": 1}, "1": {"a": 2}}
//
// The first three are streamed, and the others held in memory.
func jsonLayout(whole *io.SectionReader, wanted []Column) (func() records, error) {
	text := func() *bufio.Reader { return bufio.NewReader(io.NewSectionReader(whole, 0, whole.Size())) }
	if bytes.HasPrefix(bytes.TrimSpace(firstText(text())), []byte("[")) {
		return func() records { return asObjects(nil, streamValues(charset.Unicode(text()), true)) }, nil
	}
	var document json.RawMessage
	decoder := json.NewDecoder(&limited{newNaNFilter(charset.Unicode(text())), maxMemoryBytes, maxMemoryBytes})
	if err := decoder.Decode(&document); err != nil {
		return nil, invalidJSON(err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return func() records { return asObjects(nil, streamValues(charset.Unicode(text()), false)) }, nil
	}
	return documentLayout(document, wanted)
}

func documentLayout(document []byte, wanted []Column) (func() records, error) {
	var keys, listKeys []string
	var values, lists [][]byte // lists are the values that hold objects
	var columns, data []byte
	allNested, allNumbered := true, true
	for key, value := range members(document) {
		keys, values = append(keys, string(key)), append(values, value)
		allNested = allNested && (value[0] == '{' || value[0] == '[')
		allNumbered = allNumbered && allDigits(view(key))
		switch {
		case value[0] != '[':
		case skipSeparators(value[1:])[0] == '{':
			listKeys, lists = append(listKeys, string(key)), append(lists, value)
		case string(key) == "columns":
			columns = value
		case string(key) == "data":
			data = value
		}
	}
	_, mismatch := match(keys, wanted)
	isHeader := mismatch == nil && (len(wanted) > 0 || len(lists) == 0 && !allNumbered)
	switch {
	case columns != nil && data != nil:
		return func() records { return asObjects(items(columns), listed(items(data))) }, nil
	case len(lists) == 1 && !isHeader:
		return func() records { return asObjects(nil, listed(items(lists[0]))) }, nil
	case len(lists) > 1 && !isHeader:
		return nil, fmt.Errorf("has lists of objects under both %s and %s, expected one table", quote(listKeys[0]), quote(listKeys[1]))
	case !allNested || len(keys) == 0:
		return func() records { return listed([][]byte{document}) }, nil
	case !isHeader && values[0][0] == '{' && (allNumbered || holdsColumns(values[0], wanted)):
		return func() records { return asObjects(nil, listed(values)) }, nil
	}
	rows, err := transpose(keys, values)
	return func() records { return listed(rows) }, err
}

func holdsColumns(object []byte, wanted []Column) bool {
	var keys []string
	for key := range members(object) {
		keys = append(keys, string(key))
	}
	found, _ := match(keys, wanted) // a missing column is reported later
	return slices.ContainsFunc(found.position, func(at int) bool { return at >= 0 })
}

// transpose turns columns into objects.
func transpose(names []string, columns [][]byte) (rows [][]byte, err error) {
	if len(names) > maxColumns {
		return nil, errTooWideOrDeep
	}
	rowOf, size := map[string]int{}, 0
	for i, column := range columns {
		name, _ := json.Marshal(names[i]) // any string will do
		n := 0
		for label, value := range members(column) {
			if label == nil {
				label = strconv.AppendInt(nil, int64(n), 10)
			}
			row, known := rowOf[string(label)]
			if !known {
				row, rowOf[string(label)], rows = len(rows), len(rows), append(rows, nil)
			}
			if size += len(name) + len(value); size > maxMemoryBytes {
				return nil, tooLarge(maxMemoryBytes)
			}
			rows[row], n = appendMember(rows[row], name, value), n+1
		}
		if column[0] == '[' && i > 0 && (n != len(rows) || n != len(items(columns[0]))) {
			return nil, fmt.Errorf("the lists under %s and %s differ in length", quote(names[0]), quote(names[i]))
		}
	}
	return rows, nil
}

// appendMember adds to an object, which may be nil.
func appendMember(object, quotedKey, value []byte) []byte {
	if len(object) == 0 {
		object = append(object, '{')
	} else {
		object[len(object)-1] = ','
	}
	return append(append(append(append(object, quotedKey...), ':'), value...), '}')
}

func items(array []byte) (list [][]byte) {
	for _, item := range members(array) {
		list = append(list, item)
	}
	return list
}

func listed(values [][]byte) records {
	return func() (value []byte, err error) {
		if len(values) == 0 {
			return nil, io.EOF
		}
		value, values = values[0], values[1:]
		return value, nil
	}
}

// asObjects passes objects on, and gives the items of arrays these quoted names.
// Without names, the first array has them.
func asObjects(names [][]byte, next records) records {
	var object []byte
	return func() ([]byte, error) {
		value, err := next()
		if err == nil && value[0] == '[' && names == nil {
			names = items(slices.Clone(value))
			value, err = next()
		}
		if err != nil || value[0] == '{' {
			return value, err
		}
		if value[0] != '[' {
			return nil, fmt.Errorf("found %s, expected an object", quote(string(value)))
		}
		cells := items(value)
		if len(names) == 0 || slices.ContainsFunc(names, func(name []byte) bool { return name[0] != '"' }) {
			return nil, errors.New("has no column names; write the rows as objects")
		} else if len(cells) != len(names) {
			return nil, fmt.Errorf("has %d values for %d columns", len(cells), len(names))
		}
		object = object[:0]
		for i, name := range names {
			object = appendMember(object, name, cells[i])
		}
		return object, nil
	}
}
