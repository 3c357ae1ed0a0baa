package bound

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/study"
)

// Report is a ceiling beside the policies that played its instance.
type Report struct {
	Naming
	Subject
	*Finding
	Runs []study.Run // none if the comparison was skipped
}

// Write adds the table of policies and the Markdown report to a folder.
func (r *Report) Write(out *folder.Folder) error {
	if len(r.Runs) > 0 {
		schema := comparisonSchema(r.Naming, r.Ceiling, r.Instance.Model().Options().Mode)
		if err := folder.WriteTable(out, "policy_comparison", schema, r.Runs); err != nil {
			return err
		}
	}
	credit := "\nThe benchmark is FreightBidBench, by A. Chandrasekaran (arXiv:2607.07343).\n"
	page := "# " + r.render(printtable.Markdown, printtable.EscapeMarkdown) + credit
	return out.WriteFile("report", r.Report, []byte(page))
}

// Text returns the report for a terminal.
func (r *Report) Text() string {
	return r.render(printtable.Text, func(s string) string { return wrap(printtable.Printable(s)) })
}

func (r *Report) render(layOut func([]string, [][]string) string, paragraph func(string) string) string {
	model := r.Instance.Model()
	blocks := []string{
		paragraph(fmt.Sprintf("%s: %s, seed %d", r.Title, model.Scenario().Key, r.EvalSeed)) + "\n",
		paragraph(fmt.Sprintf("Tenders: %s. Trucks: %s. Network: %s. Mode: %s.",
			printtable.Count(r.Tenders), printtable.Count(r.Trucks), model.Network().Name(), model.Options().Mode)) + "\n",
	}
	var rows [][]string
	for _, fact := range r.Facts {
		rows = append(rows, []string{fact.Label, fact.Value})
	}
	if cost := model.FleetCost(r.Trucks); cost != 0 {
		rows = append(rows, []string{"Cost of the trucks, in the ceiling and every profit", cents(cost)})
	}
	blocks = append(blocks, layOut([]string{"Quantity", "Value"}, rows))

	rows, notes := nil, slices.Clone(r.Notes)
	for _, run := range r.Runs {
		rows = append(rows, []string{
			run.Policy, cents(run.Profit), printtable.Percent(share(run.Profit, r.Ceiling)), cents(r.Ceiling - run.Profit), printtable.Count(run.Accepted),
		})
		if run.Profit > r.Ceiling+0.01 {
			notes = append(notes, run.Policy+" earned more than this figure, so it is not a ceiling on this instance.")
		}
	}
	if len(rows) > 0 {
		blocks = append(blocks, layOut([]string{"Policy", "Profit", "Share of ceiling", "Gap", "Served"}, rows))
	}
	for _, note := range notes {
		blocks = append(blocks, paragraph(note)+"\n")
	}
	return strings.Join(blocks, "\n")
}

func cents[F ~float64](x F) string { return printtable.Cents(float64(x)) }

// wrap breaks a paragraph between words, for a terminal.
func wrap(text string) string {
	const width = 100
	var lines []string
	for _, word := range strings.Split(text, " ") {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
