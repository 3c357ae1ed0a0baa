package scale

import (
	"context"
	"errors"
	"io"
	"time"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/host/rss"
	"freightbid/lagrangian/certified"
	"freightbid/policy"
	"freightbid/soa"
	"freightbid/study"
)

func (s *Study) episodeSteps(f *fleet, index int) []step {
	trainSeed := s.layout.trainSeed(index)
	setup := f.trainer.Setup(trainSeed)
	steps := make([]step, len(f.players))
	for i, spec := range f.players {
		training, playing := s.trainingCost(f, spec, index), max(s.episodeCost(f, spec), 1)
		cost := training + playing
		steps[i] = step{
			name: spec.Name, cost: cost,
			done: func(c *cell) bool { return c.episodeOf(spec.Name) != nil },
			do: func(ctx context.Context, c *cell, progress func(float64)) error {
				if training > 0 {
					f.training.listen(func(share float64) { progress(share * training / cost) })
				}
				player, err := spec.New(ctx, setup, s.Variant)
				if training > 0 {
					f.training.listen(nil)
				}
				if err != nil {
					return err
				}
				played, err := s.play(ctx, f, trainSeed+1, player, func(share float64) { progress((training + float64(share*playing)) / cost) })
				if closer, ok := player.(io.Closer); ok {
					if closing := closer.Close(); closing != nil && !errors.Is(err, closing) {
						err = errors.Join(err, closing)
					}
				}
				played.Policy = spec.Name
				c.Episodes = append(c.Episodes, played)
				return err
			},
		}
	}
	return steps
}

// episodeCost is in tenders of a simple policy, each as dear as about five imagined ones.
func (s *Study) episodeCost(f *fleet, spec policy.Spec) float64 {
	switch {
	case spec.Traits.Has(policy.RollsOut):
		return f.tenders + float64(s.exactWork(f)/2)
	case spec.Name == policy.SampledTeacher || spec.Name == policy.Cascade:
		return f.tenders + s.sampledWork(f)/5
	}
	return f.tenders
}

func (s *Study) play(ctx context.Context, f *fleet, evalSeed uint64, player engine.Policy, progress func(float64)) (episode, error) {
	instance, err := s.World.Instance(f.model, evalSeed)
	if err != nil {
		return episode{}, err
	}
	start := time.Now()
	game, err := instance.NewEpisode()
	if err != nil {
		return episode{}, err
	}
	result, err := game.Play(ctx, player, func(event *engine.Event) error {
		const every = 256 // tenders
		if event.TenderID%every == every-1 {
			progress(float64(event.TenderID) / f.tenders)
		}
		return nil
	})
	if err != nil {
		return episode{}, err
	}
	played := episode{
		Tenders: result.Seen, Accepted: result.Accepted, Profit: result.Profit, TruckCost: result.TruckCost,
		Elapsed: time.Since(start), DecisionNs: result.Latency.Mean, PeakRSS: rss.Peak(),
	}
	played.Stopped = study.CountStopped(instance, game, &result)
	return played, nil
}

func (s *Study) ceilingSteps(f *fleet, index int) []step {
	if !s.Ceiling || s.CeilingMaxTrucks > 0 && f.model.FleetSize() > s.CeilingMaxTrucks {
		return nil
	}
	const fixedCost = 20_000 // a small fleet gets a finer search, which takes as long as this many tenders
	return []step{{
		name: "the ceiling", cost: fixedCost + f.tenders,
		done: func(c *cell) bool { return c.Ceiling != nil },
		do: func(ctx context.Context, c *cell, progress func(float64)) error {
			instance, err := s.World.Instance(f.model, s.layout.trainSeed(index)+1)
			if err != nil {
				return err
			}
			start := time.Now()
			bracket, err := certified.Solve(ctx, instance, certified.Options{
				BoundOnly: true,
				Workers:   s.Workers / s.ceilingsSideBySide(f),
				Progress:  func(done, total int) { progress(float64(done) / float64(max(total, 1))) },
			})
			if err == nil {
				c.Ceiling = &ceiling{bracket.UpperBound, time.Since(start)}
			}
			return err
		},
	}}
}

// ceilingsSideBySide bounds their memory: a ceiling holds all of its tenders.
func (s *Study) ceilingsSideBySide(f *fleet) int {
	const mostTenders, most = 500_000, 8
	return max(1, min(s.sideBySide(), int(mostTenders/max(f.tenders, 1)), most))
}

func (s *Study) teacherSteps(f *fleet, index int) []step {
	if s.TeacherSample == 0 || index%s.SeedCount > 0 || len(s.World.Network.AddedMarkets()) > 0 {
		return nil
	}
	return []step{{
		name: "timing the teacher", cost: f.model.Options().Scale,
		done: func(c *cell) bool { return c.TeacherLatency != nil },
		do: func(ctx context.Context, c *cell, _ func(float64)) error {
			teacher, err := policy.Find(policy.Builtin(), policy.RolloutTeacher)
			if err != nil {
				return err
			}
			subject := bench.Subject{
				Model: f.model, Policies: []policy.Spec{teacher}, Settings: s.Settings, EvalSeed: s.FirstSeed + 1, Instance: s.World.Instance,
			}
			rows, err := subject.Latencies(ctx, []soa.Kernel{f.model.Options().Kernel}, []int{s.Workers}, s.TeacherSample)
			if err == nil {
				c.TeacherLatency = &rows[0]
			}
			return err
		},
	}}
}
