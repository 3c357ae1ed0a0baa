package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

// A table longer than mostRows is data rather than a result: the page has a
// sample of it, and there is no LaTeX.
const mostRows, sampleRows = 150, 25

// addTables shows every table as it is stored.
func (b *builder) addTables() error {
	alone := !slices.ContainsFunc(b.sections, func(s *section) bool { return len(s.Panels) > 0 })
	s := b.section("All tables", "The folder's tables with all their columns, rounded for reading.")
	for _, name := range b.Tables() {
		g, complete, err := readGrid(b.Paths[name], mostRows)
		if err != nil {
			// A stray file of the user's should not cost them the report.
			b.warnf("Left out %v", err)
			continue
		}
		p := panel{Heading: name, Folded: !alone, Tables: []*grid{g}}
		if complete {
			b.table(g, "table", strings.TrimPrefix(name, "freightbidbench_"))
		} else {
			g.Rows, p.Note = g.Rows[:sampleRows], fmt.Sprintf("The first %d rows; the file has the rest.", sampleRows)
		}
		s.add(p)
	}
	if len(b.Paths) == 0 {
		b.warnf("The folder holds no tables.")
	} else if len(s.Panels) == 0 {
		return fault.Inputf("%s holds no readable table. %s", b.Dir, strings.Join(b.Warnings, ". "))
	}
	return nil
}

// readGrid reads up to limit rows of any table, and tells whether that was all.
func readGrid(path string, limit int) (g *grid, complete bool, err error) {
	names, err := readtable.Names(path)
	if err != nil {
		return nil, false, err
	}
	g = newGrid(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })...)
	columns := make([]readtable.Column, len(g.Header))
	for i, name := range g.Header {
		columns[i] = readtable.Column{Name: name, Optional: true}
	}
	r, err := readtable.Open(path, columns...)
	if err != nil {
		return nil, false, err
	}
	defer r.Close()
	for len(g.Rows) < limit && r.Next() {
		cells := make([]string, len(columns))
		for i := range cells {
			cells[i] = r.Text(i)
		}
		g.add(cells...)
	}
	complete = !r.Next()
	for i := range g.Header {
		g.round(i)
	}
	return g, complete, r.Err()
}

// round gives a column of quantities thousands separators and one number of
// decimals. Names that look like numbers, such as seeds, stay as they are.
func (g *grid) round(column int) {
	if regexp.MustCompile(`(^|_)(seed|id|state|market|policy|scenario|year|name)$`).MatchString(g.Header[column]) {
		return
	}
	values, largest, decimals := make([]float64, len(g.Rows)), 0.0, 0
	for i, row := range g.Rows {
		if row.Cells[column] == "" {
			continue
		}
		x, err := strconv.ParseFloat(row.Cells[column], 64)
		if err != nil {
			return
		}
		_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
		if values[i], decimals = x, max(decimals, len(fraction)); !math.IsInf(x, 0) {
			largest = max(largest, math.Abs(x))
		}
	}
	if decimals = min(decimals, 4); largest >= 100 {
		decimals = min(decimals, 2)
	}
	for i, row := range g.Rows {
		switch x := values[i]; {
		case row.Cells[column] == "":
		case x != 0 && math.Abs(x) < math.Pow10(-decimals):
			row.Cells[column] = strconv.FormatFloat(x, 'g', 2, 64)
		default:
			row.Cells[column] = printtable.Number(x, decimals)
		}
	}
}
