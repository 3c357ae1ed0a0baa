package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"freightbid/internal/tabular/printtable"
)

// A grid is a table as people read it: every cell is plain text.
type grid struct {
	Header []string
	Rows   []gridRow
	File   string // of its LaTeX; empty if it has none
}

type gridRow struct {
	Cells  []string
	Marked bool // it deserves a second look
}

func newGrid(header ...string) *grid { return &grid{Header: header} }

func (g *grid) add(cells ...string) { g.Rows = append(g.Rows, gridRow{Cells: cells}) }

func isBlank(cell string) bool { return cell == "" || cell == printtable.Missing }

func (g *grid) withoutBlankColumns() *grid {
	rows := make([][]string, len(g.Rows))
	for i, row := range g.Rows {
		rows[i] = row.Cells
	}
	g.Header, rows = printtable.WithoutBlankColumns(g.Header, rows)
	for i := range rows {
		g.Rows[i].Cells = rows[i]
	}
	return g
}

// Numeric tells which columns to align right.
func (g *grid) Numeric() []bool {
	number := regexp.MustCompile(`^[-+±]? ?\$?(\d|inf)|^(yes|no)$`)
	numeric := make([]bool, len(g.Header))
	for i := range numeric {
		numeric[i] = !slices.ContainsFunc(g.Rows, func(r gridRow) bool { return !isBlank(r.Cells[i]) && !number.MatchString(r.Cells[i]) })
	}
	return numeric
}

// latex returns a tabular, or a longtable if that would run off the page.
func (g *grid) latex() []byte {
	const rowsOnAPage = 45
	environment, packages, endHead := "tabular", "booktabs", ""
	if len(g.Rows) > rowsOnAPage {
		environment, packages, endHead = "longtable", "booktabs,longtable", "\\endhead\n"
	}
	var alignment strings.Builder
	for _, numeric := range g.Numeric() {
		alignment.WriteString(map[bool]string{false: "l", true: "r"}[numeric])
	}
	escaper := latexEscaper()
	line := func(cells []string) string {
		escaped := make([]string, len(cells))
		for i, cell := range cells {
			escaped[i] = escaper.Replace(printtable.Printable(cell))
		}
		return strings.Join(escaped, " & ") + " \\\\\n"
	}
	out := fmt.Appendf(nil, "%% Needs \\usepackage{%s}\n\\begin{%s}{%s}\n\\toprule\n%s\\midrule\n%s", packages, environment, &alignment, line(g.Header), endHead)
	for _, row := range g.Rows {
		out = append(out, line(row.Cells)...)
	}
	return fmt.Appendf(out, "\\bottomrule\n\\end{%s}\n", environment)
}

// latexEscaper also braces [ and *, which would be read as options of the \\
// before them, and spells out the symbols that pdfLaTeX lacks.
func latexEscaper() *strings.Replacer {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
		`~`, `\textasciitilde{}`, `^`, `\textasciicircum{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
		`[`, `{[}`, `*`, `{*}`, `--`, `-{}-{}`, "`", `\textasciigrave{}`,
		`±`, `$\pm$`, `×`, `$\times$`, `−`, `$-$`, `≤`, `$\leq$`, `≥`, `$\geq$`, `≈`, `$\approx$`, `→`, `$\to$`, `µ`, `$\mu$`,
		`β`, `$\beta$`, `κ`, `$\kappa$`, `λ`, `$\lambda$`, `ρ`, `$\rho$`, `ω`, `$\omega$`, `σ`, `$\sigma$`, `Δ`, `$\Delta$`,
	)
}

func signedDollars(x float64) string {
	if x >= 0.5 {
		return "+" + printtable.Dollars(x)
	}
	return printtable.Dollars(x)
}

// plusOrMinus writes half an interval in dollars, if there is one.
func plusOrMinus(halfWidth float64) string {
	if !known(halfWidth) {
		return printtable.Missing
	}
	return "±" + printtable.Dollars(halfWidth)
}

func whole(x float64) string { return printtable.Number(x, 0) }

func known(x float64) bool { return !math.IsNaN(x) }
