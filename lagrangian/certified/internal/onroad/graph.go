package onroad

import (
	"cmp"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

const (
	rest       = soa.Ticks(soa.Rest * soa.TicksPerHour)
	restart    = soa.Ticks(soa.Restart * soa.TicksPerHour)
	driveLimit = soa.Ticks(soa.DriveLimit * soa.TicksPerHour)
)

// Grid is how finely a graph tells times apart. All rounding is in the truck's favour.
type Grid struct {
	Loading soa.Hours // between the starts that a pickup window is cut into
	Free    soa.Hours // between the hours at which a truck stands empty; below two
}

// A node is a truck that stands empty, or one that has come to a pickup by a deadline.
// Every arc and move leads to a greater one.
type node uint64

const (
	atPickup  node = 1 << 16
	timeShift      = 17
	timeZero       = 2 * restart // before any truck is free
)

func nodeOf(kind node, place soa.Market, time soa.Ticks) node {
	return node(time+timeZero)<<timeShift | kind | node(place)
}

func (n node) place() soa.Market { return soa.Market(n) }
func (n node) time() soa.Ticks   { return soa.Ticks(n>>timeShift) - timeZero }

// arc serves a tender, and leaves the truck standing at its destination.
type arc struct {
	to, tender int32
	restarts   bool // on the way
}

// nowhere is in place of a node's number.
const nowhere = -1

// Graph numbers its nodes in order. The empty moves of a standing truck are too many to
// keep; see [Solver].
type Graph struct {
	*Problem
	Grid
	nodes  []node
	first  []int32 // by node, into arcs
	arcs   []arc
	next   []int32 // by node at a pickup: the next deadline at that place
	starts []int32 // by truck
}

// mostArcs keeps a graph and its values within about 6 GB.
const mostArcs = 12_000_000

// Build makes the graph of a problem.
func Build(p *Problem, grid Grid) (*Graph, error) {
	type draft struct {
		from, to node
		arc
	}
	g := &Graph{Problem: p, Grid: grid}
	var drafts []draft
	for j := range p.Tenders {
		g.eachWay(&p.Tenders[j], func(from, to node, restarts bool) {
			drafts, g.nodes = append(drafts, draft{from, to, arc{tender: int32(j), restarts: restarts}}), append(g.nodes, from, to)
		})
		if len(drafts) > mostArcs {
			return nil, fault.Inputf("the ceiling's graph passes its limit of %d arcs at tender %d of %d; use fewer tenders, or narrower pickup windows", mostArcs, j, len(p.Tenders))
		}
	}
	for _, t := range p.Trucks {
		g.nodes = append(g.nodes, g.standing(t.Market, t.Free.Ticks()))
	}
	slices.Sort(g.nodes)
	g.nodes = slices.Clone(slices.Compact(g.nodes))
	for _, t := range p.Trucks {
		g.starts = append(g.starts, g.number(g.standing(t.Market, t.Free.Ticks())))
	}

	slices.SortStableFunc(drafts, func(a, b draft) int { return cmp.Compare(a.from, b.from) })
	g.next = slices.Repeat([]int32{nowhere}, len(g.nodes))
	latest := slices.Repeat([]int32{nowhere}, p.network.Markets())
	for i, n := range g.nodes {
		g.first = append(g.first, int32(len(g.arcs)))
		for ; len(drafts) > 0 && drafts[0].from == n; drafts = drafts[1:] {
			drafts[0].arc.to = g.number(drafts[0].to)
			g.arcs = append(g.arcs, drafts[0].arc)
		}
		if n&atPickup != 0 {
			if before := latest[n.place()]; before != nowhere {
				g.next[before] = int32(i)
			}
			latest[n.place()] = int32(i)
		}
	}
	g.first = append(g.first, int32(len(g.arcs)))
	return g, nil
}

func (g *Graph) number(n node) int32 {
	i, _ := slices.BinarySearch(g.nodes, n)
	return int32(i)
}

func (g *Graph) standing(place soa.Market, free soa.Ticks) node {
	free = max(free, -restart)
	return nodeOf(0, place, free-(free+timeZero)%g.Free.Ticks())
}

// reached goes down a place's pickups to the first deadline that an arrival meets.
func (g *Graph) reached(from int32, arrival soa.Ticks) int32 {
	for from != nowhere && g.nodes[from].time() < arrival {
		from = g.next[from]
	}
	return from
}

// eachWay visits the ways to serve a tender. The driver is rested when loading starts, and
// then rests only as often as the 11 hours demand.
func (g *Graph) eachWay(t *engine.Tender, visit func(from, to node, restarts bool)) {
	const mostStarts = 12 // unless the tender is too short for that
	haul, rests := (t.Loading + t.Linehaul).Ticks(), soa.Ticks(0)
	if !g.Rules.NoHOS {
		rests = max(t.Linehaul.Ticks()-1, 0) / driveLimit
	}
	haul += rests * rest
	opens, closes := max(t.PickupEarliest, t.Hour).Ticks(), min(t.PickupLatest.Ticks(), t.DeliveryLatest.Ticks()-haul)
	// A step is shorter than the tender, so that no arc leads back in time.
	step := min(max(g.Loading.Ticks(), (closes-opens)/mostStarts), haul+(t.Unloading-g.Free).Ticks())
	for start := opens; start < closes || start == opens && opens == closes; start += step {
		from := nodeOf(atPickup, t.Origin, min(start+step, closes))
		unloaded := func(arrival soa.Ticks) node {
			return g.standing(t.Destination, max(arrival, t.DeliveryEarliest.Ticks())+t.Unloading.Ticks())
		}
		visit(from, unloaded(start+haul), false)
		if arrival := start + haul + restart - min(rests, 1)*rest; !g.Rules.NoHOS && arrival <= t.DeliveryLatest.Ticks() {
			visit(from, unloaded(arrival), true)
		}
	}
}
