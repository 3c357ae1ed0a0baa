package onroad

import (
	"slices"

	"freightbid/soa"
)

// scanner weighs all the empty moves of each standing truck, in the course of a backward pass.
type scanner struct {
	*Solver
	// lists keeps only the moves that come within margin of the best, for later passes.
	lists  bool
	margin money
	// By place, the earliest pickup that the pass has reached, and one that is a restart later.
	earliest, afterRestart []int32
	restartFrom            int32 // the last node that afterRestart has yet to take in
	found, kept            []move
}

func (s *Solver) newScanner(lists bool, margin float64) *scanner {
	none := slices.Repeat([]int32{nowhere}, s.network.Markets())
	if lists {
		s.moves = s.moves[:0]
	}
	return &scanner{
		Solver: s, lists: lists, margin: money(min(margin/s.unit, mostMoney/2)),
		earliest: none, afterRestart: slices.Clone(none), restartFrom: int32(len(s.nodes)) - 1,
	}
}

// pass takes note of a node at a pickup.
func (c *scanner) pass(node int32) {
	if c.earliest[c.nodes[node].place()] = node; c.lists {
		c.lastMove[node] = int32(len(c.Solver.moves))
	}
}

// moves returns a standing truck's moves, less some that cannot matter.
func (c *scanner) moves(node int32) []move {
	n, floor := c.nodes[node], money(0)
	c.kept = c.kept[:0]
	if !c.Rules.NoHOS {
		for ; c.restartFrom > node && c.nodes[c.restartFrom].time() >= n.time()+restart; c.restartFrom-- {
			if later := c.nodes[c.restartFrom]; later&atPickup != 0 {
				c.afterRestart[later.place()] = c.restartFrom
			}
		}
		floor = c.find(n.place(), n.time()+restart, c.afterRestart, floor, true)
		for _, m := range c.found {
			if value := c.values(m.to)[0] - m.cost; value == floor || value > floor-c.margin && len(c.kept) < listLength/2 {
				c.kept = append(c.kept, m)
			}
		}
	}
	if c.find(n.place(), n.time(), c.earliest, floor, false); !c.lists {
		return append(c.kept, c.found...)
	}
	c.choose(floor)
	c.Solver.moves = append(c.Solver.moves, c.kept...)
	c.lastMove[node] = int32(len(c.Solver.moves))
	return c.kept
}

// find lists the moves that could beat a floor, and returns the best of them if they are
// after a restart. A place's earliest pickup is worth at least as much as any later one, and
// a node's first step as much as any other.
func (c *scanner) find(from soa.Market, free soa.Ticks, earliest []int32, floor money, restarted bool) money {
	c.found = c.found[:0]
	perMile := c.costPerMile / c.unit
	for _, n := range c.near[from] {
		to, cost := earliest[n.place], money(perMile*float64(n.miles))
		if to == nowhere || c.values(to)[0]-cost <= floor-c.margin {
			continue
		}
		if to = c.reached(to, free+n.drive); to == nowhere {
			continue
		}
		m := move{to, cost, afterRestart}
		if !restarted {
			m.adds = int32(c.steps.of(n.drive))
		}
		if value := c.values(to)[max(m.adds, 0)] - cost; value > floor-c.margin {
			if c.found = append(c.found, m); restarted {
				floor = max(floor, value)
			}
		}
	}
	return floor
}

// choose keeps the found moves that are the best at some points of the week, and the nearest
// of those that come close.
func (c *scanner) choose(floor money) {
	const points = 6
	valueAt := func(m move, point int) money {
		values := c.values(m.to)
		if step := point*len(values)/points + int(m.adds); step < len(values) {
			return values[step] - m.cost
		}
		return unreachable
	}
	var best [points]money
	for point := range best {
		best[point] = floor
		for _, m := range c.found {
			best[point] = max(best[point], valueAt(m, point))
		}
	}
	room := listLength
	for _, m := range c.found {
		behind := money(mostMoney)
		for point := range best {
			behind = min(behind, best[point]-valueAt(m, point))
		}
		if behind == 0 || behind < c.margin && room > 0 {
			c.kept, room = append(c.kept, m), room-1
		}
	}
}
