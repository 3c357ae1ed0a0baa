package policy

import "freightbid/engine"

// unservable is the score of a tender that no truck can serve, and the label that
// stands for the teacher's −∞.
const unservable = -5000

func threshold(score engine.Dollars) engine.Decision {
	return engine.Decision{Accept: score >= 0, Score: score}
}

func rejectAll(*engine.State) (engine.Decision, error) { return engine.Decision{}, nil }

func acceptAllFeasible(s *engine.State) (engine.Decision, error) {
	if !s.Feasible() {
		return threshold(unservable), nil
	}
	return engine.Decision{Accept: true, Score: s.Profit()}, nil
}

// avoidDeadEnds gives no score for a dead end, since no price would change its answer.
func avoidDeadEnds(s *engine.State) (engine.Decision, error) {
	if s.Model().Network().DeadEnd(s.Tender.Destination) {
		return engine.Decision{}, nil
	}
	return acceptAllFeasible(s)
}

func myopicMargin(s *engine.State) (engine.Decision, error) {
	return afterEmptyMiles(s, s.Tender.Margin()), nil
}

func bidPrice(s *engine.State) (engine.Decision, error) {
	return afterEmptyMiles(s, s.Model().BidScore(&s.Tender)), nil
}

// afterEmptyMiles decides by a score. The paper's rules look no further; on the road
// they ask the planner for room, and pay for the empty miles that it adds.
func afterEmptyMiles(s *engine.State, score engine.Dollars) engine.Decision {
	switch {
	case !s.Model().OnRoad():
		return threshold(score)
	case !s.Feasible():
		return threshold(unservable)
	}
	return threshold(score - (s.Tender.Profit - s.Profit()))
}
