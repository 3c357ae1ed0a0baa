package exactdp

import (
	"context"
	"slices"

	"freightbid/soa"
)

// maxMoves bounds the memory of the route trees, at about 300 MB.
const maxMoves = 2_000_000

// A routeTree is all that one truck could still do if it had the tenders to
// itself: the next tender that it can serve, when it would be done, and its
// route trees after taking or passing that tender. Nothing is rounded. Equal
// route trees are stored once, so trucks with the same one behave alike from here
// on whatever their clocks say, and the assignment rule can tell them apart only
// by their joining order.
type routeTree struct {
	tender        int32
	taken, passed int32 // indices of route trees
	done          soa.Hours
}

// emptyTree is the route tree of a truck that can serve nothing more.
const emptyTree = 0

// routeTrees lists a component's route trees by falling tender, so each comes
// after those it leads to.
type routeTrees struct {
	all    []routeTree
	starts []int32 // by truck
}

// move is a lone truck serving a tender, between two states.
type move struct{ from, to int32 }

// newRouteTrees returns nil if lone trucks have more than limit moves.
func newRouteTrees(ctx context.Context, p *component, limit int) *routeTrees {
	rules := p.model.Rules()
	var states []soa.Truck
	index := map[soa.Truck]int32{}
	present := map[soa.Market][]int32{}
	state := func(t soa.Truck) int32 {
		t.ID = 0
		if rules.NoWindows {
			// Any truck can serve any tender of its market, so it is all one which does.
			t = soa.Truck{Market: t.Market}
		}
		i, ok := index[t]
		if !ok {
			i = int32(len(states))
			index[t], states, present[t.Market] = i, append(states, t), append(present[t.Market], i)
		}
		return i
	}
	starts := make([]int32, len(p.trucks))
	for k, truck := range p.trucks {
		starts[k] = state(truck)
	}
	moves := make([][]move, len(p.jobs))
	for i := range p.jobs {
		job := &p.jobs[i]
		for _, from := range present[job.Origin] {
			if states[from].Free > deadline(rules, job) {
				continue
			}
			if trip := rules.Schedule(states[from], job); trip.Outcome == soa.Served {
				moves[i] = append(moves[i], move{from, state(trip.Truck)})
			}
		}
		if limit -= len(moves[i]); limit < 0 || ctx.Err() != nil {
			return nil
		}
	}
	return merge(states, moves, starts)
}

// merge turns states into route trees, from the last tender back.
func merge(states []soa.Truck, moves [][]move, starts []int32) *routeTrees {
	out := &routeTrees{all: []routeTree{emptyTree: {tender: int32(len(moves))}}, starts: starts}
	current := make([]int32, len(states)) // by state
	var updated []int32
	for i, served := range slices.Backward(moves) {
		known := map[routeTree]int32{}
		updated = updated[:0]
		for _, m := range served {
			id := routeTree{int32(i), current[m.to], current[m.from], states[m.to].Free}
			if _, ok := known[id]; !ok {
				known[id], out.all = int32(len(out.all)), append(out.all, id)
			}
			updated = append(updated, known[id])
		}
		for k, m := range served {
			current[m.from] = updated[k]
		}
	}
	for k, state := range starts {
		starts[k] = current[state]
	}
	return out
}
