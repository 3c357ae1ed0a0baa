// Package rollout is the paper's teacher: a finite Monte Carlo lookahead
// (Bertsekas, Tsitsiklis and Wu, 1997) over the bid-price policy, with common
// random numbers for the accept and reject branches.
package rollout

import (
	"cmp"
	"math"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// Config is the size of the lookahead. A field left at zero takes the paper's value.
type Config struct {
	Replications int     // futures per decision: 5
	Hours        int     // length of a future: 18
	Rate         float64 // tenders an hour in a future, before scaling: 10
	// Trucks, if not zero, bounds the fleet that futures are played on, and so a
	// decision's cost. A larger fleet is sampled, and its futures are thinned to match.
	Trucks int
	// Workers is how many goroutines one large decision may use: 1. It does not
	// affect the score.
	Workers int
}

// Resolve fills in the paper's values and checks the others.
func (c Config) Resolve() (Config, error) {
	c.Replications, c.Hours, c.Rate, c.Workers = cmp.Or(c.Replications, 5), cmp.Or(c.Hours, 18), cmp.Or(c.Rate, 10), max(c.Workers, 1)
	const maxReplications, maxRate = 10_000, 100_000
	switch {
	case c.Replications < 1 || c.Replications > maxReplications:
		return c, fault.Inputf("%d rollout replications, expected 1 to %d", c.Replications, maxReplications)
	case c.Hours < 1 || c.Hours > int(soa.MaxDuration):
		return c, fault.Inputf("%d rollout hours, expected 1 to %.0f", c.Hours, soa.MaxDuration)
	case c.Trucks < 0:
		return c, fault.Inputf("a sample of %d trucks, expected 1 or more", c.Trucks)
	case !(c.Rate > 0 && c.Rate <= maxRate):
		return c, fault.Inputf("a rollout rate of %v, expected more than 0 and at most %d", c.Rate, maxRate)
	}
	return c, nil
}

const (
	// chunk is how many tenders of a future are drawn before they are played. It
	// holds all of a paper-sized future, and bounds the memory of a scaled one.
	chunk = 256
	// parallelFrom is the number of tenders in a decision's futures from which
	// goroutines pay: waking one costs as much as playing a few hundred.
	parallelFrom = 8000
)

// Teacher is the rollout_teacher policy, π^R. It reuses its buffers, so it
// allocates nothing once warm, and serves one episode at a time.
type Teacher struct {
	// Phases, if not nil, accumulates where the time of full rollouts goes. The
	// teacher then works on one goroutine.
	Phases *Phases

	config   Config
	fleet    soa.Fleet // as it is, or a sample of it
	share    float64   // of the trucks that it holds
	samplers []engine.Sampler
	pairs    []soa.Pair // Fleets[0] rejects the tender and Fleets[1] serves it
}

// NewTeacher returns a teacher of the given size.
func NewTeacher(config Config) (*Teacher, error) {
	config, err := config.Resolve()
	if err != nil {
		return nil, err
	}
	n := config.Replications
	return &Teacher{config: config, samplers: make([]engine.Sampler, n), pairs: make([]soa.Pair, n)}, nil
}

// Decide accepts at a score of zero or more.
func (t *Teacher) Decide(s *engine.State) (engine.Decision, error) {
	score := t.Score(s)
	return engine.Decision{Accept: score >= 0, Score: score, Stage: engine.Rollout}, nil
}

// Score estimates what serving the tender adds to the value of the hours ahead.
// It is −∞ if no truck at the origin is idle, or none can serve the tender. The
// paper's prose omits the first condition, but its results have it.
func (t *Teacher) Score(s *engine.State) engine.Dollars {
	if s.Idle() == 0 || !s.Feasible() {
		return engine.Dollars(math.Inf(-1))
	}
	t.Phases.begin()
	c, model := t.config, s.Model()
	var assignment soa.Assignment
	assignment, t.share = s.BranchSample(&t.fleet, cmp.Or(c.Trucks, soa.MaxTrucks))
	tenders := float64(c.Replications*c.Hours) * c.Rate * model.Options().Scale * t.share
	if c.Workers > 1 && tenders >= parallelFrom && t.Phases == nil {
		t.playInParallel(s, assignment)
	} else {
		t.play(s, &assignment, 0, c.Replications)
	}

	var without, with engine.Dollars
	for i := range t.pairs {
		p := &t.pairs[i]
		without += engine.Dollars(p.Earned[0]) + model.FleetValue(&p.Fleets[0])
		with += s.Tender.Profit + (engine.Dollars(p.Earned[1]) + model.FleetValue(&p.Fleets[1]))
	}
	t.Phases.end(tally)
	return with/engine.Dollars(c.Replications) - without/engine.Dollars(c.Replications)
}

func (t *Teacher) playInParallel(s *engine.State, assignment soa.Assignment) {
	var group errgroup.Group
	group.SetLimit(t.config.Workers)
	for r := range t.config.Replications {
		group.Go(func() error {
			t.play(s, &assignment, r, r+1)
			return nil
		})
	}
	_ = group.Wait() // no replication fails
}

// play runs both branches of replications from to to-1.
func (t *Teacher) play(s *engine.State, assignment *soa.Assignment, from, to int) {
	pairs, samplers := t.pairs[from:to], t.samplers[from:to]
	for i := range pairs {
		p := &pairs[i]
		p.Fleets[0].Borrow(&t.fleet)
		p.Fleets[1].Borrow(&t.fleet)
		p.Fleets[1].Apply(assignment)
		p.Earned = [2]float64{}
	}
	t.Phases.end(snapshot)

	for i := range samplers {
		s.Future(&samplers[i], from+i, t.config.Hours, t.config.Rate)
		samplers[i].Thin(t.share)
	}
	penalty := float64(s.Model().Scenario().Penalty)
	for {
		drew := false
		for i := range pairs {
			p := &pairs[i]
			p.Tape.Reset(&p.Fleets[0])
			drew = samplers[i].Record(&p.Tape, chunk) || drew
			t.Phases.count(2 * p.Tape.Len())
		}
		t.Phases.end(draw)
		if !drew {
			return
		}
		soa.Play(pairs, penalty)
		t.Phases.end(assign)
	}
}
