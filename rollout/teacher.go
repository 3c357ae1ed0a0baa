// Package rollout is the paper's teacher: a finite Monte Carlo lookahead
// (Bertsekas, Tsitsiklis and Wu, 1997) over the bid-price policy, with common
// random numbers for the accept and reject branches.
package rollout

import (
	"cmp"
	"math"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// Config is the size of the lookahead. A field left at zero takes the paper's value.
type Config struct {
	Replications int     // futures per decision: 5
	Hours        int     // length of a future: 18, or see [Config.HoursIn]
	Rate         float64 // tenders an hour in a future, before scaling: see [Config.For]
	// Trucks, if not zero, bounds the fleet that futures are played on, and so a
	// decision's cost. A larger fleet is sampled, and its futures are thinned to match.
	Trucks int
	// Workers is how many goroutines one decision may use: 1. It does not
	// affect the score.
	Workers int
}

const paperHours = 18

// The paper's futures have 10 tenders an hour, in scenarios that have from 12 to 16.
const paperRate, leastPaperDemand, mostPaperDemand = 10, 12, 16

// For fills in a rate and a length of zero for a model; see [Config.RateIn] and [Config.HoursIn].
func (c Config) For(model *engine.Model) Config {
	if c.Rate == 0 {
		c.Rate = c.RateIn(model.Scenario(), model.Options().Mode)
	}
	c.Hours = c.HoursIn(model.Scenario())
	return c
}

// HoursIn returns the length of the futures in a scenario. Unless one is given it is the
// paper's, or on the road the mean lead time: a tender competes with those offered before its pickup.
func (c Config) HoursIn(scenario engine.Scenario) int {
	if r := scenario.Road; r != nil && c.Hours == 0 {
		return max(int(r.MeanLead), paperHours)
	}
	return cmp.Or(c.Hours, paperHours)
}

// RateIn returns the rate of the futures in a scenario. Unless one is given, it is the
// paper's in reference mode and within the paper's range of demand. Beyond that range,
// futures keep the share of the scenario's tenders that they have at its nearer end.
// On the road they have them all.
func (c Config) RateIn(scenario engine.Scenario, mode engine.Mode) float64 {
	// Below one tender an hour, [engine.State.Future] itself scales the rate down.
	demand := max(scenario.LoadsPerHour, 1)
	if scenario.Road != nil {
		return cmp.Or(c.Rate, demand)
	}
	nearest := min(max(demand, leastPaperDemand), mostPaperDemand)
	if c.Rate != 0 || demand == nearest || mode != engine.Native {
		return cmp.Or(c.Rate, paperRate)
	}
	return paperRate * demand / nearest
}

// Resolve fills in the paper's values and checks the others. Call [Config.For] first,
// or the rate is the paper's in any model.
func (c Config) Resolve() (Config, error) {
	c.Replications, c.Hours, c.Rate, c.Workers = cmp.Or(c.Replications, 5), cmp.Or(c.Hours, paperHours), cmp.Or(c.Rate, paperRate), max(c.Workers, 1)
	const maxReplications, maxRate = 10_000, engine.MaxLoadsPerHour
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

// Teacher is the rollout_teacher policy, π^R. It reuses its buffers, so it
// allocates nothing once warm, and serves one episode at a time.
type Teacher struct {
	// Phases, if not nil, accumulates where the time of full rollouts goes. The
	// teacher then works on one goroutine.
	Phases *Phases

	config  Config
	workers []*worker
	values  []futureValues // by replication
	road    engine.RoadPlayout

	// The decision in hand.
	fleet      soa.Fleet // as it is, or a sample of it
	assignment soa.Assignment
	share      float64 // of the trucks that the fleet holds
	rate       float64 // of its futures
	hours      int
	tenders    float64 // about how many its futures hold
}

// worker is what one goroutine plays futures with.
type worker struct {
	playout  engine.Playout
	samplers []engine.Sampler
	helper
}

// futureValues is what one future is worth after each answer.
type futureValues struct{ rejecting, serving engine.Dollars }

// NewTeacher returns a teacher of the given size.
func NewTeacher(config Config) (*Teacher, error) {
	resolved, err := config.Resolve()
	if err != nil {
		return nil, err
	}
	resolved.Rate, resolved.Hours = config.Rate, config.Hours // zero stands until a decision shows the model
	return &Teacher{config: resolved, workers: []*worker{{}}, values: make([]futureValues, resolved.Replications)}, nil
}

// Decide accepts at a score of zero or more.
func (t *Teacher) Decide(s *engine.State) (engine.Decision, error) {
	score := t.Score(s)
	return engine.Decision{Accept: score >= 0, Score: score, Stage: engine.Rollout}, nil
}

// Score estimates what serving the tender adds to the value of the hours ahead.
// It is −∞ if no truck at the origin is idle, or none can serve the tender. The
// paper's prose omits the first condition, but its results have it. The road
// model has only the second.
func (t *Teacher) Score(s *engine.State) engine.Dollars {
	if s.Model().OnRoad() {
		return t.scoreOnRoad(s)
	}
	if s.Idle() == 0 || !s.Feasible() {
		return engine.Dollars(math.Inf(-1))
	}
	t.Phases.begin()
	c := t.config.For(s.Model())
	t.rate, t.hours = c.Rate, c.Hours
	t.assignment, t.share = s.BranchSample(&t.fleet, cmp.Or(c.Trucks, soa.MaxTrucks))
	t.tenders = float64(c.Replications*c.Hours) * c.Rate * s.Model().Options().Scale * t.share
	if min(c.Workers, c.Replications) > 1 && t.Phases == nil {
		t.playInParallel(s, min(c.Workers, c.Replications))
	} else {
		t.play(s, t.workers[0], 0, c.Replications)
	}

	var without, with engine.Dollars
	for _, v := range t.values {
		without += v.rejecting
		with += s.Tender.Profit + v.serving
	}
	return with/engine.Dollars(c.Replications) - without/engine.Dollars(c.Replications)
}

// play runs both branches of replications from to to-1.
func (t *Teacher) play(s *engine.State, w *worker, from, to int) {
	w.playout.Load(s, &t.fleet, &t.assignment, t.tenders)
	batch := w.playout.Batch()
	for len(w.samplers) < batch {
		w.samplers = append(w.samplers, engine.Sampler{})
	}
	for first := from; first < to; first += batch {
		samplers := w.samplers[:min(batch, to-first)]
		t.Phases.end(snapshot)
		for i := range samplers {
			s.Future(&samplers[i], first+i, t.hours, t.rate)
			samplers[i].Thin(t.share)
		}
		t.Phases.end(draw)
		w.playout.Branch(samplers)
		t.Phases.end(snapshot)

		for {
			accepted, more := w.playout.Draw()
			t.Phases.count(2 * accepted)
			t.Phases.end(draw)
			if !more {
				break
			}
			w.playout.Play()
			t.Phases.end(assign)
		}
		for i := range samplers {
			v := &t.values[first+i]
			v.rejecting, v.serving = w.playout.Values(i)
		}
		t.Phases.end(tally)
	}
}
