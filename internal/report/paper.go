package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const paperTable = "paper_check"

// addPaperCheck shows each of the paper's tables, ours beside the published figures.
func (b *builder) addPaperCheck() error {
	if !b.has(paperTable) {
		return nil
	}
	if _, err := b.read(paperTable, wanted{text: "table item published ours agrees"}); err != nil {
		return err
	}
	all, _, err := readGrid(b.paths[paperTable], math.MaxInt)
	if err != nil {
		return err
	}
	table, verdict := slices.Index(all.Header, "table"), slices.Index(all.Header, "agrees")
	overview := newGrid("Table", "Items", "Agree", "Disagree")
	var panels []panel
	disagreeing := 0
	for _, part := range groupBy(all.Rows, func(r gridRow) string { return r.Cells[table] }) {
		g, counts := newGrid(slices.Delete(slices.Clone(all.Header), table, table+1)...), map[string]int{}
		for _, row := range part.items {
			word := map[string]string{"true": "yes", "false": "no"}[strings.ToLower(row.Cells[verdict])]
			counts[word]++
			row.Cells[verdict] = word
			g.Rows = append(g.Rows, gridRow{slices.Delete(row.Cells, table, table+1), word == "no"})
		}
		disagreeing += counts["no"]
		overview.Rows = append(overview.Rows, gridRow{
			[]string{part.key, fmt.Sprint(len(g.Rows)), fmt.Sprint(counts["yes"]), fmt.Sprint(counts["no"])}, counts["no"] > 0,
		})
		panels = append(panels, panel{Heading: part.key, Tables: []*grid{b.table(g.withoutBlankColumns(), "paper", part.key)}})
	}
	s := b.section("The paper", fmt.Sprintf("Our figures beside the published ones. Rows that disagree are shaded: %d of %d.", disagreeing, len(all.Rows)))
	s.Panels = append([]panel{{Tables: []*grid{b.table(overview, "paper")}}}, panels...)
	return nil
}
