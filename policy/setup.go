package policy

import (
	"cmp"
	"context"
	"sync"
	"time"

	"freightbid/engine"
	"freightbid/rollout"
)

// Settings are a study's choices for the built-in policies. The zero value is
// the paper's headline experiment.
type Settings struct {
	LabelLimit int // decisions of the teacher that the surrogate learns from: 200
	Teacher    rollout.Config
	Workers    int // goroutines that training may use: 1

	// SampleTrucks is the most trucks that sampled_teacher plays its futures on:
	// [DefaultSampleTrucks].
	SampleTrucks int
	// SampledCascade makes the cascade hand its close calls to sampled_teacher.
	SampledCascade bool

	TrainingEpisodes int // that a value net learns from: [DefaultTrainingEpisodes]
	// TrainingProgress, if not nil, hears how far that training has come.
	TrainingProgress func(done, total int)
	// Checkpoints, unless "", is a folder in which a training keeps its state. One with the
	// same model and settings goes on from there.
	Checkpoints string
	// Deadline, if not zero, also stops value_rollout's work on a decision before
	// that much time has passed. Its results then depend on the machine.
	Deadline time.Duration

	// These, if not nil, supply what would otherwise be trained.
	ValueNet    func(*engine.Model) (*ValueNet, error)
	DispatchNet func(*engine.Model) (*ValueNet, error)
	DualTables  func(*engine.Model) (*DualTables, error)
}

// Trainer holds what policies learn once for a whole scenario. Goroutines may
// share it.
type Trainer struct {
	model    *engine.Model
	unscaled *engine.Model // the same at scale 1
	settings Settings

	valueNet, dispatchNet once[*ValueNet]
	duals                 *DualTables // if they were supplied
}

// NewTrainer returns the trainer of a scenario.
func NewTrainer(model *engine.Model, settings Settings) (*Trainer, error) {
	settings.LabelLimit, settings.Workers = cmp.Or(settings.LabelLimit, 200), max(settings.Workers, 1)
	var err error
	if settings.Teacher, err = settings.Teacher.For(model).Resolve(); err != nil {
		return nil, err
	}
	t := &Trainer{model: model, unscaled: model, settings: settings}
	if err := t.load(); err != nil {
		return nil, err
	}
	if options := model.Options(); options.Scale != 1 {
		options.Scale = 1
		t.unscaled, err = engine.NewModel(model.Network(), model.Scenario(), options)
	}
	return t, err
}

// load takes what the settings supply, so that a misfit is found before any play.
func (t *Trainer) load() (err error) {
	if err := t.supplyNet(&t.valueNet, t.settings.ValueNet, ValuePolicy); err != nil {
		return err
	}
	if err := t.supplyNet(&t.dispatchNet, t.settings.DispatchNet, DispatchPolicy); err != nil {
		return err
	}
	if supply := t.settings.DualTables; supply != nil {
		t.duals, err = supply(t.model)
	}
	return err
}

// Setup is what a policy may know before its episode. It reveals no seed.
// Goroutines may share it.
type Setup struct {
	trainer   *Trainer
	training  engine.Instance
	surrogate once[*surrogate]
	duals     once[*DualTables]
}

// Setup returns the setup of the cell that trains on a seed.
func (t *Trainer) Setup(trainSeed uint64) *Setup {
	return &Setup{trainer: t, training: t.unscaled.Instance(trainSeed)}
}

// Model returns the model that the policy will play in.
func (s *Setup) Model() *engine.Model { return s.trainer.model }

// Training returns the cell's training stream and fleet, at scale 1.
// [engine.Model.Practice] has as many more as a policy needs.
func (s *Setup) Training() engine.Instance { return s.training }

// once is a value made by the first caller that needs it. A failure is not
// kept, since it may be only that caller's cancellation.
type once[T any] struct {
	mutex sync.Mutex
	done  bool
	value T
}

func (o *once[T]) get(ctx context.Context, build func(context.Context) (T, error)) (T, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.done {
		return o.value, nil
	}
	value, err := build(ctx)
	o.value, o.done = value, err == nil
	return value, err
}
