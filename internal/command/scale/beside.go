package scale

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"freightbid/bench"
	"freightbid/internal/command/run"
	"freightbid/lagrangian/certified"
	"freightbid/policy"
	"freightbid/soa"
)

// This file measures what the episodes are set beside. It comes after them all, so that
// its memory is not taken for theirs.

// amend changes and saves some cells of each fleet, up to a number of them at once.
func (s *Study) amend(ctx context.Context, cells *run.Cells, console run.Console, what string,
	sideBySide func(*fleet) int, change func(_ context.Context, _ *fleet, _ *run.Cell, progress func(done, total int)) (changed bool, err error),
) error {
	progress, stop := console.Watch(what)
	defer stop()
	total, done := 0, new(atomic.Int64)
	for _, f := range s.fleets {
		total += int(f.tenders+1) * s.Plan.SeedCount
	}
	for i := range s.fleets {
		f := &s.fleets[i]
		console.Doing(s.Plan.Labels[i])
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(sideBySide(f))
		for index := i * s.Plan.SeedCount; index < (i+1)*s.Plan.SeedCount; index++ {
			group.Go(func() error {
				counted := 0
				reach := func(part, whole int) {
					now := int(f.tenders+1) * part / max(whole, 1)
					progress(int(done.Add(int64(now-counted))), total)
					counted = now
				}
				defer reach(1, 1)
				if !s.Shard.Holds(index) || ctx.Err() != nil {
					return ctx.Err()
				}
				cell, err := cells.Load(index)
				if err != nil {
					return err
				}
				if changed, err := change(ctx, f, cell, reach); err != nil {
					return fmt.Errorf("%s with %s, seed %d: %w", what, s.Plan.Labels[i], cell.EvalSeed, err)
				} else if !changed {
					return nil
				}
				return cells.Save(cell)
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) addCeilings(ctx context.Context, cells *run.Cells, console run.Console) error {
	if !s.Ceiling {
		return nil
	}
	sideBySide := func(f *fleet) int {
		const mostTenders, most = 500_000, 8 // a ceiling holds all of its tenders
		return max(1, min(s.Plan.Workers, s.Plan.SeedCount, int(mostTenders/max(f.tenders, 1)), most))
	}
	return s.amend(ctx, cells, console, "the ceiling", sideBySide, func(ctx context.Context, f *fleet, cell *run.Cell, progress func(int, int)) (bool, error) {
		if cell.Ceiling != nil || s.CeilingMaxTrucks > 0 && f.model.FleetSize() > s.CeilingMaxTrucks {
			return false, nil
		}
		instance, err := s.WorldOf(f.model).Instance(f.model, cell.EvalSeed)
		if err != nil {
			return false, err
		}
		start := time.Now()
		bracket, err := certified.Solve(ctx, instance, certified.Options{BoundOnly: true, Workers: s.Plan.Workers / sideBySide(f), Progress: progress})
		if err == nil {
			cell.Ceiling = &run.Ceiling{UpperBound: bracket.UpperBound, Elapsed: time.Since(start)}
		}
		return true, err
	})
}

// timeTeacher times a sample of the exact teacher's decisions in each fleet's first cell.
func (s *Study) timeTeacher(ctx context.Context, cells *run.Cells, console run.Console) error {
	teacher, err := policy.Find(policy.Builtin(), policy.RolloutTeacher)
	if s.TeacherSample == 0 || err != nil {
		return err
	}
	return s.amend(ctx, cells, console, "timing the teacher", func(*fleet) int { return 1 }, func(ctx context.Context, f *fleet, cell *run.Cell, _ func(int, int)) (bool, error) {
		if cell.TeacherLatency != nil || cell.TrainSeed != s.Plan.FirstSeed || len(f.model.Network().AddedMarkets()) > 0 {
			return false, nil
		}
		subject := bench.Subject{
			Model: f.model, Policies: []policy.Spec{teacher}, Settings: s.Plan.Settings, EvalSeed: cell.EvalSeed,
			Instance: s.WorldOf(f.model).Instance,
		}
		rows, err := subject.Latencies(ctx, []soa.Kernel{f.model.Options().Kernel}, []int{s.Plan.Workers}, s.TeacherSample)
		if err == nil {
			cell.TeacherLatency = &rows[0]
		}
		return true, err
	})
}
