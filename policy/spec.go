// Package policy holds the built-in policies and their training.
//
// A policy is an [engine.Policy]. A [Spec] gives it a name and says how to make
// one for an episode, from a [Setup] that holds what it may train on.
package policy

import (
	"context"

	"freightbid/engine"
	"freightbid/internal/fault"
)

// The names of the paper's policies.
const (
	RejectAll         = "reject_all"
	AcceptAllFeasible = "accept_all_feasible"
	MyopicMargin      = "myopic_margin"
	BidPrice          = "bid_price"
	SurrogateLinear   = "surrogate_linear"
	RolloutTeacher    = "rollout_teacher"
	Cascade           = "cascade_surrogate_rollout"
)

// The names of the follow-up paper's policies, and of this project's.
const (
	DualPrice      = "dual_price"
	DualPriceVF    = "dual_price_vf"
	ValuePolicy    = "value_policy"
	ValueRollout   = "value_rollout"
	SampledTeacher = "sampled_teacher"
	AvoidDeadEnds  = "avoid_dead_ends"
)

// Spec is a named policy.
type Spec struct {
	Name string
	// New makes the policy for one episode. Several goroutines may call it at
	// once. A policy that is also an io.Closer is closed after its episode.
	New func(ctx context.Context, setup *Setup, variant Variant) (engine.Policy, error)
	// Traits tell a study how to run it.
	Traits Traits
}

// Traits is a set of facts about a policy.
type Traits uint32

// The traits.
const (
	// Samples: it trains on or imagines tenders drawn from the network, so it
	// cannot handle markets that the network lacks.
	Samples Traits = 1 << iota
	// RollsOut: a decision's cost grows with the scale.
	RollsOut
	// UsesSurrogate: a study reports the surrogate's fit.
	UsesSurrogate
	// ByBand: a study runs it once for each band and scarcity threshold.
	ByBand
	// ByBudget: a study runs it once for each rollout budget.
	ByBudget
	// UsesTeacher: its decisions may play the futures that [Settings.Teacher] sizes.
	UsesTeacher
	// UsesDuals: it needs [DualTables].
	UsesDuals
	// UsesValueNet: it needs [Trainer.ValueNet].
	UsesValueNet
	// PicksTruck: it needs [engine.FreeDispatch] and [Trainer.DispatchNet].
	PicksTruck
	// Batched: it answers many episodes at once, so a study plays its episodes in step.
	Batched
)

// Has reports whether t includes all of the given traits.
func (t Traits) Has(traits Traits) bool { return t&traits == traits }

// Variant holds the parameters that one study may vary for one policy.
type Variant struct {
	Band              engine.Dollars // β
	ScarcityThreshold int            // κ; −1 turns the trigger off
	Budget            int            // the most futures for one decision; 0 is [DefaultBudget]
}

// DefaultScarcityThreshold is the paper's κ.
const DefaultScarcityThreshold = 2

// Stateless returns the spec of a policy that needs no training and keeps no
// state, so that all episodes can share it.
func Stateless(name string, decide engine.PolicyFunc) Spec {
	return Spec{Name: name, New: func(context.Context, *Setup, Variant) (engine.Policy, error) { return decide, nil }}
}

// Builtin returns the built-in policies that can play in any model. See also [BuiltinFor].
func Builtin() []Spec {
	return []Spec{
		Stateless(RejectAll, rejectAll),
		marginRuleSpec(AcceptAllFeasible, acceptAllFeasible),
		marginRuleSpec(MyopicMargin, myopicMargin),
		marginRuleSpec(BidPrice, bidPrice),
		{SurrogateLinear, newSurrogate, Samples | UsesSurrogate},
		{RolloutTeacher, newTeacher, Samples | RollsOut | UsesTeacher},
		{Cascade, newCascade, Samples | UsesSurrogate | RollsOut | UsesTeacher | ByBand},
		{SampledTeacher, newSampledTeacher, Samples | UsesTeacher},
		{DualPrice, newDualPrice, Samples | UsesDuals},
		{DualPriceVF, newDualPriceVF, Samples | UsesDuals},
		{ValuePolicy, newValuePolicy, Samples | UsesValueNet},
		{ValueRollout, newValueRollout, Samples | RollsOut | UsesValueNet | ByBudget},
		Stateless(AvoidDeadEnds, avoidDeadEnds),
	}
}

// TraitsOf returns the traits of the built-in policy with a name. Any other name has none.
func TraitsOf(name string) Traits {
	spec, _ := Find(BuiltinFor(engine.FreeDispatch), name)
	return spec.Traits
}

// Find returns the spec with a name, or an error that suggests the nearest.
func Find(specs []Spec, name string) (Spec, error) {
	var names []string
	for _, spec := range specs {
		if spec.Name == name {
			return spec, nil
		}
		names = append(names, spec.Name)
	}
	return Spec{}, fault.Unknown("policy", name, names)
}
