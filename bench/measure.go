package bench

import (
	"context"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"

	"freightbid/engine"
	"freightbid/internal/stats"
)

// meter gathers the times of one policy's decisions.
type meter struct {
	clock                       clock
	newPolicy                   maker
	wanted                      int
	all, rollouts, earlyRejects []float64
	repeated                    int
	allocations, counted        uint64
}

func (s Subject) measure(ctx context.Context, c clock, newPolicy maker, decisions int) (Latency, error) {
	m := meter{clock: c, newPolicy: newPolicy, wanted: decisions}
	for _, times := range []*[]float64{&m.all, &m.rollouts, &m.earlyRejects} {
		*times = make([]float64, 0, decisions)
	}
	row := Latency{Kernel: s.Model.Options().Kernel, Workers: max(s.Settings.Teacher.Workers, 1), ClockStep: float64(c.step)}
	for episode := 0; len(m.all) < decisions; episode++ {
		instance, err := s.instance(episode)
		if err != nil {
			return row, err
		}
		tenders := count(instance.Tenders())
		if tenders == 0 {
			break
		}
		stride := max(tenders/decisions, 1)
		row.Trucks, row.Sampled = len(instance.Trucks()), stride > 1
		if err := m.play(ctx, instance, stride, min(tenders/stride, decisions-len(m.all))); err != nil {
			return row, err
		}
	}
	row.All, row.Rollouts, row.EarlyRejects = spread(m.all), spread(m.rollouts), spread(m.earlyRejects)
	row.Repeated, row.Allocations = m.repeated, float64(m.allocations)/float64(m.counted)
	return row, nil
}

func count(tenders engine.Tenders) (n int) {
	for t := new(engine.Tender); tenders.Next(t); {
		n++
	}
	return n
}

// play times one decision in every stride of an episode, until it has so many.
func (m *meter) play(ctx context.Context, instance engine.Instance, stride, decisions int) (err error) {
	episode, err := instance.NewEpisode()
	if err != nil {
		return err
	}
	// The understudy does the repeating, so that the policy sees each tender once.
	var players [2]engine.Policy
	for i := range players {
		if players[i], err = m.newPolicy(ctx); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, release(players[i])) }()
	}

	warm, before := (decisions+9)/10, uint64(0)
	for i := range decisions {
		if err := errors.Join(ctx.Err(), skip(episode, stride-1)); err != nil {
			return err
		}
		// Counting stops the world, so it spans as many decisions as it can.
		if i == warm || i > warm && stride > 1 {
			before = mallocs()
		}
		decision, err := m.time(episode, players[0], players[1])
		if err != nil {
			return err
		}
		if i >= warm && (stride > 1 || i == decisions-1) {
			m.allocations += mallocs() - before
		}
		if _, err := episode.Step(decision); err != nil {
			return err
		}
	}
	m.counted += uint64(decisions - warm)
	return nil
}

func release(p engine.Policy) error {
	if closer, ok := p.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// skip answers tenders as accept_all_feasible does.
func skip(episode *engine.Episode, tenders int) error {
	for range tenders {
		state, _ := episode.Next()
		if _, err := episode.Step(engine.Decision{Accept: state.Feasible()}); err != nil {
			return err
		}
	}
	return nil
}

func mallocs() uint64 {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return memory.Mallocs
}

func (m *meter) time(episode *engine.Episode, player, understudy engine.Policy) (engine.Decision, error) {
	state, _ := episode.Next()
	start := m.clock.now()
	decision, err := player.Decide(state)
	elapsed := m.clock.now() - start

	ns := float64(elapsed) - m.clock.cost
	if err == nil && !m.clock.trusts(elapsed) {
		m.repeated++
		// Asking for the tender again makes the episode forget what it has worked out.
		ns = m.clock.each(func() {
			episode.Next()
			_, err = understudy.Decide(state)
		}) - m.clock.each(func() { episode.Next() })
	}
	ns = max(ns, 0)
	m.all = append(m.all, ns)
	switch {
	case decision.Stage != engine.Rollout:
	case math.IsInf(float64(decision.Score), -1):
		m.earlyRejects = append(m.earlyRejects, ns)
	default:
		m.rollouts = append(m.rollouts, ns)
	}
	return decision, err
}

func spread(times []float64) Spread {
	if len(times) == 0 {
		nan := math.NaN()
		return Spread{0, nan, nan, nan, nan, nan}
	}
	slices.Sort(times)
	at := func(q float64) float64 { return stats.Percentile(times, q) }
	return Spread{len(times), stats.Mean(times), at(0.5), at(0.95), at(0.99), at(1)}
}
