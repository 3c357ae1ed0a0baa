package report

import (
	"cmp"
	"fmt"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/internal/report/chart"
	"freightbid/internal/tabular/printtable"
)

// addFleet shows, from a trace, where the trucks are and how many are at work.
func (b *builder) addFleet() error {
	seed := b.options.TraceSeed
	var cells []*tracedCell
	if b.has(servedTable) { // the maps show such a fleet
		return nil
	}
	if b.has("fleet") && b.has("tenders") && b.has("decisions") {
		var err error
		if cells, err = readTrace(b.ctx, b.source, seed); err != nil {
			return err
		}
	}
	if len(cells) == 0 && seed != "" {
		return fault.Inputf("%s has no trace of seed %s; fbb run --trace makes one", b.Dir, seed)
	}
	s := b.section("Fleet", "Trucks by market and hour, on one seed of each scenario. A truck joins a load's destination "+
		"as the load is accepted, and is idle there once it has delivered.")
	for i, c := range cells {
		idle, all := b.fleetPanels(c)
		idle.Folded, all.Folded = i > 0, true
		s.Panels = append(s.Panels, idle, all)
	}
	return nil
}

func (b *builder) fleetPanels(c *tracedCell) (idle, all panel) {
	scenario := b.ScenarioKey(c.scenario)
	heading := fmt.Sprintf("%s, seed %s: %s", scenario, c.seed, printtable.Counted(len(c.trucks), "truck"))
	idle.Heading, all.Heading = heading+", where they stand idle", heading+", idle or not"
	if c.omitted {
		idle.Note = fmt.Sprintf("Only the first %d policies are read, and reject_all is not drawn.", mostEpisodes)
	}
	var variants []variant
	for _, e := range c.episodes {
		variants = append(variants, e.variant)
	}
	names, hours := namerOf(variants), chart.Axis{Label: "Hour", Whole: true}
	busy := chart.Lines{X: hours, Y: chart.Axis{Label: "Share of trucks", Unit: chart.Share, Zero: true}}
	rows, rowNames, most := c.marketRows()
	heat := func(changes [][]int) chart.Heat {
		return chart.Heat{X: hours, Step: c.step, Names: rowNames, Counts: counts(changes, rows, len(rowNames)), Most: most}
	}
	for _, e := range c.episodes {
		if e.Policy == rejectAll && len(c.episodes) > 1 {
			continue
		}
		name := names.name(e.variant)
		busy.Series = append(busy.Series, chart.Series{Name: name, Points: c.busyShares(e)})
		idle.Figures = append(idle.Figures, b.figure(heat(e.idle), "Idle trucks: "+name, "idle", scenario, name))
		all.Figures = append(all.Figures, b.figure(heat(e.present), "All trucks: "+name, "fleet", scenario, name))
	}
	idle.Figures = slices.Insert(idle.Figures, 0, b.figure(busy, "Busy trucks: "+scenario, "busy", scenario))
	return idle, all
}

func (c *tracedCell) busyShares(e *episode) (points []chart.Point) {
	for i, idle := range counts(e.idle, make([]int, len(c.markets)), 1)[0] {
		points = append(points, chart.Point{X: float64(i) * c.step, Y: 1 - float64(idle)/float64(len(c.trucks))})
	}
	return points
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
		if rows[m] = min(rank, shown-1); peaks[m] == 0 && rank > 0 {
			rows[m] = 0 // no truck ever came, so it adds nothing
		} else if rank >= shown {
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

// counts adds the markets' changes up into the trucks in each row and column.
func counts(byMarket [][]int, rowOf []int, rows int) [][]int {
	sums := make([][]int, rows)
	for m, changes := range byMarket {
		if sums[rowOf[m]] == nil {
			sums[rowOf[m]] = make([]int, len(changes)-1)
		}
		for i, n := range totals(changes) {
			sums[rowOf[m]][i] += n
		}
	}
	return sums
}
