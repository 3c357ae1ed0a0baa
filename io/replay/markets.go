package replay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/printtable"
)

// marketIndex finds markets by the other names that their places have.
type marketIndex struct {
	byFolded map[string]string   // so that "DALLAS" in a fleet is a log's "Dallas"
	byCity   map[string]string   // "Dallas, TX", by its key
	byTown   map[string][]string // the same, by the key of "Dallas"
	bare     map[string]string   // "Dallas", by its key
}

func newMarketIndex(network *engine.Network) *marketIndex {
	x := &marketIndex{map[string]string{}, map[string]string{}, map[string][]string{}, map[string]string{}}
	for i := range network.Markets() {
		x.add(network.MarketName(engine.Market(i)))
	}
	return x
}

func (x *marketIndex) named(name string) string { return x.byFolded[strings.ToLower(name)] }

func (x *marketIndex) add(name string) {
	if x.named(name) != "" {
		return
	}
	x.byFolded[strings.ToLower(name)] = name
	if city, ok := states.FindCity(name); !ok {
		x.bare[states.TownKey(name)] = cmp.Or(x.bare[states.TownKey(name)], name)
	} else if town := states.TownKey(city.Name); x.byCity[city.Key()] == "" {
		x.byCity[city.Key()], x.byTown[town] = name, append(x.byTown[town], name)
	}
}

// find returns the market that is a place or holds it, short of its whole state, or "".
func (x *marketIndex) find(written string) string {
	if name := cmp.Or(x.named(states.AsCity(written)), x.named(states.Market(written))); name != "" {
		return name
	}
	if zip, ok := states.ZIP(written); ok {
		return x.findZIP(zip)
	}
	if city, ok := states.FindCity(written); ok {
		name := cmp.Or(x.byCity[city.Key()], x.findZIP(city.ZIP))
		if name == "" && x.named(city.State.FIPS) == "" {
			return cmp.Or(x.named(states.AsCity(city.Name)), x.bare[states.TownKey(city.Name)])
		}
		return name
	}
	town := states.TownKey(written)
	if _, isState := states.Find(written); !isState && x.bare[town] == "" && len(x.byTown[town]) == 1 {
		return x.byTown[town][0]
	}
	return x.bare[town]
}

func (x *marketIndex) findZIP(digits string) string {
	if digits == "" {
		return ""
	}
	names := []string{digits, states.ZIPArea(digits), digits[:3]}
	if short := strings.TrimLeft(digits, "0"); len(short) > len("48") { // a shorter one is a state
		names = slices.Insert(names, 1, short)
	}
	for _, name := range names {
		if market := x.named(name); market != "" {
			return market
		}
	}
	return ""
}

// findMarkets gives each place its market, and widens the network by those that it lacks.
func (r *Replay) findMarkets(list []place, network *engine.Network) (err error) {
	if _, onMap := network.Place(0); onMap {
		return r.findOnMap(list, network)
	}
	var names []string
	names, r.asStates = marketNames(list, network)
	if r.fleet != nil {
		if err := r.fleet.checkHomes(list, names, network); err != nil {
			return err
		}
	}
	r.written = map[string]string{}
	for i, p := range slices.Backward(list) {
		if r.written[names[i]] = p.written; strings.EqualFold(names[i], states.Market(p.written)) {
			continue
		}
		r.written[names[i]] = states.Display(names[i])
		city, isCity := states.FindCity(p.written)
		market, _ := states.FindCity(names[i])
		r.renamed = r.renamed || !isCity || names[i] != city.State.FIPS && market.Key() != city.Key()
	}
	r.network, r.markets, err = widen(network, names)
	return err
}

// marketNames returns the market of each place, and the cities that stand for their
// states.
//
// Trucks serve only their own market, so a city is one only where they can be in it:
// if the lanes name it, or both files do. It also stays one among lanes that run
// between cities and do not touch its state.
func marketNames(list []place, network *engine.Network) (names, asStates []string) {
	index := newMarketIndex(network)
	lanesHaveCities := len(index.byCity) > 0
	cities := citiesOf(list)
	names = make([]string, len(list))
	own := map[string]string{} // the first spelling of each market that only the log has
	for i, p := range list {
		if !p.inTenders {
			continue
		}
		city, isCity := states.FindCity(p.written)
		switch names[i] = index.find(p.written); {
		case names[i] != "":
		case !isCity:
			name := states.Market(p.written)
			names[i] = cmp.Or(own[strings.ToLower(name)], name)
			own[strings.ToLower(name)] = names[i]
		case cities[city.Key()].inFleet && city.Name != "", lanesHaveCities && index.named(city.State.FIPS) == "":
			names[i] = cities[city.Key()].written
		default:
			names[i], asStates = city.State.FIPS, append(asStates, p.written)
		}
	}
	for _, name := range slices.Sorted(slices.Values(names)) {
		if name != "" {
			index.add(name)
		}
	}
	hasStates := slices.ContainsFunc(states.All(), func(s states.State) bool { return index.named(s.FIPS) != "" })
	for i, p := range list {
		if p.inTenders {
			continue
		}
		if names[i] = index.find(p.written); names[i] != "" {
			continue
		}
		name := states.Market(p.written)
		names[i] = cmp.Or(own[strings.ToLower(name)], name)
		own[strings.ToLower(name)] = names[i]
		if city, ok := states.FindCity(p.written); ok && hasStates {
			names[i], asStates = city.State.FIPS, append(asStates, p.written)
		}
	}
	return names, asStates
}

// citiesOf merges the spellings of each city. It keeps the least, whatever the order of the rows.
func citiesOf(list []place) map[string]place {
	cities := map[string]place{}
	for _, p := range list {
		if city, ok := states.FindCity(p.written); ok {
			other := cities[city.Key()]
			cities[city.Key()] = place{written: min(p.written, cmp.Or(other.written, p.written)), inFleet: p.inFleet || other.inFleet}
		}
	}
	return cities
}

// checkHomes refuses a fleet that no load can reach.
func (f *file) checkHomes(list []place, names []string, network *engine.Network) error {
	hasFreight := map[string]bool{}
	for i := range network.Markets() {
		hasFreight[network.MarketName(engine.Market(i))] = true
	}
	for i, p := range list {
		hasFreight[names[i]] = hasFreight[names[i]] || p.inTenders
	}
	homeOf := func(row int32) int { return int(f.values[home].at(row)) }
	lost := f.count(func(row int32) bool { return !hasFreight[names[homeOf(row)]] })
	if lost.count < f.rowCount {
		return nil
	}
	var markets []string
	for name, has := range hasFreight {
		if has {
			markets = append(markets, states.Display(name))
		}
	}
	slices.Sort(markets)
	const mostListed = 8
	return f.errorAt(lost.first, fmt.Errorf("no truck is in a market of the lanes or the tenders, so none could take a load; this one is in %q, and the markets are %s",
		list[homeOf(lost.first)].written, printtable.List(printtable.Quoted(markets), mostListed)))
}

// widen adds the markets that the network lacks, in sorted order, so that no result
// depends on which row named one first. It returns the engine's market for each name.
func widen(network *engine.Network, names []string) (*engine.Network, []engine.Market, error) {
	added := slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool {
		_, known := network.Market(name)
		return known
	})
	if len(added) > 0 {
		var err error
		if network, err = network.WithMarkets(added...); err != nil {
			return nil, nil, err
		}
	}
	byNumber := make([]engine.Market, len(names))
	for i, name := range names {
		byNumber[i], _ = network.Market(name)
	}
	return network, byNumber, nil
}
