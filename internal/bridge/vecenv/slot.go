package vecenv

import (
	"freightbid/engine"
	"freightbid/internal/bridge/observation"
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

	waiting  bool // a tender is on offer
	observer *observation.Observer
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
	decision, empty := engine.Decision{Accept: action > 0}, action > max(len(s.observer.Candidates), 1)
	if empty {
		decision.Accept = false
	} else if action > 1 {
		decision = decision.WithTruck(s.observer.Candidates[action-1].Before.ID)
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
	state, _ := s.episode.Next()
	result, rewarded := s.episode.Result(), s.profit
	if s.episode, s.profit = nil, result.Profit-s.penalties; state.Model().OnRoad() {
		return s.profit - rewarded // with the empty miles that reviews saved
	}
	return result.TerminalValue - result.TruckCost
}

func (s *slot) observe() {
	var state *engine.State
	state, s.waiting = s.episode.Next()
	s.observer.Observe(state, s.waiting)
}
