package marginal

import (
	"math"
	"time"

	"freightbid/engine"
	"freightbid/internal/host/clock"
	"freightbid/soa"
)

const (
	// lookHours is the length of a future after this hour. It covers the next loads
	// of the trucks in line; a longer one adds more noise than knowledge.
	lookHours = 6
	// netError is a guess at the deviation of the net's scores from the truth, in units.
	netError = 0.12
	// A decision is settled once its score is this many deviations from zero.
	settled = 2
	// tendersPerCheck is how many tenders of a future pass between looks at a deadline.
	tendersPerCheck = 8
)

// Lookahead corrects a player's close calls by simulation. It plays the next few
// hours with and without the tender on the same futures, both under the net, which
// also values the fleets that result. The net's own score is the prior, and futures
// are drawn only while they might still change the decision.
type Lookahead struct {
	player   Player
	budget   int
	deadline *deadline

	sampler  engine.Sampler
	branches [2]branch // the first rejects the tender and the second serves it
	changes  []change
	changeOf map[int32]int // by truck
}

// branch is a future with or without the tender.
type branch struct {
	fleet    soa.Fleet
	features fleetFeatures
}

// change is a truck that has had a load in either branch, as it is in each.
type change [2]engine.Truck

// NewLookahead returns a lookahead that plays at most budget futures for a
// decision. If deadline is not zero, it also stops before that much time has passed.
func NewLookahead(net *Net, budget int, deadline time.Duration) *Lookahead {
	return &Lookahead{player: *NewPlayer(net), budget: budget, deadline: newDeadline(deadline, clock.Now), changeOf: map[int32]int{}}
}

// Score is like [Player.Score]. It also returns how many futures it played.
func (l *Lookahead) Score(s *engine.State) (score engine.Dollars, futures int, feasible bool) {
	l.deadline.begin()
	prior, feasible := l.player.Score(s)
	if !feasible {
		return 0, 0, false
	}
	unit := float64(l.player.net.Unit)
	deviation := float64(netError * unit)
	b := belief{prior: float64(prior), priorVariance: deviation * deviation, futureVariance: unit * unit / 4}
	for b.count < l.budget && b.unsure() && l.deadline.allows(b.count) {
		gain, finished := l.play(s, b.count)
		if !finished {
			break
		}
		b.observe(float64(gain))
	}
	mean, _ := b.posterior()
	return engine.Dollars(mean), b.count, true
}

// belief is a normal estimate of a tender's surplus.
type belief struct {
	prior, priorVariance float64 // the net's score, and the variance of its error
	futureVariance       float64 // a first guess at the variance of one future

	count        int
	sum, squares float64 // of the futures' departures from the prior
}

func (b *belief) observe(x float64) {
	x -= b.prior
	b.count, b.sum, b.squares = b.count+1, b.sum+x, b.squares+float64(x*x)
}

func (b *belief) posterior() (mean, variance float64) {
	const guessWeight = 4 // futures that the first guess counts for
	n := float64(b.count)
	futureVariance := (float64(guessWeight*b.futureVariance) + b.squares - b.sum*b.sum/max(n, 1)) / (guessWeight + n)
	weight := n + futureVariance/b.priorVariance
	return b.prior + b.sum/weight, futureVariance / weight
}

func (b *belief) unsure() bool {
	mean, variance := b.posterior()
	return math.Abs(mean) < settled*math.Sqrt(variance)
}

// play returns what serving the tender gains in one future, unless the deadline cuts
// the future short.
func (l *Lookahead) play(s *engine.State, future int) (gain engine.Dollars, finished bool) {
	for i := range l.branches {
		s.Branch(&l.branches[i].fleet)
		l.branches[i].features.copyFrom(l.player.features)
	}
	l.changes = l.changes[:0]
	clear(l.changeOf)
	l.serve(1, &l.player.last)
	gain = s.Tender.Profit

	var t engine.Tender
	s.Forecast(&l.sampler, future, lookHours)
	for drawn := 0; l.sampler.Next(&t); drawn++ {
		if drawn%tendersPerCheck == 0 && l.deadline.near() {
			return 0, false
		}
		for i := range l.branches {
			l.branches[i].features.see(t.Hour)
		}
		// Within a few hours the decision is felt only in its own two markets.
		if t.Origin == s.Tender.Origin || t.Origin == s.Tender.Destination {
			gain += l.offer(&t)
		}
	}
	if l.deadline.near() {
		return 0, false
	}
	return gain + l.difference(int(s.Tender.Hour)+lookHours+1), true
}

// offer returns what the second branch earns by a tender, less what the first does.
// The branches take each stage in turn, so that the processor can overlap them.
func (l *Lookahead) offer(t *engine.Tender) (gain engine.Dollars) {
	var a [2]soa.Assignment
	var feasible [2]bool
	for side := range a {
		feasible[side] = l.branches[side].fleet.Best(&t.Job, &a[side]) && a[side].After.Free <= soa.MaxHour
	}
	surplus := [2]engine.Dollars{-1, -1}
	for side := range a {
		if feasible[side] {
			surplus[side] = l.branches[side].features.surplus(t.Profit, &a[side])
		}
	}
	for side, profit := range [2]engine.Dollars{-t.Profit, t.Profit} {
		if surplus[side] >= 0 {
			l.serve(side, &a[side])
			gain += profit
		}
	}
	return gain
}

func (l *Lookahead) serve(side int, a *soa.Assignment) {
	br := &l.branches[side]
	br.fleet.Apply(a)
	br.features.move(&a.Before, &a.After)
	i, ok := l.changeOf[a.Before.ID]
	if !ok {
		i, l.changes = len(l.changes), append(l.changes, change{a.Before, a.Before})
		l.changeOf[a.Before.ID] = i
	}
	l.changes[i][side] = a.After
}

// difference is how much more the second branch's fleet is worth than the first's
// as an hour begins. It turns one into the other a truck at a time.
func (l *Lookahead) difference(hour int) (total engine.Dollars) {
	b := &l.branches[0].features
	b.begin(hour)
	over := hour >= b.model.Scenario().HorizonHours
	for _, c := range l.changes {
		switch a := (soa.Assignment{Before: c[0], After: c[1]}); {
		case over:
			total += b.model.TerminalValue(a.After.Market) - b.model.TerminalValue(a.Before.Market)
		case a.Before != a.After:
			total += b.surplus(0, &a)
			b.move(&a.Before, &a.After)
		}
	}
	return total
}
