package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/command/sweep"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// MainTable names the table of checks.
const MainTable = "paper_check"

func schema() writetable.Schema[Check] {
	return writetable.Schema[Check]{
		Name: MainTable,
		Doc:  "One row for each figure or claim of the paper.",
		Columns: []writetable.Column[Check]{
			writetable.Text("table", "", "the paper's table that it belongs to", func(c *Check) string { return c.Table }),
			writetable.Text("item", "", "the figure or claim", func(c *Check) string { return c.Item }),
			writetable.Float("published", "", "the paper's figure; for a claim, 1 is yes and 0 is no", func(c *Check) float64 { return c.Published }),
			writetable.Float("ours", "", "our figure; null if the inputs do not give it", func(c *Check) float64 { return c.Ours }),
			writetable.Bool("agrees", "", "the verdict", func(c *Check) bool { return c.Agrees }),
			writetable.Text("unit", "", "of both figures and the tolerance", func(c *Check) unit { return c.unit }),
			writetable.Text("rule", "", "how the verdict was reached", func(c *Check) rule { return c.rule }),
			writetable.Float("tolerance", "", "the largest difference that agrees; null for claims and timings", func(c *Check) float64 { return c.Tolerance }),
			writetable.OptionalText("evidence", "", "the figures behind it; ± gives a 95% interval", func(c *Check) string { return c.Evidence }),
		},
	}
}

// Write puts the checks, the paired deltas and the sweeps in a folder.
func (r *Result) Write(out *folder.Folder) error {
	for _, results := range r.sweeps {
		if err := results.Write(out); err != nil {
			return err
		}
	}
	if err := r.deltas.Write(out); err != nil {
		return err
	}
	return folder.WriteTable(out, MainTable, schema(), r.Checks)
}

func (c *Check) format(x float64) string {
	switch {
	case math.IsNaN(x):
		return printtable.Missing
	case c.unit == truth:
		return yesOrNo(x == 1)
	case c.unit == percent:
		return printtable.Percent(x / 100)
	case c.unit == dollars:
		return printtable.Dollars(x)
	case c.unit == perMile:
		return printtable.Cents(x)
	}
	return printtable.Number(x, 0)
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// Text lays the checks out for a terminal, and ends with those that disagree.
func (r *Result) Text() string {
	var text strings.Builder
	text.WriteString("The tables of A. Chandrasekaran, arXiv:2607.07343, beside ours\n" + sweep.Describe(r.request))
	fmt.Fprintf(&text, "The sweeps use %s seed pairs. The ceilings use the paper's one stream, in reference mode.\n", printtable.Count(r.sweepSeeds))
	for rest := r.Checks; len(rest) > 0; {
		var rows [][]string
		name := rest[0].Table
		for ; len(rest) > 0 && rest[0].Table == name; rest = rest[1:] {
			rows = append(rows, rest[0].terminalRow())
		}
		text.WriteString("\n" + printtable.Text([]string{"Table: " + name, "Paper", "Ours", "Agrees", "Rule", "Evidence"}, rows))
	}
	return text.String() + "\n" + rules + "\n" + r.verdict()
}

func (c *Check) terminalRow() []string {
	verdict, by := "NO", string(c.rule)
	if c.Agrees {
		verdict = "yes"
	}
	if c.rule == sampling {
		by += " ±" + c.format(c.Tolerance)
	}
	return []string{c.Item, c.format(c.Published), c.format(c.Ours), verdict, by, c.Evidence}
}

func (r *Result) verdict() string {
	failed := slices.DeleteFunc(slices.Clone(r.Checks), func(c Check) bool { return c.Agrees })
	text := fmt.Sprintf("%d of %d items agree.\n", len(r.Checks)-len(failed), len(r.Checks))
	if slices.ContainsFunc(failed, func(c Check) bool { return c.Table == calibrationTable }) {
		return text + "This network does not match the paper's appendix, so a disagreement says nothing against\n" +
			"the paper. --data published plays the paper's own.\n"
	}
	if !r.atPapersSetting() {
		return text + "The flags or the config depart from the paper's setting, so a disagreement says nothing\nagainst the paper.\n"
	}
	if len(failed) > 0 {
		text += "These do not:\n"
	}
	for _, c := range failed {
		text += fmt.Sprintf("  %s | %s (paper %s, ours %s)\n", c.Table, c.Item, c.format(c.Published), c.format(c.Ours))
	}
	return text
}

// Schemas describes the tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{schema().Describe()}
}
