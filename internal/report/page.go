package report

import (
	"bytes"
	_ "embed" // for the page's template
	"html/template"
	"slices"
	"strings"

	"freightbid/internal/tabular/printtable"
)

//go:embed page.html
var pageTemplate string

type section struct {
	ID, Title, Intro string
	Panels           []panel
}

func (s *section) add(p panel) { s.Panels = append(s.Panels, p) }

// A panel is plots and tables that belong together, side by side if they fit.
type panel struct {
	Heading, Note string
	Folded        bool // until the reader opens it
	Figures       []figure
	Tables        []*grid
}

type figure struct {
	File string
	svg  []byte
}

// Markup returns the plot for inlining. Package chart has escaped its text.
func (f figure) Markup() template.HTML {
	return template.HTML(bytes.Replace(f.svg, []byte(` xmlns="http://www.w3.org/2000/svg"`), nil, 1))
}

func (b *builder) page() ([]byte, error) {
	t, err := template.New(PageName).Funcs(template.FuncMap{"printable": printtable.Printable}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, map[string]any{
		"Title":      b.name(),
		"Facts":      b.facts(),
		"Command":    strings.Split(b.manifestText("command"), " "),
		"Departures": b.departures(),
		"Warnings":   b.Warnings,
		"Sections":   slices.DeleteFunc(b.sections, func(s *section) bool { return len(s.Panels) == 0 }),
	})
	return out.Bytes(), err
}
