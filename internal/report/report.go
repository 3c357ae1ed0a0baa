// Package report turns an output folder into one self-contained HTML page, with
// its plots also as SVG and PDF files and its tables as LaTeX.
//
// Each kind of result has a file here that adds a section to the page if the
// folder holds its tables. Every table, known or not, is shown at the end.
package report

import (
	"context"
	"fmt"
	"strings"

	"freightbid/internal/carrier"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/folder"
)

// PageName is the name of the page's file.
const PageName = "report.html"

// Options says what to report on.
type Options struct {
	Dir string
	// Others are folders of fbb bound, to compare Dir's policies with, and at most one
	// of fbb latency or fbb scale, to compare Dir's times with.
	Others   []string
	Baseline string // of the paired differences; if empty, the teacher or else accept-all
	// TraceSeed is the evaluation seed whose fleet is shown; if empty, each
	// scenario's first in the trace.
	TraceSeed string
	Latency   Latency
}

// File is a plot, a table or the page.
type File struct {
	Name string
	Data []byte
}

// Report is what [Build] makes.
type Report struct {
	Files    []File   // the page comes last
	Warnings []string // about what was left out; the page has them too
	// HasManifest tells whether the folder keeps a record of its files.
	HasManifest bool
}

// builder is a report under way.
type builder struct {
	ctx     context.Context
	options Options
	*source
	Report
	ceilingFolders []*source
	rival          *source // the folder of times to compare with, if any
	sections       []*section
	taken          map[string]bool // file names
}

// Build reads a folder and makes its report. It writes nothing.
func Build(ctx context.Context, options Options) (*Report, error) {
	s, err := openSource(options.Dir)
	if err != nil {
		return nil, err
	}
	b := &builder{ctx: ctx, options: options, source: s, taken: map[string]bool{}}
	b.HasManifest = s.Manifest != nil
	_ = s.Manifest.Get(folder.WarningsKey, &b.Warnings) // most folders have none
	steps := []func() error{
		b.openOthers, b.addComparison, b.addPaperCheck, b.addVariants, b.addProfit, b.addDifferences, b.addCeilings, b.addConvergence,
		b.addSweeps, b.addAblations, b.addHours, b.addTruckValues, b.addScaling, b.addLatency, b.addDaily, b.addMaps, b.addAccounts, b.addFleet, b.addDuty, b.addTables,
	}
	if s.Manifest.Has(carrier.AnswersKey) {
		steps = []func() error{b.addAnswers}
	}
	for _, add := range steps {
		if err := add(); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	page, err := b.page()
	b.Files = append(b.Files, File{PageName, page})
	return &b.Report, err
}

func (b *builder) warnf(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

// section begins a part of the page. One that gets no panel is not shown.
func (b *builder) section(title, intro string) *section {
	s := &section{ID: slug(title), Title: title, Intro: intro}
	b.sections = append(b.sections, s)
	return s
}

// figure draws a chart and keeps it as a file named after the words.
func (b *builder) figure(c chart.Chart, title string, words ...string) figure {
	drawing := c.Draw(title)
	svg := drawing.SVG()
	file := b.keep(words, ".svg", svg)
	b.Files = append(b.Files, File{strings.TrimSuffix(file, ".svg") + ".pdf", drawing.PDF()})
	return figure{File: file, svg: svg}
}

// table keeps a grid as a LaTeX file named after the words.
func (b *builder) table(g *grid, words ...string) *grid {
	g.File = b.keep(words, ".tex", g.latex())
	return g
}

func (b *builder) keep(words []string, extension string, data []byte) string {
	stem := "report_" + slug(strings.Join(words, " "))
	name := stem + extension
	for n := 2; b.taken[name]; n++ {
		name = fmt.Sprintf("%s_%d%s", stem, n, extension)
	}
	b.taken[name] = true
	b.Files = append(b.Files, File{name, data})
	return name
}

// slug makes a name that every file system takes.
func slug(text string) string {
	const longest = 80
	name := strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9')
	}), "_")
	return name[:min(len(name), longest)]
}
