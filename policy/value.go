package policy

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/checkpoint"
	"freightbid/policy/internal/marginal"
	"freightbid/policy/internal/roadvalue"
	"freightbid/soa"
)

const (
	// DefaultTrainingEpisodes is how many practice episodes the value policies
	// learn from. Fewer are played if they are long.
	DefaultTrainingEpisodes = 10_000
	// DefaultBudget is the most futures that value_rollout plays for one decision.
	DefaultBudget = 400
)

// ValueNet is what the value policies and dispatch_policy learn: the marginal value of a truck, given
// its market, free hour and clocks, and the other trucks there. It serves one
// scenario and network, in either mode and at any scale.
// In the road model it holds the values of a truck's hours and places.
type ValueNet struct {
	net  *marginal.Net
	road *roadvalue.Values // in place of net
}

// OnRoad reports whether the net is one of the road model.
func (v *ValueNet) OnRoad() bool { return v.road != nil }

// Policy returns [DispatchPolicy] for a net that was trained to pick the truck, and
// [ValuePolicy] for one that serves value_policy and value_rollout.
func (v *ValueNet) Policy() string {
	if v.net != nil && v.net.Dispatch == engine.FreeDispatch {
		return DispatchPolicy
	}
	return ValuePolicy
}

// ValueNetKernel names the code that a [ValueNet] runs on in a model with the given
// kernel: "avx", "neon" or "scalar". All give the same results.
func ValueNetKernel(kernel soa.Kernel) string { return marginal.Kernel(kernel) }

// HOS returns the hours of service that the net was trained under. It serves no others.
// With [engine.Ablations.NoHOS] they are the benchmark's.
func (v *ValueNet) HOS() engine.HOS {
	if v.OnRoad() {
		return engine.FMCSA
	}
	return v.net.HOS
}

// TruckValues returns, by market, what the net expects one more truck there to add to
// the profit of a fleet, before any cost of the truck. It is rested, and joins as an
// hour begins. The model must be of the scenario and network that the net serves.
func (v *ValueNet) TruckValues(model *engine.Model, fleet []engine.Truck, hour int) []engine.Dollars {
	return v.net.AddedValues(model, fleet, hour)
}

// MarshalBinary returns the net's numbers. Package internal/store/trained stores them with a
// format version and the scenario and network that they belong to.
func (v *ValueNet) MarshalBinary() ([]byte, error) {
	if v.OnRoad() {
		return v.road.Encode()
	}
	return v.net.Encode()
}

// UnmarshalBinary reads what MarshalBinary returned.
func (v *ValueNet) UnmarshalBinary(data []byte) (err error) {
	if *v = (ValueNet{}); bytes.HasPrefix(data, []byte(roadvalue.Prefix)) {
		v.road, err = roadvalue.Decode(data)
	} else {
		v.net, err = marginal.Decode(data)
	}
	return err
}

// ValueNet returns the value policies' net for the scenario. The first call trains it, on instances
// from [engine.Model.Practice].
func (t *Trainer) ValueNet(ctx context.Context) (*ValueNet, error) {
	return t.valueNet.get(ctx, func(ctx context.Context) (*ValueNet, error) { return t.train(ctx, engine.RuleDispatch) })
}

func (t *Trainer) train(ctx context.Context, dispatch engine.Dispatch) (*ValueNet, error) {
	episodes := cmp.Or(t.settings.TrainingEpisodes, DefaultTrainingEpisodes)
	if episodes < 0 {
		return nil, fault.Inputf("%d training episodes, expected 1 or more", episodes)
	}
	if t.model.OnRoad() {
		values, err := roadvalue.Train(ctx, t.model, episodes, t.settings.Workers, t.settings.TrainingProgress)
		return &ValueNet{road: values}, err
	}
	options := t.model.Options()
	options.Kernel = soa.Auto // no kernel changes a net
	subject, err := json.Marshal([]any{t.model.Scenario(), options, t.model.Network().Lanes(), t.model.Network().Name(), dispatch})
	if err != nil {
		return nil, err
	}
	saved := checkpoint.In(t.settings.Checkpoints, fmt.Sprintf("training-%.8x", sha256.Sum256(subject)))
	net, err := marginal.Train(ctx, t.model, dispatch, episodes, t.settings.Workers, t.settings.TrainingProgress, saved)
	return &ValueNet{net: net}, err
}

// supplyNet takes a net from the settings in place of training one for a policy.
func (t *Trainer) supplyNet(into *once[*ValueNet], supply func(*engine.Model) (*ValueNet, error), policy string) error {
	if supply == nil {
		return nil
	}
	net, err := supply(t.model)
	if err != nil {
		return err
	}
	if net != nil && net.Policy() != policy {
		return fault.Inputf("%s was given a net that was trained for %s; a truck's value depends on who picks the trucks", policy, net.Policy())
	}
	if net != nil && net.OnRoad() != t.model.OnRoad() {
		return fault.Inputf("%s was given a net of the other model: one is of the road, and one of the benchmark's markets", policy)
	}
	if net != nil && !net.OnRoad() && (net.HOS() == engine.FMCSA) != t.model.Rules().FMCSA {
		return fault.Inputf("%s was given a net that was trained under the %v hours of service, which this run does not have", policy, net.HOS())
	}
	into.value, into.done = net, true
	return nil
}

// newValuePolicy accepts a tender whose profit covers what its truck loses in value.
func newValuePolicy(ctx context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	v, err := setup.trainer.ValueNet(ctx)
	if err != nil {
		return nil, err
	}
	if v.OnRoad() {
		return v.road.Player(setup.Model()), nil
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

// TrainingEpisodes returns how many practice episodes the policy's net would learn from in
// a model, or 0 if it trains no neural net.
func (s Spec) TrainingEpisodes(model *engine.Model, settings Settings) int {
	episodes := cmp.Or(settings.TrainingEpisodes, DefaultTrainingEpisodes)
	switch {
	case model.OnRoad(): // its few prices need few episodes
		return 0
	case s.Traits.Has(UsesValueNet) && settings.ValueNet == nil:
		return marginal.Episodes(model, engine.RuleDispatch, episodes)
	case s.Traits.Has(PicksTruck) && settings.DispatchNet == nil:
		return marginal.Episodes(model, engine.FreeDispatch, episodes)
	}
	return 0
}
