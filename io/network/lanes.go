package network

import (
	"fmt"
	"math"
	"regexp"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

const (
	laneOrigin = iota
	laneDestination
	laneRate
	laneScarcity
	laneTons
	laneTonMiles
	laneMiles
	laneLoads
)

func laneColumns() []readtable.Column {
	columns := []readtable.Column{
		laneOrigin:      {Name: "origin_state", Aliases: []string{"origin"}},
		laneDestination: {Name: "destination_state", Aliases: []string{"destination"}},
		laneRate:        {Name: "rate_midpoint", Aliases: []string{"rate", "price"}},
		laneScarcity:    {Name: "scarcity_multiplier"},
		laneTons:        anyYear("faf_tons", "tons"),
		laneTonMiles:    anyYear("faf_tmiles", "tmiles"),
		laneMiles:       {Name: "miles", Aliases: []string{"distance_miles", "distance"}},
		laneLoads:       {Name: "loads", Aliases: []string{"load_count", "count", "volume"}},
	}
	for i := laneScarcity; i < len(columns); i++ {
		columns[i].Optional = true
	}
	return columns
}

type laneTable struct {
	lanes []engine.Lane
	input Input
	// hasMiles is set if the table gives each lane's length, and not FAF's ton-miles.
	hasMiles bool
	notes    []string
}

func readLanes(path string) (laneTable, error) {
	r, err := readtable.Open(path, laneColumns()...)
	if err != nil {
		return laneTable{}, err
	}
	defer r.Close()
	t := laneTable{hasMiles: !r.Has(laneTons) || !r.Has(laneTonMiles)}
	if err := t.checkHeader(r, path); err != nil {
		return laneTable{}, err
	}
	names := spellings{}
	free, firstFree := 0, 0 // lanes that pay nothing
	for r.Next() {
		lane := engine.Lane{
			Origin: names.first(r.Market(laneOrigin)), Destination: names.first(r.Market(laneDestination)),
			RateMidpoint: engine.Dollars(r.Float(laneRate)), Scarcity: r.FloatOr(laneScarcity, 1),
		}
		if t.hasMiles {
			lane.Tons, lane.TonMiles = flowOfLoads(r)
		} else {
			lane.Tons, lane.TonMiles = r.Float(laneTons), r.Float(laneTonMiles)
		}
		if err := lane.Validate(); err != nil {
			r.Failf("%w", err)
		}
		if lane.RateMidpoint == 0 && lane.Tons > 0 { // one without freight is never drawn
			if free++; free == 1 {
				firstFree = r.Row()
			}
		}
		if t.lanes = append(t.lanes, lane); len(t.lanes) > engine.MaxLanes {
			r.Failf("more than the limit of %d lanes", engine.MaxLanes)
		}
	}
	if free > 0 {
		t.notes = append(t.notes, fmt.Sprintf("%s has a rate of 0 in %s of its lanes. The first is %s.", path, printtable.Count(free), r.Places().Of(firstFree)))
	}
	t.input, err = finish(r, path, len(t.lanes))
	return t, err
}

var year = regexp.MustCompile(`\d{4}`)

func (t *laneTable) checkHeader(r *readtable.Reader, path string) error {
	const mostListed = 30
	unused := r.Unused()
	if !t.hasMiles {
		if a, b := year.FindString(r.Header(laneTons)), year.FindString(r.Header(laneTonMiles)); a != b && a != "" && b != "" {
			return fault.Inputf("%s: columns %s and %s are of different years, so their ratio is no distance", path, r.Header(laneTons), r.Header(laneTonMiles))
		}
		// FAF tables come with many columns of provenance, which need no note.
		if !r.Has(laneScarcity) {
			t.notes = append(t.notes, path+" has no scarcity_multiplier, so every lane has 1.")
		}
		return nil
	}
	if !r.Has(laneMiles) {
		others := ""
		if len(unused) > 0 {
			others = "; its other columns are " + printtable.List(printtable.Quoted(unused), mostListed)
		}
		return fault.Inputf("%s: the header lacks miles, or else both faf_tons_2024 and faf_tmiles_2024%s", path, others)
	}
	if !r.Has(laneLoads) && !r.Has(laneTons) {
		t.notes = append(t.notes, path+" has no column loads, so all lanes are drawn equally often.")
	}
	if r.Has(laneLoads) && r.Has(laneTons) {
		unused = append(unused, r.Header(laneTons))
	}
	if r.Has(laneTonMiles) {
		unused = append(unused, r.Header(laneTonMiles))
	}
	if len(unused) > 0 {
		t.notes = append(t.notes, fmt.Sprintf("%s has columns that are not used: %s.", path, printtable.List(printtable.Quoted(unused), mostListed)))
	}
	return nil
}

// flowOfLoads puts a row's miles and loads in the engine's terms, where a lane's
// weight is its tons and its length 1000 × ton-miles / tons.
func flowOfLoads(r *readtable.Reader) (tons, tonMiles float64) {
	const mostMiles, mostLoads = 100_000, 1e12
	miles := r.Float(laneMiles)
	if miles <= 0 || miles > mostMiles {
		r.Reject(laneMiles, "more than 0 miles and at most 100,000")
	}
	tons = 1
	for _, column := range []int{laneLoads, laneTons} {
		if !r.Has(column) {
			continue
		}
		if tons = r.Float(column); tons < 0 || tons > mostLoads {
			r.Reject(column, "a number from 0 to 10¹²")
		}
		break
	}
	// With no tons at all, the lane would lose its length.
	const leastWeight = 0x1p-20
	tons = max(tons, leastWeight)
	tonMiles = tons * miles / 1000
	// A neighbouring float often gives the miles back exactly where this one does not.
	for _, near := range []float64{tonMiles, math.Nextafter(tonMiles, 0), math.Nextafter(tonMiles, math.Inf(1))} {
		if (engine.Lane{Tons: tons, TonMiles: near}).Distance() == engine.Miles(miles) {
			return tons, near
		}
	}
	return tons, tonMiles
}

// netOutbound is each market's weight of lanes out less that of lanes in.
func netOutbound(lanes []engine.Lane) map[string]float64 {
	net := map[string]float64{}
	for _, lane := range lanes {
		if lane.Origin != lane.Destination {
			net[lane.Origin] += lane.Tons
			net[lane.Destination] -= lane.Tons
		}
	}
	return net
}
