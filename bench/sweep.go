package bench

import (
	"cmp"
	"context"
	"time"

	"freightbid/engine"
	"freightbid/policy"
)

// Sweep lists the efforts at which to time the policies that look ahead. Each policy
// is timed at every combination of the values that apply to it. An empty list stands
// for the subject's own setting.
type Sweep struct {
	// These apply to rollout_teacher, sampled_teacher and the cascade.
	Replications, Hours []int
	// These apply to value_rollout.
	Budgets   []int
	Deadlines []time.Duration
	// Replans are the planner's efforts, and apply to every policy in the road model.
	Replans []int
}

// Effort is how far one policy looks ahead. What does not apply to it is zero.
type Effort struct {
	Replications, Hours int
	Budget              int
	Deadline            time.Duration
	// Replan is the planner's effort, if OnRoad.
	OnRoad bool
	Replan int
}

// Efforts returns the combinations that apply to a policy: one, with no value, if
// it does not look ahead.
func (s Subject) Efforts(spec policy.Spec) []Effort {
	var efforts []Effort
	switch {
	case spec.Traits.Has(policy.UsesTeacher):
		teacher, _ := s.Settings.Teacher.For(s.Model).Resolve() // making the policy reports an error
		for _, replications := range orOwn(s.Sweep.Replications, teacher.Replications) {
			for _, hours := range orOwn(s.Sweep.Hours, teacher.Hours) {
				efforts = append(efforts, Effort{Replications: replications, Hours: hours})
			}
		}
	case spec.Traits.Has(policy.ByBudget):
		for _, budget := range orOwn(s.Sweep.Budgets, cmp.Or(s.Variant.Budget, policy.DefaultBudget)) {
			for _, deadline := range orOwn(s.Sweep.Deadlines, s.Settings.Deadline) {
				efforts = append(efforts, Effort{Budget: budget, Deadline: deadline})
			}
		}
	default:
		efforts = []Effort{{}}
	}
	road := s.Model.Scenario().Road
	if road == nil {
		return efforts
	}
	var replanned []Effort
	for _, replan := range orOwn(s.Sweep.Replans, road.Effort) {
		for _, e := range efforts {
			e.OnRoad, e.Replan = true, replan
			replanned = append(replanned, e)
		}
	}
	return replanned
}

func orOwn[T any](values []T, own T) []T {
	if len(values) == 0 {
		return []T{own}
	}
	return values
}

// at returns the subject with an effort in place of its own.
func (s Subject) at(e Effort) (_ Subject, err error) {
	teacher := &s.Settings.Teacher
	teacher.Replications, teacher.Hours = cmp.Or(e.Replications, teacher.Replications), cmp.Or(e.Hours, teacher.Hours)
	s.Variant.Budget, s.Settings.Deadline = cmp.Or(e.Budget, s.Variant.Budget), e.Deadline
	if scenario := s.Model.Scenario(); e.OnRoad {
		road := *scenario.Road
		road.Effort, scenario.Road = e.Replan, &road
		s.Model, err = engine.NewModel(s.Model.Network(), scenario, s.Model.Options())
	}
	return s, err
}

// withNets returns the subject with the value nets that its policies need. No kernel
// or effort changes a net, so each is trained once for all rows.
func (s Subject) withNets(ctx context.Context) (Subject, error) {
	trainer, err := policy.NewTrainer(s.Model, s.Settings)
	for i := 0; i < len(s.Policies) && err == nil; i++ {
		var net *policy.ValueNet
		supply := func(*engine.Model) (*policy.ValueNet, error) { return net, nil }
		switch traits := s.Policies[i].Traits; {
		case traits.Has(policy.UsesValueNet):
			net, err = trainer.ValueNet(ctx)
			s.Settings.ValueNet = supply
		case traits.Has(policy.PicksTruck):
			net, err = trainer.DispatchNet(ctx)
			s.Settings.DispatchNet = supply
		}
	}
	return s, err
}
