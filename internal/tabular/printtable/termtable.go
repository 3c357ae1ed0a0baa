// Package printtable lays out small tables for people, in a terminal or in
// Markdown, and formats the numbers in them. Users' text stays text.
package printtable

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Text returns an aligned table for a terminal, ending in a newline. Columns
// of numbers are aligned right. Short rows are filled with empty cells.
func Text(header []string, rows [][]string) string {
	g := newGrid(header, rows, Printable)
	var out strings.Builder
	for i, cells := range g.lines {
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
		if i == 0 {
			rules := make([]string, len(g.widths))
			for c, w := range g.widths {
				rules[c] = strings.Repeat("-", w)
			}
			out.WriteString(strings.Join(rules, "  ") + "\n")
		}
	}
	return out.String()
}

// Markdown returns the same table as Text does, in Markdown. Cells are plain
// text: any markup in them is escaped.
func Markdown(header []string, rows [][]string) string {
	g := newGrid(header, rows, EscapeMarkdown)
	var out strings.Builder
	for i, cells := range g.lines {
		out.WriteString("| " + strings.Join(cells, " | ") + " |\n")
		if i == 0 {
			for c, w := range g.widths {
				end := "-"
				if g.numeric[c] {
					end = ":"
				}
				out.WriteString("|" + strings.Repeat("-", w+1) + end)
			}
			out.WriteString("|\n")
		}
	}
	return out.String()
}

// grid holds escaped cells, padded to their columns' widths. Line 0 is the header.
type grid struct {
	lines   [][]string
	widths  []int
	numeric []bool
}

// number matches what the formatters of this package print, and a cell that
// starts with such a number, as "$12 ± 3" does.
var number = regexp.MustCompile(`^[-+±<>]?\$?(\d[\d,.]*|inf)($|[ %×x]|e[-+]\d)`)

func newGrid(header []string, rows [][]string, escape func(string) string) grid {
	source := append([][]string{header}, rows...)
	columns := len(slices.MaxFunc(source, func(a, b []string) int { return len(a) - len(b) }))
	g := grid{widths: make([]int, columns), numeric: slices.Repeat([]bool{true}, columns)}
	for i, row := range source {
		cells := make([]string, columns)
		for c, cell := range row {
			cells[c] = escape(cell)
			g.widths[c] = max(g.widths[c], displayWidth(cells[c]))
			if i > 0 && cell != "" && cell != Missing && !number.MatchString(cell) {
				g.numeric[c] = false
			}
		}
		g.lines = append(g.lines, cells)
	}
	for _, cells := range g.lines {
		for c, cell := range cells {
			if padding := strings.Repeat(" ", g.widths[c]-displayWidth(cell)); g.numeric[c] {
				cells[c] = padding + cell
			} else {
				cells[c] = cell + padding
			}
		}
	}
	return g
}

func displayWidth(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Printable spells out the characters that would steer a terminal or hide text,
// as in \n and \x1b.
func Printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// EscapeMarkdown returns Markdown that shows s as it is, within a line or a cell.
func EscapeMarkdown(s string) string {
	runes := []rune(Printable(s))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var out strings.Builder
	for i, r := range runes {
		switch {
		case r == '<':
			out.WriteString("&lt;")
		case r == '>':
			out.WriteString("&gt;")
		case r == '&':
			out.WriteString("&amp;")
		case strings.ContainsRune("\\`*[]|~#", r), r == '_' && (!inWord(i-1) || !inWord(i+1)):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// WithoutBlankColumns drops the columns after the first that no row has, such as retention without a teacher.
func WithoutBlankColumns(header []string, rows [][]string) ([]string, [][]string) {
	for i := len(header) - 1; i > 0 && len(rows) > 0; i-- {
		if slices.ContainsFunc(rows, func(row []string) bool { return i < len(row) && row[i] != "" && row[i] != Missing }) {
			continue
		}
		header = slices.Delete(header, i, i+1)
		for j, row := range rows {
			rows[j] = slices.Delete(row, min(i, len(row)), min(i+1, len(row)))
		}
	}
	return header, rows
}
