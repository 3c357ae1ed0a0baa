package report

import (
	"cmp"
	"fmt"
	"slices"

	"freightbid/internal/chart"
	"freightbid/internal/fault"
	"freightbid/internal/states"
)

// addFleet shows, from a trace, where the trucks are and how many are at work.
func (b *builder) addFleet() error {
	seed := b.options.TraceSeed
	var cells []*tracedCell
	if b.has("fleet") && b.has("tenders") && b.has("decisions") {
		var err error
		if cells, err = readTrace(b.ctx, b.source, seed); err != nil {
			return err
		}
	}
	if len(cells) == 0 && seed != "" {
		return fault.Inputf("%s has no trace of seed %s; fbb run --trace makes one", b.dir, seed)
	}
	s := b.section("Fleet", "Trucks by market and hour, on one seed of each scenario. A truck counts toward a load's destination "+
		"from the moment the load is accepted, and is busy until it has delivered.")
	for i, c := range cells {
		p := b.fleetPanel(c)
		p.Folded = i > 0
		s.add(p)
	}
	return nil
}

func (b *builder) fleetPanel(c *tracedCell) panel {
	scenario := b.scenarioKey(c.scenario)
	p := panel{Heading: fmt.Sprintf("%s, seed %s: %s", scenario, c.seed, counted(len(c.trucks), "truck"))}
	if c.omitted {
		p.Note = fmt.Sprintf("Only the first %d policies are shown.", mostEpisodes)
	}
	var variants []variant
	for _, e := range c.episodes {
		variants = append(variants, e.variant)
	}
	names, hours := namerOf(variants), chart.Axis{Label: "Hour", Whole: true}
	busy := chart.Lines{X: hours, Y: chart.Axis{Label: "Share of trucks", Unit: chart.Share, Zero: true}}
	rows, rowNames, most := c.marketRows()
	for _, e := range c.episodes {
		if e.policy == rejectAll && len(c.episodes) > 1 {
			continue
		}
		series := chart.Series{Name: names.name(e.variant)}
		for i, n := range totals(e.busy) {
			series.Points = append(series.Points, chart.Point{X: float64(i) * c.step, Y: float64(n) / float64(len(c.trucks))})
		}
		busy.Series = append(busy.Series, series)
		heat := chart.Heat{X: hours, Step: c.step, Names: rowNames, Counts: e.counts(rows, len(rowNames)), Most: most}
		p.Figures = append(p.Figures, b.figure(heat, "Trucks: "+series.Name, "fleet", scenario, series.Name))
	}
	p.Figures = slices.Insert(p.Figures, 0, b.figure(busy, "Busy trucks: "+scenario, "busy", scenario))
	return p
}

// marketRows gives each market a row of the plots, the fullest first and the
// emptiest together in the last. most is the largest count in one market.
func (c *tracedCell) marketRows() (rows []int, names []string, most int) {
	const shown = 13
	order, peaks := make([]int, len(c.markets)), make([]int, len(c.markets))
	for m := range order {
		order[m] = m
		for _, e := range c.episodes {
			peaks[m] = max(peaks[m], slices.Max(totals(e.present[m])))
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(peaks[b]-peaks[a], cmp.Compare(c.markets[a], c.markets[b])) })
	rows = make([]int, len(order))
	for rank, m := range order {
		if rows[m] = min(rank, shown-1); rank >= shown {
			names[shown-1] = fmt.Sprintf("%d others", rank-shown+2)
		} else if state, ok := states.Find(c.markets[m]); ok {
			names = append(names, state.Name)
		} else {
			names = append(names, c.markets[m])
		}
		most = max(most, peaks[m])
	}
	return rows, names, most
}

// counts returns the trucks in each row's markets, column by column.
func (e *episode) counts(rowOf []int, rows int) [][]int {
	counts := make([][]int, rows)
	for m, changes := range e.present {
		if counts[rowOf[m]] == nil {
			counts[rowOf[m]] = make([]int, len(changes)-1)
		}
		for i, n := range totals(changes) {
			counts[rowOf[m]][i] += n
		}
	}
	return counts
}
