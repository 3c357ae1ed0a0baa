package policy

import (
	"context"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/policy/internal/marginal"
)

// DispatchPolicy is the name of the policy that also picks the truck.
const DispatchPolicy = "dispatch_policy"

// BuiltinFor returns the built-in policies that can play under a way of dispatching:
// those of [Builtin], and under free dispatch also dispatch_policy.
func BuiltinFor(dispatch engine.Dispatch) []Spec {
	if dispatch != engine.FreeDispatch {
		return Builtin()
	}
	return append(Builtin(), dispatchSpec())
}

func dispatchSpec() Spec {
	return Spec{DispatchPolicy, newDispatchPolicy, Samples | PicksTruck}
}

// DispatchNet returns dispatch_policy's net for the scenario. The first call trains
// it, on instances from [engine.Model.Practice].
func (t *Trainer) DispatchNet(ctx context.Context) (*ValueNet, error) {
	if err := t.model.NeedMarkets(DispatchPolicy); err != nil {
		return nil, err
	}
	return t.dispatchNet.get(ctx, func(ctx context.Context) (*ValueNet, error) { return t.train(ctx, engine.FreeDispatch) })
}

// Check refuses a model in which the policy cannot play.
func (s Spec) Check(model *engine.Model) error {
	switch s.Name {
	case SurrogateLinear, Cascade, SampledTeacher, DualPrice, DualPriceVF, ValueRollout, AvoidDeadEnds, DispatchPolicy:
		if err := model.NeedMarkets(s.Name); err != nil {
			return err
		}
	}
	if s.Traits.Has(PicksTruck) && model.Options().Dispatch != engine.FreeDispatch {
		return fault.Inputf("%s picks the truck, but in the benchmark the engine picks it; add --dispatch free", s.Name)
	}
	return nil
}

// newDispatchPolicy gives a tender to the truck with the largest surplus, if that is
// zero or more. The surplus is its score.
func newDispatchPolicy(ctx context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	if err := dispatchSpec().Check(setup.Model()); err != nil {
		return nil, err
	}
	v, err := setup.trainer.DispatchNet(ctx)
	if err != nil {
		return nil, err
	}
	dispatcher := marginal.NewDispatcher(v.net)
	return engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		choice := dispatcher.Choose(s)
		if !choice.Feasible {
			return threshold(unservable), nil
		}
		decision := threshold(choice.Surplus)
		if decision.Accept {
			decision = decision.WithTruck(choice.TruckID)
		}
		return decision, nil
	}), nil
}
