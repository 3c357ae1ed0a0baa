package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/host/clock"
	"freightbid/internal/numeric/stats"
	"freightbid/soa"
)

// Event is what became of one tender.
type Event struct {
	TenderID        int
	Decision        Decision
	Outcome         soa.Outcome
	Truck           Truck         // the one that served it, afterwards
	Before          Truck         // the same truck, before
	Reward          Dollars       // the tender's profit if served, −ρ if accepted in vain, else 0
	AddedEmptyMiles Miles         // if served; see [State.AddedEmptyMiles]
	Latency         time.Duration // inside the policy; set only by Play
}

// Episode offers an instance's tenders in order. Use [Episode.Play], or call
// Next and Step in turn.
type Episode struct {
	model   *Model
	seed    uint64
	tenders Tenders
	trucks  int
	// The model decides which of these holds the fleet.
	fleet    *soa.Fleet
	bookings *bookings

	truckName func(id int32) string
	watch     func(Load)

	state        State
	tender       Tender // the policy sees a copy
	pending      bool
	seenThisHour int
	probed       bool
	feasible     bool
	assignment   soa.Assignment

	event   Event
	ledger  ledger
	reached reached
}

// NewEpisode starts an episode.
func (i Instance) NewEpisode() (*Episode, error) {
	trucks := i.Trucks()
	fleet, err := i.model.NewFleet(trucks) // which also checks them for the road
	if err != nil {
		return nil, fault.Inputf("starting fleet: %w", err)
	}
	if i.trucks != nil && i.model.options.Dispatch == FreeDispatch {
		if err := checkIDs(trucks); err != nil {
			return nil, err
		}
	}
	e := &Episode{model: i.model, seed: i.seed, tenders: i.Tenders(), fleet: fleet, trucks: len(trucks)}
	if i.model.scenario.Road != nil {
		e.fleet, e.bookings = nil, e.newBookings(trucks)
	}
	e.state.episode, e.truckName = e, i.truckName
	e.ledger = newLedger(&i.model.scenario, i.days)
	e.reached.start(i.model.network, trucks)
	return e, nil
}

// Next returns the state at the next tender, or a fresh one at the same tender
// until Step answers it. After the last it reports false, with a state that has no tender.
func (e *Episode) Next() (*State, bool) {
	if !e.pending {
		before := math.Floor(float64(e.tender.Hour))
		if !e.tenders.Next(&e.tender) {
			if e.state.Tender = (Tender{}); e.bookings != nil {
				e.bookings.finish()
			}
			return &e.state, false
		}
		if math.Floor(float64(e.tender.Hour)) != before {
			e.seenThisHour = 0
		}
		e.seenThisHour++
	}
	e.state.Tender, e.pending, e.probed = e.tender, true, false
	return &e.state, true
}

func (e *Episode) probe() bool {
	switch {
	case e.probed:
	case e.bookings != nil:
		e.probed, e.feasible = true, e.bookings.probe(&e.assignment)
	default:
		e.probed, e.feasible = true, e.fleet.Best(&e.tender.Job, &e.assignment)
	}
	return e.pending && e.feasible
}

// Step answers the tender that Next returned. The event is valid until the next Step.
func (e *Episode) Step(d Decision) (*Event, error) {
	if !e.pending {
		return nil, errors.New("no tender is waiting for an answer")
	}
	var a soa.Assignment
	outcome, err := e.assign(&d, &a)
	if err != nil {
		return nil, err
	}
	event := Event{TenderID: e.tender.ID, Decision: d, Outcome: outcome}
	if e.bookings != nil {
		e.bookings.step(&event)
	} else if outcome == soa.Served {
		if err := e.serve(&a); err != nil {
			return nil, err
		}
		event.Before, event.Truck, event.Reward, event.AddedEmptyMiles = a.Before, a.After, e.tender.Profit, e.tender.DeadheadMiles
	}
	if d.Accept && outcome != soa.Served {
		event.Reward = 0 - e.model.scenario.Penalty
	}
	e.event, e.pending = event, false
	e.ledger.addTender(&e.tender, &e.event)
	return &e.event, nil
}

func (e *Episode) serve(a *soa.Assignment) error {
	if a.After.Free > soa.MaxHour {
		return fault.Inputf("tender %d would keep a truck busy past hour %.0f, the limit", e.tender.ID, soa.MaxHour)
	}
	t := &e.tender
	e.enter(&Load{Tender: t, Truck: a.Before, Job: &t.Job, EmptyMiles: t.DeadheadMiles, Profit: t.Profit})
	e.reached.add(a.After.Market)
	e.fleet.Apply(a)
	return nil
}

// enter accounts for a load whose truck and times are final.
func (e *Episode) enter(load *Load) {
	if e.ledger.addLoad(load, e.model.Rules()); e.watch != nil {
		e.watch(*load)
	}
}

// WatchLoads has the episode report each load once its truck and times are final: at once in
// the benchmark, and in the road model some time after its truck has set off, at the latest
// when Next finds no more tenders. One truck's loads come in the order driven. A load's
// pointers are valid only during the call.
func (e *Episode) WatchLoads(watch func(Load)) { e.watch = watch }

// Play offers every remaining tender to the policy, timing each decision. If
// observe is not nil it sees each event; an error from it ends the episode.
func (e *Episode) Play(ctx context.Context, policy Policy, observe func(*Event) error) (Result, error) {
	return e.playBy(ctx, clock.System(), policy, observe)
}

func (e *Episode) playBy(ctx context.Context, c clock.Clock, policy Policy, observe func(*Event) error) (Result, error) {
	var latencies stats.Histogram
	e.Follow(policy)
	for state, ok := e.Next(); ok; state, ok = e.Next() {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		start := c.Now()
		decision, err := policy.Decide(state)
		latency := c.Now() - start
		if err != nil {
			return Result{}, fmt.Errorf("tender %d: %w", e.tender.ID, err)
		}
		event, err := e.Step(decision)
		if err != nil {
			return Result{}, err
		}
		event.Latency = latency
		latencies.Add(int64(latency))
		if observe != nil {
			if err := observe(event); err != nil {
				return Result{}, err
			}
		}
	}
	if finisher, ok := policy.(Finisher); ok {
		totals := e.Result()
		if err := finisher.Finish(&e.state, &totals); err != nil {
			return Result{}, err
		}
	}
	result := e.Result()
	result.Latency = Latency{Mean: latencies.Mean(), P50: latencies.QuantileOfTicks(0.5, c.Tick()), P95: latencies.QuantileOfTicks(0.95, c.Tick())}
	return result, nil
}

// Play plays one episode of the instance; see [Episode.Play].
func (i Instance) Play(ctx context.Context, policy Policy, observe func(*Event) error) (Result, error) {
	e, err := i.NewEpisode()
	if err != nil {
		return Result{}, err
	}
	return e.Play(ctx, policy, observe)
}
