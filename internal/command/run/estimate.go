package run

import (
	"context"
	"time"

	"freightbid/engine"
	"freightbid/policy"
	"freightbid/rollout"
)

// RolloutSeconds estimates how long the policies that roll out will take, by
// timing a few decisions of the teacher. It is only a rough guide.
func (r *Run) RolloutSeconds(ctx context.Context) (float64, error) {
	// The share of the teacher's decisions that need a rollout, on "tight".
	const rolledOut = 0.6
	entries, seconds := 0, 0.0
	for _, e := range r.Layout.Entries {
		if e.Traits.Has(policy.RollsOut) {
			entries++
		}
	}
	for i, model := range r.Plan.Models {
		each, err := r.timeRollout(ctx, model)
		if err != nil {
			return 0, err
		}
		tenders := r.Layout.Settings[i].LoadsPerHour * float64(model.Scenario().HorizonHours)
		if r.Plan.LoadLimit > 0 {
			tenders = min(tenders, float64(r.Plan.LoadLimit))
		}
		seconds += float64(rolledOut * tenders * each)
	}
	episodes := float64(entries) * float64(r.Shard.Size(r.Layout.Cells())) / float64(len(r.Plan.Models))
	return seconds * episodes / float64(max(r.Plan.Workers, 1)), nil
}

// timeRollout returns the seconds that one rollout takes. On a very large model it
// times a smaller one, since the cost is nearly proportional to the scale.
func (r *Run) timeRollout(ctx context.Context, model *engine.Model) (float64, error) {
	const largestScale, decisions = 100, 8
	options := model.Options()
	factor := max(1, options.Scale/largestScale)
	options.Scale /= factor
	model, err := engine.NewModel(model.Network(), model.Scenario(), options)
	if err != nil {
		return 0, err
	}
	teacher, err := rollout.NewTeacher(r.Plan.Settings.Teacher)
	if err != nil {
		return 0, err
	}
	result, err := model.Practice(0).WithLimit(decisions).Play(ctx, teacher, nil)
	return factor * result.Latency.P50 / float64(time.Second), err
}
