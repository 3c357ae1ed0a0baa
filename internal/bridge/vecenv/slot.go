package vecenv

import (
	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// slot is the place of one episode after another.
type slot struct {
	episode *engine.Episode // nil before the first and after each end
	profit  engine.Dollars
	// penalties are those for picking an empty place among the candidates, which
	// the episode knows as rejects.
	penalties engine.Dollars

	// Of the tender on offer.
	waiting    bool
	hour       engine.Hours
	origin     engine.Market
	candidates []soa.Assignment
}

func (s *slot) start(open func(uint64) (engine.Instance, error), seed uint64) error {
	instance, err := open(seed)
	if err != nil {
		return err
	}
	s.profit, s.penalties, s.waiting = 0, 0, false
	s.episode, err = instance.NewEpisode()
	return err
}

// answer carries out an action: 0 rejects, and a higher one accepts with that
// candidate, counting from 1. The first is the rule's truck.
func (s *slot) answer(action int, penalty engine.Dollars) (engine.Event, error) {
	if s.episode == nil {
		return engine.Event{}, fault.Inputf("it has ended or not begun; expected a seed, not a decision")
	}
	if !s.waiting {
		return engine.Event{}, nil
	}
	decision, empty := engine.Decision{Accept: action > 0}, action > max(len(s.candidates), 1)
	if empty {
		decision.Accept = false
	} else if action > 1 {
		decision = decision.WithTruck(s.candidates[action-1].Before.ID)
	}
	stepped, err := s.episode.Step(decision)
	if err != nil {
		return engine.Event{}, err
	}
	event := *stepped
	if empty {
		event.Outcome, event.Reward = soa.NoTruck, 0-penalty
		s.penalties += penalty
	}
	s.profit += event.Reward
	return event, nil
}

// finish ends the episode, and returns what that adds to its last reward.
func (s *slot) finish() engine.Dollars {
	result := s.episode.Result()
	s.episode, s.profit = nil, result.Profit-s.penalties
	return result.TerminalValue - result.TruckCost
}

// observe moves on to the next tender after an event. Within an hour it recounts
// only the markets that a truck left and joined: with many episodes, visiting
// every market would spend most of a step on cache misses.
func (s *slot) observe(into observation, event *engine.Event, candidates int) {
	state, waiting := s.episode.Next()
	into.show(state, waiting)
	switch {
	case !waiting || !s.waiting || state.Tender.Hour != s.hour:
		for m := range engine.Market(state.Model().Network().Markets()) {
			into.count(state, waiting, m)
		}
	case event.Outcome == soa.Served:
		into.count(state, waiting, s.origin)
		into.count(state, waiting, event.Truck.Market)
	}
	if candidates > 0 {
		s.candidates = state.Candidates(candidates, s.candidates[:0])
		into.list(state, s.candidates)
	}
	s.waiting, s.hour, s.origin = waiting, state.Tender.Hour, state.Tender.Origin
}
