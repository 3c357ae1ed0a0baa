package bound

import (
	"context"
	"fmt"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/policy"
)

// Baselines returns the built-in policies that do not roll out, trained and ready for
// one episode, as [certified.Options] takes them. It leaves out, with a note, those
// that cannot be trained on the setup's model.
func Baselines(ctx context.Context, setup *policy.Setup) (policies []engine.Policy, notes []string, err error) {
	model := setup.Model()
	offNetwork := len(model.Network().AddedMarkets()) > 0
	if offNetwork {
		notes = append(notes, "The plan may be below the trained policies: they draw tenders from the network, which lacks some markets of your files.")
	}
	for _, spec := range policy.BuiltinFor(model.Options().Dispatch) {
		if spec.Check(model) != nil || spec.Traits.Has(policy.RollsOut) || spec.Traits.Has(policy.UsesTeacher) || offNetwork && spec.Traits.Has(policy.Samples) {
			continue
		}
		switch p, err := spec.New(ctx, setup, policy.Variant{}); {
		case fault.IsInput(err):
			notes = append(notes, fmt.Sprintf("The plan may be below %s, which could not be trained: %v.", spec.Name, err))
		case err != nil:
			return nil, nil, fmt.Errorf("training %s: %w", spec.Name, err)
		default:
			policies = append(policies, p)
		}
	}
	return policies, notes, nil
}

// trainBaselines returns a job's baselines, and leaves their nets in its settings.
func trainBaselines(ctx context.Context, job *Job) ([]engine.Policy, []string, error) {
	progress, stop := job.Watch("Training the policies that the plan must match")
	defer stop()
	model, settings := job.Instance.Model(), *job.Settings
	free := model.Options().Dispatch == engine.FreeDispatch
	nets, finished := 0, 0
	if settings.ValueNet == nil {
		nets++
	}
	if free && settings.DispatchNet == nil {
		nets++
	}
	settings.Workers, settings.Checkpoints = job.Workers, job.Out.CheckpointDir()
	settings.TrainingProgress = func(done, total int) {
		if progress(finished*total+done, nets*total); done == total {
			finished++
		}
	}
	trainer, err := policy.NewTrainer(model, settings)
	if err != nil {
		return nil, nil, err
	}
	job.Settings.ValueNet = whenTrained(ctx, model, trainer.ValueNet)
	if free {
		job.Settings.DispatchNet = whenTrained(ctx, model, trainer.DispatchNet)
	}
	return Baselines(ctx, trainer.Setup(job.TrainSeed()))
}

// whenTrained trains a net, and returns the setting that supplies it. That is nil if
// there is no net, so that whoever needs one meets the error.
func whenTrained(ctx context.Context, model *engine.Model, train func(context.Context) (*policy.ValueNet, error)) func(*engine.Model) (*policy.ValueNet, error) {
	if len(model.Network().AddedMarkets()) > 0 {
		return nil
	}
	if net, err := train(ctx); err == nil {
		return func(*engine.Model) (*policy.ValueNet, error) { return net, nil }
	}
	return nil
}
