package readtable

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"
)

// jsonRecords finds the rows in whichever of these a file is. The names are those of pandas.
//
//	lines    {"a": 1} {"a": 2}
//	records  [{"a": 1}, {"a": 2}]
//	values   [["a"], [1], [2]]
//	table    {"data": [{"a": 1}, {"a": 2}]}, under any key
//	split    {"columns": ["a"], "data": [[1], [2]]}
//	columns  {"a": {"0": 1, "1": 2}} or {"a": [1, 2]}
//	index    {"0": {"a": 1}, "1": {"a": 2}}
func jsonRecords(values []string, wanted []Column) ([]record, error) {
	switch {
	case len(values) > 1 && values[0][0] == '[' && gjson.Get(values[0], "0").IsObject():
		return nil, errors.New("is not valid JSON: more follows the end of the array")
	case len(values) > 1:
		return asRecords(values)
	case values[0][0] == '[':
		return asRecords(items(values[0]))
	}
	return documentRecords(values[0], wanted)
}

func documentRecords(document string, wanted []Column) ([]record, error) {
	var keys, values, listKeys, lists []string // lists are the values that hold objects
	allNested, allNumbered := true, true
	for key, value := range membersOf(document) {
		keys, values = append(keys, key), append(values, value.Raw)
		allNested, allNumbered = allNested && value.Type == gjson.JSON, allNumbered && allDigits(key)
		if value.IsArray() && value.Get("0").IsObject() {
			listKeys, lists = append(listKeys, key), append(lists, value.Raw)
		}
	}
	_, mismatch := match(keys, wanted)
	isHeader := mismatch == nil && (len(wanted) > 0 || len(lists) == 0 && !allNumbered)
	switch columns, data := gjson.Get(document, "columns"), gjson.Get(document, "data"); {
	case len(lists) == 0 && columns.IsArray() && data.IsArray():
		return asRecords(append([]string{columns.Raw}, items(data.Raw)...))
	case len(lists) == 1 && !isHeader:
		return asRecords(items(lists[0]))
	case len(lists) > 1 && !isHeader:
		return nil, fmt.Errorf("has lists of objects under both %s and %s, expected one table", quote(listKeys[0]), quote(listKeys[1]))
	case !allNested || len(keys) == 0:
		return asRecords([]string{document})
	case !isHeader && values[0][0] == '{' && (allNumbered || holdsColumns(values[0], wanted)):
		return asRecords(values)
	}
	return transpose(keys, values)
}

func holdsColumns(object string, wanted []Column) bool {
	var keys []string
	for key := range membersOf(object) {
		keys = append(keys, key)
	}
	found, _ := match(keys, wanted) // a missing column is reported later
	return slices.ContainsFunc(found.position, func(at int) bool { return at >= 0 })
}

// transpose turns columns into records.
func transpose(names, columns []string) (records []record, err error) {
	type row struct{ names, values []string }
	rowOf := map[string]*row{}
	for i, column := range columns {
		n := 0
		for label, value := range membersOf(column) {
			r := rowOf[label]
			if r == nil {
				r = new(row)
				rowOf[label] = r
				records = append(records, func(yield func(string, gjson.Result) bool) { paired(r.names, r.values)(yield) })
			}
			r.names, r.values, n = append(r.names, names[i]), append(r.values, value.Raw), n+1
		}
		if column[0] == '[' && (n != len(records) || n > 0 && len(rowOf[fmt.Sprint(n-1)].names) <= i) {
			return nil, fmt.Errorf("the lists under %s and %s differ in length", quote(names[0]), quote(names[i]))
		}
	}
	return records, nil
}

// asRecords takes objects, or arrays of which the first has the names.
func asRecords(rows []string) (records []record, err error) {
	var names []string
	if len(rows) > 0 && rows[0][0] == '[' {
		for _, name := range membersOf(rows[0]) {
			if names = append(names, name.Str); name.Type != gjson.String {
				return nil, errors.New("has no column names; write the rows as objects")
			}
		}
		rows = rows[1:]
	}
	for i, row := range rows {
		switch {
		case row[0] == '{':
			records = append(records, membersOf(row))
		case row[0] != '[':
			return nil, fmt.Errorf("row %d: found %s, expected an object", i+1, quote(row))
		case len(items(row)) != len(names):
			return nil, fmt.Errorf("row %d: has %d values for %d columns", i+1, len(items(row)), len(names))
		default:
			records = append(records, paired(names, items(row)))
		}
	}
	return records, nil
}

// membersOf yields an object's members in order, or an array's items under their indices.
func membersOf(container string) record {
	return func(yield func(string, gjson.Result) bool) {
		gjson.Parse(container).ForEach(func(key, value gjson.Result) bool { return yield(key.String(), value) })
	}
}

func items(array string) (list []string) {
	for _, item := range membersOf(array) {
		list = append(list, item.Raw)
	}
	return list
}

func paired(names, values []string) record {
	return func(yield func(string, gjson.Result) bool) {
		for i, name := range names {
			if !yield(name, gjson.Parse(values[i])) {
				return
			}
		}
	}
}
