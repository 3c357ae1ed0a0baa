package relax

import (
	"context"

	"freightbid/lagrangian/certified/internal/descent"
)

// choice is a state at which serving a tender is best, or nearly so.
type choice struct {
	from, to int32
	before   float32 // the value of from without this choice
	share    float32 // of the trucks at from that take it
}

// candidate is an edge that may raise the value of its state.
type candidate struct {
	from, to int32
	value    float64
}

// Solver finds longest paths in a graph, reusing its memory. It is for one
// goroutine at a time.
type Solver struct {
	*Graph
	value      []float64 // by state, the most that the tenders not yet passed can add
	candidates []candidate
	choices    []choice
	ends       []int // choices[ends[j+1]:ends[j]] are those of tender j
	flow       []float64

	// The part of the problem being solved: at first, all of it.
	next  int // the first tender
	fleet []group
}

// group is a number of trucks, perhaps fractional, in one state.
type group struct {
	state  int32
	trucks float64
}

// NewSolver returns a solver for a graph.
func NewSolver(g *Graph) *Solver {
	s := &Solver{Graph: g, value: make([]float64, g.states), ends: make([]int, len(g.Tenders)+1)}
	for _, state := range g.starts {
		s.fleet = append(s.fleet, group{state, 1})
	}
	return s
}

// Bound returns L(λ) for prices of zero or more: their sum, plus each truck's
// longest path. No accept/reject sequence earns more.
func (s *Solver) Bound(prices []float64) float64 {
	return s.RoundUp(s.backward(prices, 0), prices)
}

// Smooth returns L(λ) with each max softened over a width in dollars, which makes
// it differentiable, and fills in the gradient: for each tender, one less the
// number of trucks that take it.
func (s *Solver) Smooth(prices []float64, width float64, gradient []float64) float64 {
	total := s.backward(prices, width)
	s.forward(gradient)
	return total
}

// Improve lowers the softened L by changing the prices in place, with at most the
// given number of passes. It calls passed at each.
func (s *Solver) Improve(ctx context.Context, prices []float64, width float64, passes int, passed func()) error {
	smooth := func(prices, gradient []float64) float64 {
		passed()
		return s.Smooth(prices, width, gradient)
	}
	return descent.Minimize(ctx, smooth, prices, width, passes)
}

// backward runs through the tenders from last to first. A truck can then take
// each at most once, and only in the order they are offered.
func (s *Solver) backward(prices []float64, width float64) float64 {
	for _, t := range s.timelines {
		fill(s.value[t.base+t.first:t.base+t.last+1], s.Terminal[t.market])
	}
	s.choices = s.choices[:0]
	total := 0.0
	for j := len(s.Tenders) - 1; j >= s.next; j-- {
		// All edges are read before any is applied: one may lead to a state that another raises.
		s.collect(s.moves[j], float64(s.Tenders[j].Profit)-prices[j], width)
		if width == 0 {
			for _, o := range s.candidates {
				s.value[o.from] = max(s.value[o.from], o.value)
			}
		} else {
			s.soften(width)
		}
		s.ends[j] = len(s.choices)
		total += prices[j]
		s.eachIdle(j, func(early, offered int32) { fill(s.value[early:offered], s.value[offered]) })
	}
	for _, g := range s.fleet {
		total += float64(g.trucks * s.value[g.state])
	}
	return total
}

// eachIdle visits, timeline by timeline, the states from the previous tender's row up
// to that of tender j. Trucks there can only stand idle until it is offered.
func (g *Graph) eachIdle(j int, visit func(early, offered int32)) {
	previous := int32(0)
	if j > 0 {
		previous = g.offered[j-1]
	}
	if previous == g.offered[j] {
		return
	}
	for _, t := range g.timelines {
		if early, offered := max(previous, t.first), min(g.offered[j], t.last); early < offered {
			visit(t.base+early, t.base+offered)
		}
	}
}

// collect lists the edges whose value is within width of their state's, or above.
func (s *Solver) collect(moves []move, gain, width float64) {
	value, candidates := s.value, s.candidates[:0]
	for i := range moves {
		m := &moves[i]
		from, to := s.timelines[m.from].base, &s.timelines[m.to]
		shift, low, high := to.base+m.shift-from, to.base+min(m.floor, to.last), to.base+to.last
		// Values never rise with time, so one comparison can rule out a run of rows.
		for first, end := from+m.first, from+m.last; first <= end; first += run {
			last := min(first+run-1, end)
			if gain+value[min(max(first+shift, low), high)]+width <= value[last] {
				continue
			}
			for state := first; state <= last; state++ {
				next := min(max(state+shift, low), high)
				if v := gain + value[next]; v+width > value[state] {
					candidates = append(candidates, candidate{state, next, v})
				}
			}
		}
	}
	s.candidates = candidates
}

const run = 8

// soften applies the candidates with a max whose corner is rounded by a parabola.
// Unlike log-sum-exp it needs only arithmetic, and gives most edges no flow at all.
func (s *Solver) soften(width float64) {
	value, choices, slope := s.value, s.choices, 0.5/width
	for _, o := range s.candidates {
		before := value[o.from]
		lead := o.value - before + width
		if lead <= 0 {
			continue
		}
		share, after := 1.0, o.value
		if lead < 2*width {
			share = lead * slope
			after = before + float64(0.5*lead*share)
		}
		value[o.from] = after
		choices = append(choices, choice{o.from, o.to, float32(before), float32(share)})
	}
	s.choices = choices
}

// forward sends the trucks along the choices of the last soft pass.
func (s *Solver) forward(gradient []float64) {
	if s.flow == nil {
		s.flow = make([]float64, s.states)
	}
	flow := s.flow
	clear(flow)
	for _, g := range s.fleet {
		flow[g.state] += g.trucks
	}
	clear(gradient[:s.next])
	for j := s.next; j < len(s.Tenders); j++ {
		s.eachIdle(j, func(early, offered int32) {
			for _, trucks := range flow[early:offered] {
				flow[offered] += trucks
			}
		})
		taken, arrivals := 0.0, s.candidates[:0]
		choices := s.choices[s.ends[j+1]:s.ends[j]]
		for i := len(choices) - 1; i >= 0; i-- {
			c := &choices[i]
			if trucks := float64(flow[c.from] * float64(c.share)); trucks > negligible {
				flow[c.from] -= trucks
				taken += trucks
				arrivals = append(arrivals, candidate{to: c.to, value: trucks})
			}
		}
		for _, a := range arrivals {
			flow[a.to] += a.value
		}
		gradient[j] = 1 - taken
	}
}

// negligible is a number of trucks too small to follow.
const negligible = 1e-9

func fill(values []float64, v float64) {
	for i := range values {
		values[i] = v
	}
}
