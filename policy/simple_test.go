package policy

import (
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

func TestAvoidDeadEndsAcceptsFeasibleTendersToWhereALaneStarts(t *testing.T) {
	model := enginetest.Model(t, enginetest.Published(t), enginetest.Scenario("tight"), engine.Options{})
	network, starts := model.Network(), map[string]bool{}
	for _, lane := range network.Lanes() {
		starts[lane.Origin] = true
	}
	policy, refused := newPolicy(t, newSetup(t, model, Settings{}, 0), AvoidDeadEnds, Variant{}), 0
	result, _ := enginetest.Play(t, model.Instance(1), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		decision, err := policy.Decide(s)
		if want := s.Feasible() && starts[network.MarketName(s.Tender.Destination)]; decision.Accept != want {
			t.Errorf("tender %d: accepted is %v, want %v", s.Tender.ID, decision.Accept, want)
		}
		if s.Feasible() && !decision.Accept {
			refused++
		}
		return decision, err
	}))
	if result.Accepted == 0 || refused == 0 {
		t.Errorf("%d accepted and %d feasible ones refused; want some of each", result.Accepted, refused)
	}
}
