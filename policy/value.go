package policy

import (
	"cmp"
	"context"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/policy/internal/marginal"
)

const (
	// DefaultTrainingEpisodes is how many practice episodes the value policies
	// learn from. Fewer are played if they are long.
	DefaultTrainingEpisodes = 10_000
	// DefaultBudget is the most futures that value_rollout plays for one decision.
	DefaultBudget = 400
)

// ValueNet is what the value policies learn: the marginal value of a truck, given
// its market, free hour and clocks, and the other trucks there. It serves one
// scenario and network, in either mode and at any scale.
type ValueNet struct{ net *marginal.Net }

// MarshalBinary returns the net's numbers. Package internal/store/trained stores them with a
// format version and the scenario and network that they belong to.
func (v *ValueNet) MarshalBinary() ([]byte, error) { return v.net.Encode() }

// UnmarshalBinary reads what MarshalBinary returned.
func (v *ValueNet) UnmarshalBinary(data []byte) (err error) {
	v.net, err = marginal.Decode(data)
	return err
}

// ValueNet returns the scenario's net. The first call trains it, on instances
// from [engine.Model.Practice].
func (t *Trainer) ValueNet(ctx context.Context) (*ValueNet, error) {
	return t.valueNet.get(ctx, func(ctx context.Context) (*ValueNet, error) {
		episodes := cmp.Or(t.settings.TrainingEpisodes, DefaultTrainingEpisodes)
		if episodes < 0 {
			return nil, fault.Inputf("%d training episodes, expected 1 or more", episodes)
		}
		net, err := marginal.Train(ctx, t.model, episodes, t.settings.Workers, t.settings.TrainingProgress)
		return &ValueNet{net}, err
	})
}

// newValuePolicy accepts a tender whose profit covers what its truck loses in value.
func newValuePolicy(ctx context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	v, err := setup.trainer.ValueNet(ctx)
	if err != nil {
		return nil, err
	}
	player := marginal.NewPlayer(v.net)
	return engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		score, feasible := player.Score(s)
		if !feasible {
			return threshold(unservable), nil
		}
		return threshold(score), nil
	}), nil
}

// newValueRollout is value_policy with its close calls put to a lookahead.
func newValueRollout(ctx context.Context, setup *Setup, variant Variant) (engine.Policy, error) {
	budget := cmp.Or(variant.Budget, DefaultBudget)
	if budget < 1 || budget > engine.MaxReplications {
		return nil, fault.Inputf("a rollout budget of %d, expected 1 to %d futures", budget, engine.MaxReplications)
	}
	v, err := setup.trainer.ValueNet(ctx)
	if err != nil {
		return nil, err
	}
	lookahead := marginal.NewLookahead(v.net, budget, setup.trainer.settings.Deadline)
	return engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		score, futures, feasible := lookahead.Score(s)
		if !feasible {
			return threshold(unservable), nil
		}
		decision := threshold(score)
		if futures > 0 {
			decision.Stage = engine.Rollout
		}
		return decision, nil
	}), nil
}
