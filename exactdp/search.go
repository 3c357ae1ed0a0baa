package exactdp

import (
	"context"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/soa"
)

// preference is what accepting must beat rejecting by.
const preference = 1e-9

// outcome is what is known of the gain still to come from a state.
type outcome struct {
	value engine.Dollars // exact, or else an upper bound
	plan  int32          // if exact, its first link
	exact bool
}

// link is a plan: an accepted tender and the rest. Link 0 is the empty plan.
type link struct{ tender, rest int32 }

// node is a state before a tender.
type node struct {
	tender int
	fleet  *soa.Fleet
	active []activeTruck
	bound  engine.Dollars // on the gain to come
	gained engine.Dollars // on the way here
}

// level is the memory that the search uses at one tender.
type level struct {
	fleet              soa.Fleet // after accepting it
	accepted, rejected []activeTruck
}

// search is the branch and bound over one component.
type search struct {
	*component
	ctx    context.Context
	start  *soa.Fleet
	margin engine.Dollars // covers the preference and the rounding of sums

	trees                   *routeTrees      // nil if there are too many
	values                  []engine.Dollars // by route tree
	gainsAhead, pricesAhead []engine.Dollars // by tender, the positive ones from there on

	now    []soa.Truck // by ID
	path   []int32     // the tenders accepted so far
	levels []level
	key    []byte

	memo          map[fingerprint]outcome
	links         []link
	states, limit int
	progress      func() // may be nil

	best     engine.Dollars
	bestPlan []int32
}

func newSearch(ctx context.Context, p *component, stateLimit, moveLimit int) (*search, error) {
	fleet, err := p.model.NewFleet(p.trucks)
	if err != nil {
		return nil, err
	}
	s := &search{
		component: p, ctx: ctx, start: fleet, gainsAhead: sumsAhead(p.gains), now: slices.Clone(p.trucks),
		levels: make([]level, len(p.jobs)), memo: map[fingerprint]outcome{}, links: []link{{}}, limit: stateLimit,
	}
	s.margin = preference
	for _, gain := range p.gains {
		s.margin += preference + engine.Dollars(math.Abs(float64(gain))*1e-10)
	}
	s.bestPlan, s.best = firstPlan(ctx, p, fleet)
	if s.trees = newRouteTrees(ctx, p, moveLimit); s.trees != nil {
		var prices []engine.Dollars
		prices, s.values = price(ctx, s.trees, p.gains, s.best)
		s.pricesAhead = sumsAhead(prices)
	}
	return s, nil
}

// sumsAhead returns, for each index and the end, the sum of the positive amounts from there on.
func sumsAhead(amounts []engine.Dollars) []engine.Dollars {
	sums := make([]engine.Dollars, len(amounts)+1)
	for i, amount := range slices.Backward(amounts) {
		sums[i] = sums[i+1] + max(0, amount)
	}
	return sums
}

// run returns the best plan found, and what is known of the best there is.
func (s *search) run() ([]int32, outcome) {
	active := make([]activeTruck, len(s.trucks))
	for k := range active {
		active[k].id = int32(k)
		if s.trees != nil {
			active[k].tree = s.trees.starts[k]
		}
	}
	o := s.visit(node{fleet: s.start, active: active, bound: s.bound(0, active)})
	if o.exact {
		return s.unroll(nil, o.plan), o
	}
	return s.bestPlan, o
}

// unroll appends a plan's tenders.
func (s *search) unroll(tenders []int32, plan int32) []int32 {
	for ; plan != 0; plan = s.links[plan].rest {
		tenders = append(tenders, s.links[plan].tender)
	}
	return tenders
}

// visit values a node. Short of the state limit, the value is exact unless it is
// too low for any plan through the node to come within the margin of the best.
func (s *search) visit(n node) outcome {
	o := s.explore(n)
	if o.exact && n.gained+o.value > s.best {
		s.best, s.bestPlan = n.gained+o.value, s.unroll(append(s.bestPlan[:0], s.path...), o.plan)
	}
	return o
}

func (s *search) explore(n node) outcome {
	need := s.best - s.margin - n.gained
	if n.bound <= need {
		return outcome{value: n.bound}
	}
	// Accepting what no truck can serve never beats rejecting it.
	var a soa.Assignment
	for n.tender < len(s.jobs) && !n.fleet.Best(&s.jobs[n.tender], &a) {
		n.tender++
	}
	if n.tender == len(s.jobs) {
		return outcome{exact: true}
	}
	key := s.fingerprint(n.tender, n.active)
	if known, ok := s.memo[key]; known.exact {
		return known
	} else if ok {
		n.bound = min(n.bound, known.value)
	}
	if n.bound <= need || s.states >= s.limit {
		return outcome{value: n.bound}
	}
	if s.states++; s.states%1024 == 0 {
		s.poll()
	}
	o := s.branch(n, &a)
	s.memo[key] = o
	return o
}

// poll reports progress, and ends the search if its context has.
func (s *search) poll() {
	if s.progress != nil {
		s.progress()
	}
	if s.ctx.Err() != nil {
		s.limit = 0
	}
}

// branch tries both answers to a tender that can be served, the more promising first.
func (s *search) branch(n node, a *soa.Assignment) outcome {
	i, l, gain := n.tender, &s.levels[n.tender], s.gains[n.tender]
	l.accepted = s.advance(l.accepted[:0], n.active, i, a.After.ID)
	l.rejected = s.advance(l.rejected[:0], n.active, i, nobody)
	accepted := node{i + 1, &l.fleet, l.accepted, s.bound(i+1, l.accepted), n.gained + gain}
	rejected := node{i + 1, n.fleet, l.rejected, s.bound(i+1, l.rejected), n.gained}

	var yes, no outcome
	rejectFirst := rejected.bound > gain+accepted.bound
	if rejectFirst {
		no = s.visit(rejected)
	}
	l.fleet.Borrow(n.fleet)
	l.fleet.Apply(a)
	s.now[a.After.ID], s.path = a.After, append(s.path, int32(i))
	yes = s.visit(accepted)
	yes.value += gain
	s.now[a.After.ID], s.path = a.Before, s.path[:len(s.path)-1]
	if !rejectFirst {
		no = s.visit(rejected)
	}

	switch better := yes.value > no.value+preference; {
	case better && yes.exact:
		s.links = append(s.links, link{int32(i), yes.plan})
		return outcome{yes.value, int32(len(s.links) - 1), true}
	case !better && no.exact:
		return no
	}
	return outcome{value: min(n.bound, max(yes.value, no.value))}
}
