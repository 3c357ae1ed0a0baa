package soa

import (
	"fmt"
	"slices"
	"sync/atomic"
)

// Config says how a fleet schedules.
type Config struct {
	Rules Rules
	// Exact keeps times as float64 and applies the plain rule to each truck.
	// Otherwise the times of all jobs must lie on ticks.
	Exact  bool
	Kernel Kernel
}

// shared is what a fleet shares with all its snapshots.
type shared struct {
	config Config
	empty  leaf          // nobody owns it, so it stays empty
	owners atomic.Uint64 // the last owner number given out
}

// market is a single leaf, or a tree once its trucks outgrow one.
type market struct {
	leaf
	tree     *node
	nextRank Ticks
}

// Fleet is the state of all trucks, F. It is not safe for concurrent use, but
// any number of goroutines may [Fleet.Borrow] from one that nobody else is using.
type Fleet struct {
	*shared
	markets    []market
	owner      uint64
	borrowed   bool
	leaves     arena[leaf]
	nodes      arena[*node]
	freeCounts []freeCount
	// directory is by truck id, and nil until Try needs it.
	directory map[int32]location

	// Buffers of BorrowSample and Trucks.
	records []record
	keys    []uint64
}

// NewFleet places trucks in markets 0 to markets-1. They join in the order given.
func NewFleet(markets int, trucks []Truck, config Config) (*Fleet, error) {
	kernel, err := config.Kernel.resolve()
	if err != nil {
		return nil, err
	}
	config.Kernel = kernel
	if markets < 0 || markets > MaxMarkets || len(trucks) > MaxTrucks {
		return nil, fmt.Errorf("%d trucks in %d markets: the limits are %d and %d", len(trucks), markets, MaxTrucks, MaxMarkets)
	}
	if config.Rules.Rewind && !config.Exact {
		return nil, fmt.Errorf("the rewind rule needs an exact fleet")
	}
	if config.Rules.legalHours() && config.Exact {
		return nil, fmt.Errorf("the legal hours of service need a fleet on ticks, not an exact one")
	}
	f := &Fleet{shared: &shared{config: config, empty: newLeaf(&config)}, markets: make([]market, markets)}
	f.shareAll()
	for m := range f.markets {
		f.markets[m].leaf = f.empty
	}
	for i, truck := range trucks {
		if err := truck.check(markets); err != nil {
			return nil, fmt.Errorf("truck %d: %w", i, err)
		}
		truck = config.Admit(truck)
		f.join(&truck)
	}
	return f, nil
}

// Count returns the number of trucks in a market, busy ones too.
func (f *Fleet) Count(m Market) int {
	if tree := f.markets[m].tree; tree != nil {
		return tree.count
	}
	return f.markets[m].n
}

// Trucks appends a market's trucks to buf, in the order they joined it.
func (f *Fleet) Trucks(m Market, buf []Truck) []Truck {
	start := len(buf)
	buf = slices.Grow(buf, f.Count(m))[:start+f.Count(m)]
	trucks, market := buf[start:], &f.markets[m]
	if market.tree == nil {
		var places [blockSize]uint8
		market.closedPlaces(&places)
		for slot, place := range places[:market.n] {
			market.read(slot, m, &trucks[place])
		}
		return buf
	}

	// Sorting numbers is several times quicker than sorting trucks. Each key is a
	// rank above the truck's place in the walk over the leaves.
	var keys []uint64
	if f.borrowed { // and so one goroutine's own
		keys = f.keys[:0]
	}
	keys = slices.Grow(keys, 2*len(trucks))
	market.eachLeaf(func(l leaf) {
		for _, rank := range l.rank[:l.n] {
			keys = append(keys, uint64(rank)<<32|uint64(len(keys)))
		}
	})
	slices.Sort(keys)
	places := keys[len(keys) : 2*len(keys)]
	for place, key := range keys {
		places[uint32(key)] = uint64(place)
	}
	market.eachLeaf(func(l leaf) {
		for slot, place := range places[:l.n] {
			l.read(slot, m, &trucks[place])
		}
		places = places[l.n:]
	})
	if f.borrowed {
		f.keys = keys
	}
	return buf
}

func (m *market) eachLeaf(visit func(leaf)) {
	if m.tree != nil {
		m.tree.eachLeaf(visit)
	} else {
		visit(m.leaf)
	}
}

// Apply moves the truck of an assignment. The assignment must come from
// [Fleet.Best], [Fleet.Try] or [Fleet.Candidates] on this fleet, or on one it is an
// unchanged copy of.
func (f *Fleet) Apply(a *Assignment) {
	m := &f.markets[a.Before.Market]
	if m.tree == nil {
		f.ownLeaf(&m.leaf).remove(a.slot)
	} else {
		m.tree = f.remove(m.tree, &a.at, a.slot)
		if m.tree.isLeaf() {
			m.leaf, m.tree = m.tree.leaf, nil
		}
	}
	f.adjustFreeCounts(&a.Before, -1)
	f.join(&a.After)
}

// join puts a truck at the back of its market.
func (f *Fleet) join(truck *Truck) {
	r := record{
		point: point{byFree: truck.Free.floor(), byDrive: driveLimit - truck.Drive.floor(), byDuty: dutyLimit - truck.Duty.floor()},
		id:    truck.ID, exact: exactState{truck.Free, truck.Drive, truck.Duty},
	}
	if f.config.Rules.FMCSA {
		r.legal = legalClocks{breakAfter - truck.SinceBreak.floor(), weekLimit - truck.Week.floor()}
	}
	f.adjustFreeCounts(truck, +1)
	f.enter(truck.Market, &r)
}

// enter ranks and stores a record. It leaves the freeCounts to its caller.
func (f *Fleet) enter(market Market, r *record) {
	m := &f.markets[market]
	if m.nextRank == maxRank {
		f.rebuild(market)
	}
	r.point[byRank] = m.nextRank
	m.nextRank++
	if f.directory != nil {
		f.directory[r.id] = location{market, r.point}
	}
	if m.tree == nil {
		if m.n < blockSize {
			f.ownLeaf(&m.leaf).add(r)
			return
		}
		m.leaf, m.tree = leaf{}, f.leafNode(m.leaf)
	}
	m.tree = f.insert(m.tree, r)
}

// rebuild gives a market storage of its own, and ranks that start from zero.
func (f *Fleet) rebuild(m Market) {
	trucks := f.Trucks(m, nil)
	f.markets[m] = market{leaf: f.empty}
	f.freeCounts = f.freeCounts[:0]
	for i := range trucks {
		f.join(&trucks[i])
	}
}
