package onroad

import (
	"context"
	"math"

	"freightbid/lagrangian/certified/internal/descent"
	"freightbid/soa"
)

// money counts in a solver's units, so that sums are exact and a max needs no branch.
type money = int32

const (
	mostMoney   = 1 << 29
	unreachable = -mostMoney
)

// move is an empty move from a standing truck's node to a pickup's.
type move struct {
	to   int32
	cost money
	// adds is the steps of the week that it takes, or afterRestart.
	adds int32
}

const afterRestart = -1

// A short list holds about listLength moves, of those that come within this share of the typical profit of the best.
const listLength, listMargin = 8, 0.06

// passesPerList keeps the lists fresh. The price of a tender that no list leads to falls unchecked.
const passesPerList = 4

func (s *Solver) newLister(width float64) *scanner {
	return s.newScanner(true, float64(2*width)+float64(listMargin*s.TypicalProfit()))
}

// Solver finds prices for a graph. Most of its passes follow a short list of each node's
// empty moves; a bound always comes of a pass over all of them.
type Solver struct {
	*Graph
	Prices []float64 // λ, by tender
	unit   float64   // the dollars in one of money

	steps steps
	value []money // by node, and then by step of the week
	gain  []money // by tender
	soft  softener

	moves    []move  // of each node, those after a restart first
	lastMove []int32 // a node's are moves[lastMove[node+1]:lastMove[node]]
	flow     []float32
	shares   []float64
}

// NewSolver starts each price at what its tender earns beyond a rate for its hours.
func NewSolver(g *Graph, rate float64) *Solver {
	s := &Solver{Graph: g, gain: make([]money, len(g.Tenders)), lastMove: make([]int32, len(g.nodes)+1)}
	// A path earns no more than all arcs together, nor more in an hour than the best of them.
	var all, hourly float64
	for i, n := range g.nodes {
		for _, a := range g.arcs[g.first[i]:g.first[i+1]] {
			profit := max(float64(g.Tenders[a.tender].Profit), 0)
			all, hourly = all+profit, max(hourly, profit/float64(g.nodes[a.to].time()-n.time()))
		}
	}
	if len(g.nodes) > 0 {
		all = min(all, hourly*float64(g.nodes[len(g.nodes)-1].time()-g.nodes[0].time()))
	}
	s.unit = 2 * (all + float64(g.costPerMile*g.reach) + g.TypicalProfit()) / mostMoney
	for j := range g.Tenders {
		t := &g.Tenders[j]
		s.Prices = append(s.Prices, max(0, float64(t.Profit)-float64(rate*float64(t.Loading+t.Linehaul+t.Unloading))))
	}
	return s
}

func (s *Solver) use(week Week, width float64) {
	s.steps, s.soft = s.stepsOf(week), newSoftener(width/s.unit)
	s.value = resized(s.value, len(s.nodes)*s.steps.count)
}

func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}

func (s *Solver) values(node int32) []money {
	return s.value[int(node)*s.steps.count:][:s.steps.count]
}

// Bound returns L(λ) on a grid of the week. No schedule earns more.
func (s *Solver) Bound(step soa.Hours) float64 {
	s.use(Week{Step: step}, 0)
	return s.RoundUp(s.backward(s.Prices, s.newScanner(false, 0)), s.Prices)
}

// Improve lowers L, with each max softened over a width in dollars. It makes at most a number of passes.
func (s *Solver) Improve(ctx context.Context, week Week, width float64, passes int) error {
	s.use(week, width)
	s.flow = resized(s.flow, len(s.value))
	made := 0
	return descent.Minimize(ctx, func(prices, gradient []float64) float64 {
		var all *scanner
		if made%passesPerList == 0 {
			all = s.newLister(width)
		}
		made++
		total := s.backward(prices, all)
		s.forward(gradient)
		return total
	}, s.Prices, width, passes)
}

// softener is a max whose corner is rounded by a parabola. That needs only arithmetic, and
// gives most arcs no flow at all. At a width of zero it is the plain max.
type softener struct{ width, inverse int64 }

const inverseBits = 36

func newSoftener(width float64) softener {
	if width == 0 {
		return softener{}
	}
	w := int64(min(max(width, 1), 1<<24))
	return softener{w, 1 << inverseBits / (4 * w)}
}

func (f softener) max(before, value money) money {
	lead := min(max(int64(value)-int64(before)+f.width, 0), 2*f.width)
	return max(before+money(lead*lead*f.inverse>>inverseBits), value)
}

// share is that of the trucks which take the second value.
func (f softener) share(before, value money) float64 {
	return float64(min(max(int64(value)-int64(before)+f.width, 0), 2*f.width)) / float64(2*f.width)
}

// raise offers each of some values another, with a gain.
func (f softener) raise(values, others []money, gain money) {
	others = others[:len(values)]
	for i, before := range values {
		if value := others[i] + gain; int64(value)+f.width > int64(before) {
			values[i] = f.max(before, value)
		}
	}
}

func (f softener) raiseTo(values []money, value money) {
	for i, before := range values {
		values[i] = f.max(before, value)
	}
}

// backward finds the longest path from each node and step. With a scanner it weighs every empty move.
func (s *Solver) backward(prices []float64, all *scanner) (total float64) {
	for j := range s.Tenders {
		s.gain[j] = money(min(max(math.Ceil((float64(s.Tenders[j].Profit)-prices[j])/s.unit)+1, -mostMoney/2), mostMoney))
		total += prices[j]
	}
	for i := int32(len(s.nodes)) - 1; i >= 0; i-- {
		switch {
		case s.nodes[i]&atPickup != 0:
			if s.atPickup(i); all != nil {
				all.pass(i)
			}
		case all != nil:
			s.standingAt(i, all.moves(i))
		default:
			s.standingAt(i, s.movesOf(i))
		}
	}
	for k, start := range s.starts {
		total += float64(s.unit * float64(s.values(start)[s.steps.of(s.Trucks[k].Week.Ticks())]))
	}
	return total
}

func (s *Solver) movesOf(node int32) []move { return s.moves[s.lastMove[node+1]:s.lastMove[node]] }

// atPickup lets a truck wait for the next deadline, or take a tender.
func (s *Solver) atPickup(node int32) {
	values := s.values(node)
	if next := s.next[node]; next != nowhere {
		copy(values, s.values(next))
	} else {
		fill(values, unreachable)
	}
	for _, a := range s.arcs[s.first[node]:s.first[node+1]] {
		after, gain := s.values(a.to), s.gain[a.tender]
		if a.restarts {
			s.soft.raiseTo(values, after[0]+gain)
			continue
		}
		able, adds := int(s.steps.able[a.tender]), int(s.steps.adds[a.tender])
		within := min(able, len(values)-adds) // from there on, the week ends at a dock
		s.soft.raise(values[:within], after[adds:], gain)
		s.soft.raiseTo(values[within:able], after[len(after)-1]+gain)
	}
}

// standingAt lets a truck stop for good, or move to a pickup.
func (s *Solver) standingAt(node int32, moves []move) {
	values, restarted := s.values(node), money(0)
	for ; len(moves) > 0 && moves[0].adds == afterRestart; moves = moves[1:] {
		restarted = s.soft.max(restarted, s.values(moves[0].to)[0]-moves[0].cost)
	}
	fill(values, restarted)
	for _, m := range moves {
		s.soft.raise(values[:len(values)-int(m.adds)], s.values(m.to)[m.adds:], -m.cost)
	}
}

func fill(values []money, value money) {
	for i := range values {
		values[i] = value
	}
}
