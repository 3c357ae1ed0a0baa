// Package bench times policies' decisions on this machine. Its tests hold the Go benchmarks
// of the engine, which "make bench" runs.
package bench

import (
	"context"

	"freightbid/engine"
	"freightbid/policy"
	"freightbid/rollout"
	"freightbid/soa"
)

// Subject is what a study measures.
type Subject struct {
	Model    *engine.Model
	Policies []policy.Spec
	Settings policy.Settings
	Variant  policy.Variant
	// EvalSeed is the first seed to play; the policies train on the one before.
	EvalSeed uint64
	// Sweep and Episodes are for [Subject.Latencies]. Each row's profit is from at
	// least that many whole episodes, which are played even if they are not timed.
	Sweep    Sweep
	Episodes int
	// Instance, if not nil, supplies what is played in place of what a seed draws.
	Instance func(model *engine.Model, evalSeed uint64) (engine.Instance, error)
	// Resume has the first rows, as Keep was given them by an earlier call that did not end.
	Resume []Latency
	Keep   func(rows []Latency) error
	// Progress, if not nil, hears that done of total measurements are finished.
	Progress func(done, total int)
}

// with returns the subject under changed options.
func (s Subject) with(change func(*engine.Options)) (Subject, error) {
	options := s.Model.Options()
	change(&options)
	var err error
	s.Model, err = engine.NewModel(s.Model.Network(), s.Model.Scenario(), options)
	return s, err
}

func (s Subject) instance(episode int) (engine.Instance, error) {
	seed := s.EvalSeed + 2*uint64(episode)
	if s.Instance != nil {
		return s.Instance(s.Model, seed)
	}
	return s.Model.Instance(seed), nil
}

// maker makes a policy for one episode.
type maker func(context.Context) (engine.Policy, error)

// makers returns a maker for each policy. They share what they train.
func (s Subject) makers(specs ...policy.Spec) ([]maker, error) {
	trainer, err := policy.NewTrainer(s.Model, s.Settings)
	if err != nil {
		return nil, err
	}
	setup := trainer.Setup(s.EvalSeed - 1)
	var makers []maker
	for _, spec := range specs {
		makers = append(makers, func(ctx context.Context) (engine.Policy, error) { return spec.New(ctx, setup, s.Variant) })
	}
	return makers, nil
}

func (s Subject) report(done, total int) {
	if s.Progress != nil {
		s.Progress(done, total)
	}
}

// Latency is the time that one policy takes to decide.
type Latency struct {
	Policy string
	Effort
	Kernel  soa.Kernel
	Workers int // goroutines that one decision may use
	Trucks  int

	All Spread
	// Rollouts are the decisions that looked ahead. EarlyRejects went to the
	// teacher, who found no idle truck or none that could serve.
	Rollouts, EarlyRejects Spread
	// Repeated counts the decisions too quick for the clock. For the percentiles,
	// each was placed within a step of its reading by repeating it.
	Repeated int
	// Sampled is set if the policy saw only some tenders, evenly spaced, in an
	// episode where accept_all_feasible answered the others.
	Sampled bool
	// Allocations is the heap allocations per decision, after the first tenth of
	// each episode's, in which buffers grow. Unless sampled, it includes serving.
	Allocations float64
	// ClockStep is the least difference between two readings, in nanoseconds.
	ClockStep float64
	// OverDeadline counts the decisions that took longer than the effort's deadline.
	OverDeadline int
	// Interrupted is the share of its time that the system took from a thread which
	// only read the clock, between the episodes. On an idle machine it is near zero.
	Interrupted float64
	Detail      *Detail
}

// Latencies plays whole episodes until it has timed the given number of decisions,
// for each policy, effort, kernel and worker count. If one episode has twice that
// number, a policy that rolls out is timed on a sample of it.
func (s Subject) Latencies(ctx context.Context, kernels []soa.Kernel, workers []int, decisions int) ([]Latency, error) {
	s, err := s.withNets(ctx)
	if err != nil {
		return nil, err
	}
	var rows []Latency
	total := 0
	for _, spec := range s.Policies {
		total += len(kernels) * len(workers) * len(s.Efforts(spec))
	}
	for _, kernel := range kernels {
		s, err := s.with(func(o *engine.Options) { o.Kernel = kernel })
		if err != nil {
			return nil, err
		}
		for _, s.Settings.Teacher.Workers = range workers {
			for _, spec := range s.Policies {
				for _, effort := range s.Efforts(spec) {
					if rows, err = s.addRow(ctx, rows, spec, effort, decisions); err != nil {
						return nil, err
					}
					s.report(len(rows), total)
				}
			}
		}
	}
	return rows, nil
}

func (s Subject) addRow(ctx context.Context, rows []Latency, spec policy.Spec, effort Effort, decisions int) ([]Latency, error) {
	if len(rows) < len(s.Resume) {
		return append(rows, s.Resume[len(rows)]), nil
	}
	s, err := s.at(effort)
	if err != nil {
		return nil, err
	}
	row, err := s.latency(ctx, spec, decisions)
	row.Effort = effort
	if rows = append(rows, row); err == nil && s.Keep != nil {
		err = s.Keep(rows)
	}
	return rows, err
}

func (s Subject) latency(ctx context.Context, spec policy.Spec, decisions int) (Latency, error) {
	makers, err := s.makers(spec)
	if err != nil {
		return Latency{}, err
	}
	row, err := s.measure(ctx, systemStopwatch(), makers[0], decisions, spec.Traits.Has(policy.RollsOut))
	row.Policy = spec.Name
	return row, err
}

// Phases splits the time of the teacher's rollouts on one kernel and one goroutine.
func (s Subject) Phases(ctx context.Context, kernel soa.Kernel, decisions int) (rollout.Phases, error) {
	var phases rollout.Phases
	s, err := s.with(func(o *engine.Options) { o.Kernel = kernel })
	if err != nil {
		return phases, err
	}
	teacher, err := rollout.NewTeacher(s.Settings.Teacher)
	if err != nil {
		return phases, err
	}
	teacher.Phases = &phases
	unrepeated := systemStopwatch()
	unrepeated.once, s.Episodes = true, 0
	_, err = s.measure(ctx, unrepeated, func(context.Context) (engine.Policy, error) { return teacher, nil }, decisions, true)
	return phases, err
}
