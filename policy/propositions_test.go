package policy

import (
	"math"
	"reflect"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

// Proposition 1: checking feasibility first gains ρ for each infeasible accept.
func TestRegretIsThePenaltyTimesTheInfeasibleAccepts(t *testing.T) {
	for seed := range uint64(12) {
		scenario := enginetest.Scenario("scarce")
		scenario.Penalty = engine.Dollars(25 * seed)
		instance := enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{Mode: engine.Mode(seed % 2)}).Instance(seed)
		for _, blind := range []engine.PolicyFunc{myopicMargin, bidPrice} {
			guarded := func(s *engine.State) (engine.Decision, error) {
				decision, err := blind(s)
				decision.Accept = decision.Accept && s.Feasible()
				return decision, err
			}
			without, _ := enginetest.Play(t, instance, blind)
			with, _ := enginetest.Play(t, instance, engine.PolicyFunc(guarded))
			failed := without.NoTruck + without.Infeasible()
			if regret := with.Profit - without.Profit; failed == 0 || math.Abs(float64(regret-scenario.Penalty*engine.Dollars(failed))) > 1e-6 {
				t.Errorf("seed %d: a regret of %v for %d infeasible accepts at %v", seed, regret, failed, scenario.Penalty)
			}
		}
	}
}

func cascadeSetup(t *testing.T) (*Setup, engine.Instance) {
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{})
	return newSetup(t, model, Settings{}, 10), model.Instance(11)
}

// Proposition 4, parts a and b: the cascade's limits are the surrogate and the teacher.
func TestCascadeLimits(t *testing.T) {
	setup, instance := cascadeSetup(t)
	play := func(name string, variant Variant) []engine.Event {
		_, events := enginetest.Play(t, instance, newPolicy(t, setup, name, variant))
		return events
	}
	surrogate, teacher := play(SurrogateLinear, Variant{}), play(RolloutTeacher, Variant{})
	for _, c := range []struct {
		name    string
		variant Variant
		limit   []engine.Event
		equal   bool
	}{
		{"β = 0 and κ = −1 is the surrogate", Variant{ScarcityThreshold: -1}, surrogate, true},
		{"κ = 0 is not the surrogate", Variant{ScarcityThreshold: 0}, surrogate, false},
		{"β = ∞ is the teacher", Variant{Band: engine.Dollars(math.Inf(1))}, teacher, true},
		{"κ = K is the teacher", Variant{ScarcityThreshold: 70}, teacher, true},
	} {
		if reflect.DeepEqual(play(Cascade, c.variant), c.limit) != c.equal {
			t.Errorf("it is false that %s", c.name)
		}
	}
}

// Proposition 4, part c: on a fixed set of states, whatever escalates still does
// with a larger β or κ.
func TestEscalationGrowsWithBandAndThreshold(t *testing.T) {
	setup, instance := cascadeSetup(t)
	var variants []Variant
	var cascades []engine.Policy
	for _, band := range []engine.Dollars{0, 250, 900} {
		for _, threshold := range []int{-1, 2, 8} {
			variants = append(variants, Variant{Band: band, ScarcityThreshold: threshold})
			cascades = append(cascades, newPolicy(t, setup, Cascade, variants[len(variants)-1]))
		}
	}
	surrogate, counts := newPolicy(t, setup, SurrogateLinear, Variant{}), make([]int, len(variants))
	visit := func(s *engine.State) (engine.Decision, error) {
		escalated := make([]bool, len(variants))
		for i, cascade := range cascades {
			decision, err := cascade.Decide(s)
			if err != nil {
				return decision, err
			}
			if escalated[i] = decision.Stage == engine.Rollout; escalated[i] {
				counts[i]++
				continue
			}
			for j, smaller := range variants[:i] {
				if escalated[j] && smaller.ScarcityThreshold <= variants[i].ScarcityThreshold {
					t.Fatalf("decision %d escalates at %+v but not at %+v", s.Index(), smaller, variants[i])
				}
			}
		}
		return surrogate.Decide(s)
	}
	enginetest.Play(t, instance, engine.PolicyFunc(visit))
	if counts[0] != 0 || counts[1] == 0 || counts[3] == 0 || counts[8] <= counts[4] {
		t.Errorf("the escalations %v do not grow over %+v", counts, variants)
	}
}
