package report

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"freightbid/internal/store/results"
)

// Limits that keep a trace's plots small, however long the trace is.
const (
	mostColumns  = 96
	mostEpisodes = 12 // of a scenario
)

// A tracedCell is one scenario and seed of a trace. Memory grows with its
// tenders and trucks, but not with the other seeds or with the decisions.
type tracedCell struct {
	scenario, seed string
	markets        []string
	marketIndex    map[string]int32
	truckIndex     map[string]int32
	trucks         []tracedTruck // at the start
	tenders        []tracedTender
	step           float64 // hours between the moments at which the fleet is counted
	columns        int
	episodes       []*episode
	omitted        bool // there were more than mostEpisodes
}

type tracedTruck struct {
	market int32
	free   float64
}

type tracedTender struct {
	hour                float64
	origin, destination int32
	idSum               uint32 // to check that a decision is about this tender
}

// An episode follows the fleet under one variant. Both tallies hold changes
// from one column to the next.
type episode struct {
	variant
	decided int
	free    []float64 // by truck
	present [][]int   // by market
	idle    [][]int
}

// column is that of the first count at or after an hour.
func (c *tracedCell) column(hour float64) int {
	if !known(hour) {
		return 0
	}
	return int(min(max(math.Ceil(hour/c.step), 0), float64(c.columns)))
}

func (c *tracedCell) market(name string) int32 {
	index, ok := c.marketIndex[name]
	if !ok {
		index = int32(len(c.markets))
		c.marketIndex[name], c.markets = index, append(c.markets, name)
	}
	return index
}

// A trace is the chosen cells, one for each scenario.
type trace struct {
	ctx   context.Context
	from  *source
	seed  string // empty for each scenario's first
	cells []*tracedCell
}

func readTrace(ctx context.Context, from *source, seed string) ([]*tracedCell, error) {
	t := &trace{ctx: ctx, from: from, seed: seed}
	if err := t.scan("fleet", true, readTruck, "truck_id state", "available_time"); err != nil {
		return nil, err
	}
	if err := t.scan("tenders", false, readTender, "load_id origin_state destination_state", "hour"); err != nil {
		return nil, err
	}
	for _, c := range t.cells {
		end := 1.0
		for _, tender := range c.tenders {
			end = max(end, math.Floor(tender.hour)+1)
		}
		c.step = math.Ceil(end / mostColumns)
		c.columns = int(math.Ceil(end / c.step))
	}
	return t.cells, t.scan("decisions", false, readDecision, "policy load_id outcome truck_id", results.VariantColumns+"truck_free_hour")
}

// scan streams a table and visits the rows of the chosen cells. Each variant, and each size of
// a scaling study, is a scenario of its own.
func (t *trace) scan(table string, choose bool, visit func(*tracedCell, record) error, texts, numbers string) error {
	err := t.from.Each(table, "scenario eval_seed trucks? "+texts, numbers, func(r record) error {
		variant := r.Variant
		if trucks := r.Text("trucks"); trucks != "" {
			variant = strings.TrimSuffix(trucks+" trucks, "+variant, ", ")
		}
		if cell := t.find(results.WithVariant(r.Text("scenario"), variant), r.Text("eval_seed"), choose); cell != nil {
			return cmp.Or(t.ctx.Err(), visit(cell, r))
		}
		return t.ctx.Err()
	})
	return cmp.Or(t.ctx.Err(), err)
}

// find returns nil for a cell that is not shown.
func (t *trace) find(scenario, seed string, choose bool) *tracedCell {
	i := slices.IndexFunc(t.cells, func(c *tracedCell) bool { return c.scenario == scenario })
	if i < 0 && choose && (t.seed == "" || t.seed == seed) {
		i = len(t.cells)
		t.cells = append(t.cells, &tracedCell{scenario: scenario, seed: seed, marketIndex: map[string]int32{}, truckIndex: map[string]int32{}})
	}
	if i < 0 || t.cells[i].seed != seed {
		return nil
	}
	return t.cells[i]
}

func readTruck(c *tracedCell, r record) error {
	c.truckIndex[r.Text("truck_id")] = int32(len(c.trucks))
	c.trucks = append(c.trucks, tracedTruck{c.market(r.Text("state")), r.Number("available_time")})
	return nil
}

func readTender(c *tracedCell, r record) error {
	c.tenders = append(c.tenders, tracedTender{
		r.Number("hour"), c.market(r.Text("origin_state")), c.market(r.Text("destination_state")), crc32.ChecksumIEEE([]byte(r.Text("load_id"))),
	})
	return nil
}

func readDecision(c *tracedCell, r record) error {
	e := c.episode(results.VariantOf(r))
	if e == nil {
		return nil
	}
	if e.decided == len(c.tenders) || c.tenders[e.decided].idSum != crc32.ChecksumIEEE([]byte(r.Text("load_id"))) {
		return fmt.Errorf("found the load_id %q, expected each policy's decisions in the order of the tenders table", r.Text("load_id"))
	}
	tender := c.tenders[e.decided]
	if e.decided++; r.Text("outcome") != "accept" {
		return nil
	}
	truck, ok := c.truckIndex[r.Text("truck_id")]
	if !ok {
		return fmt.Errorf("found the truck_id %q, expected a truck of the fleet table", r.Text("truck_id"))
	}
	e.present[tender.origin][c.column(tender.hour)]--
	e.present[tender.destination][c.column(tender.hour)]++
	e.idle[tender.origin][c.column(max(tender.hour, e.free[truck]))]--
	e.free[truck] = r.Number("truck_free_hour")
	e.idle[tender.destination][c.column(e.free[truck])]++
	return nil
}

// episode returns nil for a variant that is not shown.
func (c *tracedCell) episode(v variant) *episode {
	if i := slices.IndexFunc(c.episodes, func(e *episode) bool { return e.variant == v }); i >= 0 {
		return c.episodes[i]
	}
	if len(c.episodes) == mostEpisodes {
		c.omitted = true
		return nil
	}
	e := &episode{variant: v}
	for range c.markets {
		e.present, e.idle = append(e.present, make([]int, c.columns+1)), append(e.idle, make([]int, c.columns+1))
	}
	for _, truck := range c.trucks {
		e.free = append(e.free, truck.free)
		e.present[truck.market][0]++
		e.idle[truck.market][c.column(truck.free)]++
	}
	c.episodes = append(c.episodes, e)
	return e
}

// totals adds changes up into the count at each column.
func totals(changes []int) []int {
	counts, sum := make([]int, len(changes)-1), 0
	for i := range counts {
		sum += changes[i]
		counts[i] = sum
	}
	return counts
}
