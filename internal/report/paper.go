package report

import (
	"fmt"
	"strconv"

	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

const paperTable = "paper_check"

// addPaperCheck shows each of the paper's tables, ours beside the published figures.
func (b *builder) addPaperCheck() error {
	checks, err := b.Read(paperTable, "table item agrees unit? rule? evidence?", "published ours tolerance?")
	if err != nil || len(checks) == 0 {
		return err
	}
	overview, panels, disagreeing := newGrid("Table", "Items", "Agree", "Disagree"), []panel{}, 0
	for _, part := range groupByText(checks, "table") {
		g, failed := checkGrid(part.items)
		disagreeing += failed
		overview.Rows = append(overview.Rows, gridRow{
			[]string{part.key, fmt.Sprint(len(g.Rows)), fmt.Sprint(len(g.Rows) - failed), fmt.Sprint(failed)}, failed > 0,
		})
		panels = append(panels, panel{Heading: "Table: " + part.key, Tables: []*grid{b.table(g, "paper", part.key)}})
	}
	s := b.section("The paper", fmt.Sprintf("Our figures beside the published ones. Rows that disagree are shaded: %d of %d.", disagreeing, len(checks)))
	s.Panels = append([]panel{{Tables: []*grid{b.table(overview, "paper")}}}, panels...)
	return nil
}

func checkGrid(checks []record) (g *grid, failed int) {
	g = newGrid("Item", "Paper", "Ours", "Agrees", "Rule", "Tolerance", "Evidence")
	for _, c := range checks {
		agrees := results.IsTrue(c.Text("agrees"))
		if !agrees {
			failed++
		}
		amount := func(column string) string { return inUnit(c.Number(column), c.Text("unit")) }
		g.Rows = append(g.Rows, gridRow{
			[]string{c.Text("item"), amount("published"), amount("ours"), yesOrNo(agrees), c.Text("rule"), tolerance(c), c.Text("evidence")}, !agrees,
		})
	}
	return g.withoutBlankColumns(), failed
}

// tolerance is left out where the rule's name says it all.
func tolerance(check record) string {
	if check.Text("rule") != "sampling" {
		return ""
	}
	return "±" + inUnit(check.Number("tolerance"), check.Text("unit"))
}

func inUnit(x float64, unit string) string {
	switch {
	case !known(x):
		return printtable.Missing
	case unit == "truth":
		return yesOrNo(x == 1)
	case unit == "percent":
		return printtable.Percent(x / 100)
	case unit == "dollars":
		return printtable.Dollars(x)
	case unit == "dollars/mile":
		return printtable.Cents(x)
	case unit == "":
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return whole(x)
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
