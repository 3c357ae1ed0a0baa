package results

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/tabular/readtable"
)

// Row is a row of one of a folder's tables. A value that is empty or absent is "" or NaN.
type Row struct {
	// Variant names the row's values of the varied flags; see [VariantName].
	Variant string
	// Line is its place in the file, as a spreadsheet shows it.
	Line int

	position map[string]int // shared by the table's rows
	texts    []string
	numbers  []float64
}

// Text returns one of the columns that were asked for as text.
func (r Row) Text(column string) string { return r.texts[r.position[column]] }

// Number returns one of the others.
func (r Row) Number(column string) float64 { return r.numbers[r.position[column]-len(r.texts)] }

// Whole is Number, with 0 for none.
func (r Row) Whole(column string) int {
	if x := r.Number(column); !math.IsNaN(x) {
		return int(x)
	}
	return 0
}

// Each streams some columns of a table, and no rows if the folder lacks it. Names are
// separated by spaces, and end in "?" if the table may lack them. A row is valid until the next.
func (s *Folder) Each(table, texts, numbers string, visit func(Row) error) error {
	if s.Paths[table] == "" {
		return nil
	}
	names, varied := strings.Fields(texts+" "+numbers), s.Varied()
	row := Row{position: map[string]int{}, texts: make([]string, len(strings.Fields(texts))), numbers: make([]float64, len(strings.Fields(numbers)))}
	columns := make([]readtable.Column, len(names))
	for i, name := range names {
		columns[i].Name, columns[i].Optional = strings.CutSuffix(name, "?")
		row.position[columns[i].Name] = i
	}
	for _, flag := range varied {
		columns = append(columns, readtable.Column{Name: VariedColumn(flag), Optional: true})
	}
	r, err := readtable.Open(s.Paths[table], columns...)
	if err != nil {
		return err
	}
	defer r.Close()
	for values := make([]string, len(varied)); r.Next(); {
		for i := range row.texts {
			row.texts[i] = r.Text(i)
		}
		for i := range row.numbers {
			row.numbers[i] = r.FloatOr(len(row.texts)+i, math.NaN())
		}
		for i := range values {
			values[i] = spelling(r.Text(len(names) + i))
		}
		if row.Variant, row.Line = VariantName(varied, values), r.Row(); r.Err() == nil {
			if err := visit(row); err != nil {
				r.Failf("%w", err)
			}
		}
	}
	return r.Err()
}

// spelling gives a value the same text in every format.
func spelling(value string) string {
	if x, err := strconv.ParseFloat(value, 64); err == nil {
		return strconv.FormatFloat(x, 'f', -1, 64)
	} else if value == "True" || value == "False" {
		return strings.ToLower(value)
	}
	return value
}

// Read is [Folder.Each] for a table that fits in memory.
func (s *Folder) Read(table, texts, numbers string) (rows []Row, err error) {
	err = s.Each(table, texts, numbers, func(r Row) error {
		r.texts, r.numbers = slices.Clone(r.texts), slices.Clone(r.numbers)
		rows = append(rows, r)
		return nil
	})
	return rows, err
}
