package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
)

const servedTable = "served_loads"

// A drive is a served load, between the places of a trace.
type drive struct {
	truck                     string
	from, origin, destination chart.Town
	start                     float64
}

// roadEpisode is the loads of one cell under one variant.
type roadEpisode struct {
	variant
	drives []drive
}

// addMaps draws, from a trace of the road model, where the trucks drove.
func (b *builder) addMaps() error {
	if !b.has(servedTable) {
		return nil
	}
	cells, episodes, err := b.readDrives()
	if err != nil {
		return err
	} else if len(cells) == 0 && b.options.TraceSeed != "" {
		return fault.Inputf("%s has no trace of seed %s; fbb run --trace makes one", b.Dir, b.options.TraceSeed)
	}
	s := b.mapSection()
	for _, c := range cells {
		var variants []variant
		for _, e := range episodes[c] {
			variants = append(variants, e.variant)
		}
		for _, e := range slices.Backward(episodes[c]) {
			scenario, name := b.ScenarioKey(c.scenario), namerOf(variants).name(e.variant)
			s.add(panel{Heading: fmt.Sprintf("%s, seed %s: %s", scenario, c.seed, name), Folded: len(s.Panels) > 0, Figures: b.mapFigures(e, scenario, name)})
		}
	}
	return nil
}

func (b *builder) mapSection() *section {
	return b.section("On the map", "The busiest flows between parts of the country, and one week of a few trucks, whose empty moves are dashed. "+
		"A line ends in a dot, and is thicker for more trips. Coordinates are from GeoNames (CC BY 4.0), and outlines from the US Census Bureau.")
}

func (b *builder) readTowns() (map[string]chart.Town, error) {
	towns := map[string]chart.Town{}
	return towns, b.Each("places", "place label", "latitude longitude", func(r record) error {
		town := chart.Town{Location: chart.Location{Latitude: r.Number("latitude"), Longitude: r.Number("longitude")}, Name: r.Text("label")}
		if name := r.Text("place"); strings.HasPrefix(name, "ZIP ") && len(name) == len("ZIP 752") {
			town.Name = "" // the busiest areas are rural ones, whose towns tell a reader nothing
		}
		towns[r.Text("place")] = town
		return nil
	})
}

const driveColumns = "truck_id from_state origin_state destination_state"

func driveOf(r record, towns map[string]chart.Town) drive {
	return drive{r.Text("truck_id"), towns[r.Text("from_state")], towns[r.Text("origin_state")], towns[r.Text("destination_state")], r.Number("start_hour")}
}

func (b *builder) mapFigures(e *roadEpisode, words ...string) []figure {
	loaded, empty := e.flowMaps()
	named := func(kind string) []string { return append([]string{kind}, words...) }
	return []figure{
		b.figure(loaded, "Loaded flows", named("loaded")...), b.figure(empty, "Empty flows", named("empty")...),
		b.figure(e.weekMap(loaded.Frame), "A week of some trucks", named("weeks")...),
	}
}

func (b *builder) readDrives() ([]*tracedCell, map[*tracedCell][]*roadEpisode, error) {
	const mostMapped, mostDrives = 4, 500_000 // episodes of a scenario, and loads of an episode
	towns, err := b.readTowns()
	if err != nil || len(towns) == 0 {
		return nil, nil, err
	}
	t, episodes := &trace{ctx: b.ctx, from: b.source, seed: b.options.TraceSeed}, map[*tracedCell][]*roadEpisode{}
	err = t.scan(servedTable, true, func(c *tracedCell, r record) error {
		v := results.VariantOf(r)
		i := slices.IndexFunc(episodes[c], func(e *roadEpisode) bool { return e.variant == v })
		if i < 0 && len(episodes[c]) < mostMapped {
			i, episodes[c] = len(episodes[c]), append(episodes[c], &roadEpisode{variant: v})
		}
		if i >= 0 && len(episodes[c][i].drives) < mostDrives {
			episodes[c][i].drives = append(episodes[c][i].drives, driveOf(r, towns))
		}
		return nil
	}, "policy "+driveColumns, results.VariantColumns+"start_hour")
	return t.cells, episodes, err
}

// mostFirst returns the keys of some counts, from the greatest.
func mostFirst[K comparable](counts map[K]int) []K {
	return slices.SortedFunc(maps.Keys(counts), func(a, b K) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)))
	})
}

// flowMaps gathers the ends of each move at the busiest place in their square of a grid.
func (e *roadEpisode) flowMaps() (loaded, empty chart.Map) {
	const squares, mostFlows = 22, 160 // across the map; drawn
	visits := map[chart.Town]int{}
	for _, d := range e.drives {
		visits[d.origin]++
		visits[d.destination]++
		visits[d.from] += 0
	}
	var frame []chart.Location
	towns, span := mostFirst(visits), 0.01
	for _, town := range towns {
		frame = append(frame, town.Location)
		span = max(span, math.Abs(town.Longitude-towns[0].Longitude), math.Abs(town.Latitude-towns[0].Latitude))
	}
	hubOf, hubs, hubVisits := map[chart.Town]chart.Town{}, map[[2]float64]chart.Town{}, map[chart.Town]int{}
	for _, town := range towns {
		square := [2]float64{math.Floor(town.Latitude * squares / span / 1.2), math.Floor(town.Longitude * squares / span / 1.5)}
		hubs[square] = cmp.Or(hubs[square], town)
		hubOf[town] = hubs[square]
		hubVisits[hubs[square]] += visits[town]
	}
	flows := func(name string, color int, ends func(drive) [2]chart.Town) chart.Map {
		trips := map[[2]chart.Town]int{}
		for _, d := range e.drives {
			if from, to := hubOf[ends(d)[0]], hubOf[ends(d)[1]]; from != to {
				trips[[2]chart.Town{from, to}]++
			}
		}
		layer, order := chart.Layer{Name: "none between the parts of the map", Color: color}, mostFirst(trips)
		for _, pair := range order[:min(len(order), mostFlows)] {
			layer.Name = fmt.Sprintf("%s, up to %d on a line", name, trips[order[0]])
			layer.Moves = append(layer.Moves, chart.Move{From: pair[0].Location, To: pair[1].Location, Weight: float64(trips[pair]) / float64(trips[order[0]])})
		}
		return chart.Map{Frame: frame, Layers: []chart.Layer{layer}, Towns: mostFirst(hubVisits)}
	}
	return flows("loads", 0, func(d drive) [2]chart.Town { return [2]chart.Town{d.origin, d.destination} }),
		flows("empty moves", 4, func(d drive) [2]chart.Town { return [2]chart.Town{d.from, d.origin} })
}

// weekMap follows trucks from the busiest to the quietest, over the middle week of the episode.
func (e *roadEpisode) weekMap(frame []chart.Location) chart.Map {
	const shown, week = 5, 7 * hoursADay
	byStart := slices.SortedStableFunc(slices.Values(e.drives), func(a, b drive) int { return cmp.Compare(a.start, b.start) })
	middle := byStart[len(byStart)/2].start
	byStart = slices.DeleteFunc(byStart, func(d drive) bool { return math.Abs(d.start-middle) > week/2 })
	trucks := groupBy(byStart, func(d drive) string { return d.truck })
	slices.SortStableFunc(trucks, func(a, b group[drive]) int { return len(b.items) - len(a.items) })
	m := chart.Map{Frame: frame}
	for i := range min(shown, len(trucks)) {
		truck := trucks[i*len(trucks)/min(shown, len(trucks))]
		layer := chart.Layer{Name: truck.key, Color: i}
		for _, d := range truck.items {
			layer.Moves = append(layer.Moves,
				chart.Move{From: d.from.Location, To: d.origin.Location, Weight: 0.3, Dashed: true}, chart.Move{From: d.origin.Location, To: d.destination.Location, Weight: 0.45})
		}
		m.Layers, m.Towns = append(m.Layers, layer), append(m.Towns, truck.items[0].from)
	}
	return m
}
