package scale

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"freightbid/internal/command/run"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// step is one piece of a cell's work: an episode, its ceiling, or a sample of the
// teacher's decisions.
type step struct {
	name string
	cost float64 // roughly, in units that the steps of a pass share
	done func(*cell) bool
	// do adds the step's result to the cell, and may report the share of it that is done.
	do func(ctx context.Context, c *cell, progress func(share float64)) error
}

// pass takes every cell through some steps: the sizes one after another, from small
// to large, and the seeds of a size side by side.
type pass struct {
	label      string
	steps      func(f *fleet, index int) []step
	sideBySide func(f *fleet) int
}

// passes puts all episodes first, so that the peak memory which they record is not
// that of a ceiling or of the timed teacher.
func (s *Study) passes() []pass {
	return []pass{
		{"playing", s.episodeSteps, func(*fleet) int { return s.sideBySide() }},
		{"ceilings", s.ceilingSteps, s.ceilingsSideBySide},
		{"timing the teacher", s.teacherSteps, func(*fleet) int { return 1 }},
	}
}

// Finished reports whether a folder, opened with the study's identity, already
// holds all of it in the given formats.
func (s *Study) Finished(out *folder.Folder, formats []writetable.Format) (bool, error) {
	return journal.Finished(out, summaryTable, formats)
}

// Into does the steps that a folder, opened with the study's identity, does not
// hold yet, and finishes it. It returns a summary for the terminal.
func (s *Study) Into(ctx context.Context, out *folder.Folder, console run.Console) (string, error) {
	j, err := journal.Open(ctx, out, s.Identity(), s.Shard, s.Cells())
	if err != nil {
		return "", err
	}
	defer j.Close()
	cells, err := s.layout.loadCells([]*journal.Journal{j}, s.Shard)
	if err != nil {
		return "", err
	}
	done, steps := s.countSteps(cells)
	console.Resuming(done, steps, "step")
	summary, err := s.complete(ctx, cells, j, out, console)
	if err != nil {
		done, _ = s.countSteps(cells)
		console.Interrupted(out, done, steps, "step")
		return "", err
	}
	return summary, j.Finish(s.layout, s.manifest())
}

func (s *Study) complete(ctx context.Context, cells []*cell, j *journal.Journal, out *folder.Folder, console run.Console) (string, error) {
	for _, p := range s.passes() {
		if err := s.runPass(ctx, p, cells, j, console.Watch); err != nil {
			return "", err
		}
	}
	return s.layout.write(out, cells, s.Shard)
}

// eachStep visits a pass's steps in the shard's cells, which are those not nil.
func (s *Study) eachStep(p pass, cells []*cell, visit func(*cell, step)) {
	for index, c := range cells {
		if c != nil {
			for _, st := range p.steps(&s.fleets[index/s.SeedCount], index) {
				visit(c, st)
			}
		}
	}
}

func (s *Study) countSteps(cells []*cell) (done, all int) {
	for _, p := range s.passes() {
		s.eachStep(p, cells, func(c *cell, st step) {
			if all++; st.done(c) {
				done++
			}
		})
	}
	return done, all
}

func (s *Study) runPass(ctx context.Context, p pass, cells []*cell, j *journal.Journal, watch run.Watch) error {
	var m meter
	s.eachStep(p, cells, func(c *cell, st step) {
		if !st.done(c) {
			m.totalCost += st.cost
		}
	})
	var stop func()
	m.set, stop = watch(p.label)
	defer stop()
	for i := range s.fleets {
		f := &s.fleets[i]
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(p.sideBySide(f))
		for index := i * s.SeedCount; index < (i+1)*s.SeedCount; index++ {
			if c := cells[index]; c != nil {
				group.Go(func() error { return s.doSteps(ctx, p.steps(f, index), c, index, j, &m) })
			}
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) doSteps(ctx context.Context, steps []step, c *cell, index int, j *journal.Journal, m *meter) error {
	for _, st := range steps {
		if st.done(c) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		next, progress := *c, m.follow(st.cost)
		if err := st.do(ctx, &next, progress); err != nil {
			trucks := s.layout.Sizes[index/s.SeedCount].Trucks
			return fmt.Errorf("%s with %s, seed %d: %w", st.name, printtable.Counted(trucks, "truck"), s.layout.trainSeed(index)+1, err)
		}
		if err := next.save(j, index); err != nil {
			return err
		}
		*c = next // only what is saved counts as done
		progress(1)
	}
	return nil
}

// meter adds the progress of a pass's steps up, each by its cost.
type meter struct {
	totalCost float64
	set       func(done, total int)
	done      atomic.Int64
}

// follow returns what a step reports its share to, one call at a time.
func (m *meter) follow(cost float64) func(share float64) {
	const parts = 1 << 30
	var reported int64
	return func(share float64) {
		reached := max(reported, int64(min(share, 1)*cost/max(m.totalCost, 1)*parts))
		m.set(int(m.done.Add(reached-reported)), parts)
		reported = reached
	}
}
