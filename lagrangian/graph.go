package lagrangian

import (
	"context"
	"math"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// graph holds every move open to a lone truck whose state is rounded down after
// each load. It does not depend on the prices, so it is built once.
//
// A node is a rounded state. A truck stays at its node while it lets tenders
// pass, so only accepting needs an edge.
type graph struct {
	terminal []engine.Dollars // by node, ω V of its market
	offers   []offer          // by tender
	arrivals []arrival        // in the order of their tenders
	starts   []start

	fleetCost engine.Dollars
}

// offer is one tender's part of the graph.
type offer struct {
	profit  engine.Dollars
	idled   []idling // just before it
	sources []int32  // the nodes that can serve it, grouped by arrival
	first   int32    // its first arrival
	end     int32    // one past its last
}

// arrival is a node that serving a tender can lead to.
type arrival struct {
	tender, node int32
	end          int32 // one past its last source
}

// idling merges a node whose free hour has passed into the one for all idle
// trucks with its clocks: from then on they schedule alike.
type idling struct{ from, into int32 }

// start is one sub-problem: the trucks that begin at the same node.
type start struct {
	node   int32
	trucks int
}

// size counts the parts of a graph.
type size struct{ tenders, nodes, targets, edges int }

// bytes estimates the memory that building and solving the graph takes.
func (s size) bytes() int64 {
	return 150*int64(s.tenders) + 120*int64(s.nodes) + 40*int64(s.targets) + 4*int64(s.edges)
}

const (
	maxGraphBytes = 1 << 30

	stepsPerHour = 4  // the grid of free hours
	idle         = -1 // the step of a truck whose free hour has passed
)

// state is a truck on the grid.
type state struct {
	step        int32
	market      soa.Market
	drive, duty uint8
}

func (s state) truck() soa.Truck {
	return soa.Truck{Market: s.market, Free: soa.Hours(s.step) / stepsPerHour, Drive: soa.Hours(s.drive), Duty: soa.Hours(s.duty)}
}

// builder adds the tenders to a graph in order, following the states that some
// truck can be in by then.
type builder struct {
	graph
	size
	model *engine.Model
	rules soa.Rules

	states  []state // by node
	nodeOf  map[state]int32
	present [][]int32 // by market, its nodes
	reached []int32   // by node, its latest arrival

	moves []move // of the current tender
}

type move struct{ source, arrival int32 }

// newGraph takes time and memory in proportion to tenders × states at an origin.
func newGraph(ctx context.Context, instance engine.Instance, maxBytes int64) (*graph, error) {
	model, trucks := instance.Model(), instance.Trucks()
	if _, err := model.NewFleet(trucks); err != nil {
		return nil, fault.Inputf("starting fleet: %w", err)
	}
	b := builder{model: model, rules: model.Rules(), nodeOf: map[state]int32{}, present: make([][]int32, model.Network().Markets())}
	b.fleetCost = model.FleetCost(len(trucks))
	for _, truck := range trucks {
		node := b.node(b.round(truck))
		if int(node) == len(b.starts) {
			b.starts = append(b.starts, start{node: node})
		}
		b.starts[node].trucks++
	}
	for stream, t := instance.Tenders(), (engine.Tender{}); stream.Next(&t); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.add(&t)
		if b.bytes() > maxBytes {
			return nil, fault.Inputf("the instance is too large for the Lagrangian bound: its graph passes the limit of %d MB after %d tenders; use fewer tenders or a smaller scale",
				maxBytes>>20, b.tenders)
		}
	}
	g := b.graph // lets go of the builder
	return &g, nil
}

// round puts a truck on the grid.
func (b *builder) round(t soa.Truck) state {
	if b.rules.NoWindows {
		// Any truck can serve any tender of its market, however late or tired.
		return state{step: idle, market: t.Market}
	}
	return state{step: int32(math.Floor(float64(t.Free * stepsPerHour))), market: t.Market, drive: uint8(t.Drive), duty: uint8(t.Duty)}
}

// node returns a state's node, adding it if it is new.
func (b *builder) node(s state) int32 {
	node, ok := b.nodeOf[s]
	if !ok {
		node = int32(len(b.states))
		b.nodeOf[s] = node
		b.states = append(b.states, s)
		b.reached = append(b.reached, -1)
		b.terminal = append(b.terminal, b.model.TerminalValue(s.market))
		b.present[s.market] = append(b.present[s.market], node)
		b.nodes++
	}
	return node
}

func (b *builder) add(t *engine.Tender) {
	o := offer{profit: t.Profit, idled: b.mergeIdle(t.Origin, t.Hour), first: int32(len(b.arrivals))}
	b.moves = b.moves[:0]
	for _, source := range b.present[t.Origin] {
		truck := b.states[source].truck()
		if !b.rules.NoWindows && truck.Free > t.PickupLatest {
			continue
		}
		trip := b.rules.Schedule(truck, &t.Job)
		if trip.Outcome != soa.Served {
			continue
		}
		node := b.node(b.round(trip.Truck))
		if b.reached[node] < o.first {
			b.reached[node] = int32(len(b.arrivals))
			b.arrivals = append(b.arrivals, arrival{tender: int32(len(b.offers)), node: node})
		}
		b.moves = append(b.moves, move{source, b.reached[node]})
	}
	o.end = int32(len(b.arrivals))
	o.sources = b.groupMoves(o.first)
	b.offers = append(b.offers, o)
	b.tenders, b.targets, b.edges = len(b.offers), len(b.arrivals), b.edges+len(o.sources)
}

// mergeIdle retires a market's nodes that are free by the given hour. Where idling
// rests a driver, it waits until they are rested.
func (b *builder) mergeIdle(market soa.Market, hour soa.Hours) []idling {
	if b.rules.FMCSA {
		hour -= soa.Rest
	}
	var idled []idling
	kept := b.present[market][:0]
	for _, node := range b.present[market] {
		if s := b.states[node]; s.step == idle || s.truck().Free > hour {
			kept = append(kept, node)
		} else {
			idled = append(idled, idling{from: node})
		}
	}
	b.present[market] = kept
	for i := range idled {
		s := b.states[idled[i].from]
		delete(b.nodeOf, s)
		if s.step = idle; b.rules.FMCSA {
			s.drive, s.duty = 0, 0
		}
		idled[i].into = b.node(s)
	}
	return idled
}

// groupMoves sorts the moves' sources by arrival, by counting.
func (b *builder) groupMoves(first int32) []int32 {
	arrivals := b.arrivals
	for _, m := range b.moves {
		arrivals[m.arrival].end++
	}
	var begin int32
	for i := int(first); i < len(arrivals); i++ {
		arrivals[i].end, begin = begin, begin+arrivals[i].end
	}
	sources := make([]int32, len(b.moves))
	for _, m := range b.moves {
		sources[arrivals[m.arrival].end] = m.source
		arrivals[m.arrival].end++
	}
	return sources
}
