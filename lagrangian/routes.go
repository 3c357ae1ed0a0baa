package lagrangian

import (
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
)

// none ends a route.
const none = -1

// router finds every truck's best route through a graph at given prices. The
// sub-problems share their tails, so one sweep from the last tender to the first
// values all nodes at once, in time linear in the edges.
type router struct {
	*graph
	workers int

	value    []engine.Dollars // by node, the best it can earn from here on
	next     []int32          // by node, the first arrival on that route
	arriving []engine.Dollars // by arrival, the best it can earn, its tender included
	after    []int32          // by arrival, the next on that route
	takers   []atomic.Int64   // by tender, the trucks whose route has it
}

func newRouter(g *graph, workers int) *router {
	return &router{
		graph: g, workers: workers,
		value: make([]engine.Dollars, len(g.terminal)), next: make([]int32, len(g.terminal)),
		arriving: make([]engine.Dollars, len(g.arrivals)), after: make([]int32, len(g.arrivals)),
		takers: make([]atomic.Int64, len(g.offers)),
	}
}

// solve returns what the trucks earn in all, and counts each tender's takers.
func (r *router) solve(prices []engine.Dollars) (engine.Dollars, error) {
	r.sweep(prices)
	var total engine.Dollars
	for _, s := range r.starts {
		total += engine.Dollars(engine.Dollars(s.trucks) * r.value[s.node])
	}

	clear(r.takers)
	var group errgroup.Group
	workers := min(r.workers, len(r.starts))
	for worker := range workers {
		group.Go(func() error {
			for i := worker; i < len(r.starts); i += workers {
				r.follow(r.starts[i])
			}
			return nil
		})
	}
	return total, group.Wait()
}

// sweep values the nodes. On a tie a truck lets the tender pass.
func (r *router) sweep(prices []engine.Dollars) {
	value, next := r.value, r.next
	copy(value, r.terminal)
	for node := range next {
		next[node] = none
	}
	for i := len(r.offers) - 1; i >= 0; i-- {
		o := &r.offers[i]
		// A node can be both an arrival and a source, so read before writing.
		for a := o.first; a < o.end; a++ {
			node := r.arrivals[a].node
			r.arriving[a], r.after[a] = o.profit-prices[i]+value[node], next[node]
		}
		var begin int32
		for a := o.first; a < o.end; a++ {
			arriving, end := r.arriving[a], r.arrivals[a].end
			for _, source := range o.sources[begin:end] {
				if arriving > value[source] {
					value[source], next[source] = arriving, a
				}
			}
			begin = end
		}
		for _, m := range o.idled {
			value[m.from], next[m.from] = value[m.into], next[m.into]
		}
	}
}

// follow counts a sub-problem's trucks as takers of each tender on its route.
func (r *router) follow(s start) {
	for a := r.next[s.node]; a != none; a = r.after[a] {
		r.takers[r.arrivals[a].tender].Add(int64(s.trucks))
	}
}
