// Package writetable declares typed tables and writes them as Parquet, CSV and Arrow.
//
// A Schema lists a table's columns once: name, unit, meaning, and how to get
// the value from a row. Every format and the documentation follow from it.
// A package that writes tables lists them in a function named Schemas.
// Commands write through package folder, which also keeps the manifest.
package writetable

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v17/arrow"
)

// formatVersion rises when a reader of older files would misread new ones.
const formatVersion = 1

// Schema describes a table whose rows have type R.
type Schema[R any] struct {
	Name    string // the file's name without its extension
	Doc     string // a sentence that says what one row is
	Columns []Column[R]
}

// Without returns the schema less the named columns. Naming a column that it
// lacks is a mistake in the program, and panics.
func (s Schema[R]) Without(names ...string) Schema[R] {
	s.Columns = slices.Clone(s.Columns)
	for _, name := range names {
		i := slices.IndexFunc(s.Columns, func(c Column[R]) bool { return c.info.Name == name })
		if i < 0 {
			panic(fmt.Sprintf("table %s has no column %s", s.Name, name))
		}
		s.Columns = slices.Delete(s.Columns, i, i+1)
	}
	return s
}

// Description is a schema without its row type, for documentation.
type Description struct {
	Name, Doc string
	Columns   []ColumnDescription
}

// ColumnDescription says what a column holds.
type ColumnDescription struct {
	Name     string
	Type     string // as pyarrow names it: string, int64, float64 or bool
	Nullable bool
	Unit     string // empty if there is none
	Meaning  string
}

// Describe returns the table's description.
func (s Schema[R]) Describe() Description {
	d := Description{Name: s.Name, Doc: s.Doc}
	for _, c := range s.Columns {
		d.Columns = append(d.Columns, c.info)
	}
	return d
}

func (s Schema[R]) arrowSchema() (*arrow.Schema, error) {
	if s.Name == "" || len(s.Columns) == 0 {
		return nil, fmt.Errorf("table %q needs a name and a column", s.Name)
	}
	fields := make([]arrow.Field, len(s.Columns))
	seen := map[string]bool{}
	for i, c := range s.Columns {
		if seen[c.info.Name] {
			return nil, fmt.Errorf("table %s has two columns named %s", s.Name, c.info.Name)
		}
		seen[c.info.Name] = true
		fields[i] = arrow.Field{
			Name:     c.info.Name,
			Type:     c.dataType,
			Nullable: c.info.Nullable,
			Metadata: arrow.NewMetadata([]string{"unit", "meaning"}, []string{c.info.Unit, c.info.Meaning}),
		}
	}
	metadata := arrow.NewMetadata(
		[]string{"format_version", "table", "meaning"},
		[]string{strconv.Itoa(formatVersion), s.Name, s.Doc})
	return arrow.NewSchema(fields, &metadata), nil
}
