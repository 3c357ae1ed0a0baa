package bench

import (
	"context"
	"errors"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/host/rss"
	"freightbid/policy"
)

// Scaling is the cost and profit of one policy's episode with one fleet size.
type Scaling struct {
	Trucks int
	Policy string
	Result engine.Result
	// Elapsed covers the whole episode: placing the fleet, drawing the tenders,
	// deciding and serving. It leaves out training.
	Elapsed time.Duration
	// PeakRSS is the process's peak resident memory so far, in bytes. Fleets are
	// played from small to large, so it is the peak at this size.
	PeakRSS int64
}

// Scale plays each policy with each number of trucks, and a stream of tenders in
// proportion. At each size it also times the teacher on a sample of decisions,
// unless that sample is zero.
func (s Subject) Scale(ctx context.Context, trucks []int, sample int) ([]Scaling, []Latency, error) {
	base := s.Model.Scenario().FleetSize
	if base == 0 {
		return nil, nil, fault.Inputf("scenario %q has no trucks to scale", s.Model.Scenario().Key)
	}
	var sizes []Subject
	total := 0
	for _, n := range slices.Sorted(slices.Values(trucks)) {
		if n < 1 {
			return nil, nil, fault.Inputf("a fleet of %d trucks, expected 1 or more", n)
		}
		sized, err := s.with(func(o *engine.Options) { o.Scale = float64(n) / float64(base) })
		if err != nil {
			return nil, nil, err
		}
		sizes, total = append(sizes, sized), total+2*n
	}

	var rows []Scaling
	var latencies []Latency
	done := 0
	for _, sized := range sizes {
		played, err := sized.playEach(ctx)
		if err != nil {
			return nil, nil, err
		}
		rows, done = append(rows, played...), done+sized.Model.FleetSize()
		s.report(done, total)
	}
	// The teacher comes last, so that its branches do not count in the memory above.
	for i := 0; i < len(sizes) && sample > 0; i++ {
		latency, err := sizes[i].sampleTeacher(ctx, sample)
		if err != nil {
			return nil, nil, err
		}
		latencies, done = append(latencies, latency), done+sizes[i].Model.FleetSize()
		s.report(done, total)
	}
	return rows, latencies, nil
}

func (s Subject) playEach(ctx context.Context) ([]Scaling, error) {
	makers, err := s.makers(s.Policies...)
	if err != nil {
		return nil, err
	}
	instance, err := s.instance(0)
	if err != nil {
		return nil, err
	}
	var rows []Scaling
	for i, spec := range s.Policies {
		player, err := makers[i](ctx)
		if err != nil {
			return nil, err
		}
		start := time.Now()
		result, err := instance.Play(ctx, player, nil)
		elapsed := time.Since(start)
		if err := errors.Join(err, release(player)); err != nil {
			return nil, err
		}
		rows = append(rows, Scaling{s.Model.FleetSize(), spec.Name, result, elapsed, rss.Peak()})
	}
	return rows, nil
}

func (s Subject) sampleTeacher(ctx context.Context, decisions int) (Latency, error) {
	teacher, err := policy.Find(policy.Builtin(), policy.RolloutTeacher)
	if err != nil {
		return Latency{}, err
	}
	s.Episodes = 0
	return s.latency(ctx, teacher, decisions)
}
