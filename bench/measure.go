package bench

import (
	"context"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
)

// reading is the time of one decision.
type reading struct {
	decision engine.Decision
	// raw may be a step of the clock off, but is unbiased, so means use it. sharp
	// is for percentiles. Both are in nanoseconds.
	raw, sharp float64
	quick      bool
}

// meter gathers the times of one policy's decisions.
type meter struct {
	clock                clock
	newPolicy            maker
	readings             []reading
	allocations, counted uint64
}

// pass is one episode, of whose tenders the policy answers some, evenly spaced.
type pass struct {
	instance           engine.Instance
	tenders, decisions int
}

func (s Subject) measure(ctx context.Context, c clock, newPolicy maker, decisions int, maySample bool) (Latency, error) {
	m := meter{clock: c, newPolicy: newPolicy}
	row := Latency{Kernel: s.Model.Options().Kernel, Workers: max(s.Settings.Teacher.Workers, 1), ClockStep: float64(c.step)}
	for episode := 0; len(m.readings) < decisions; episode++ {
		instance, err := s.instance(episode)
		if err != nil {
			return row, err
		}
		p := pass{instance: instance, tenders: count(instance.Tenders())}
		if p.decisions = p.tenders; p.tenders == 0 {
			break
		}
		if maySample && p.tenders >= 2*decisions {
			p.decisions, row.Sampled = decisions, true
		}
		row.Trucks = len(instance.Trucks())
		readings := make([]reading, p.decisions)
		if err := errors.Join(m.read(ctx, p, readings), m.sharpen(ctx, p, readings)); err != nil {
			return row, err
		}
		m.readings = append(m.readings, readings...)
	}
	m.summarize(&row)
	return row, nil
}

func count(tenders engine.Tenders) (n int) {
	for t := new(engine.Tender); tenders.Next(t); {
		n++
	}
	return n
}

// play calls decide on each of a pass's decisions, with a new policy.
func (m *meter) play(ctx context.Context, p pass, decide func(int, *engine.Episode, engine.Policy) (engine.Decision, error)) (err error) {
	episode, err := p.instance.NewEpisode()
	if err != nil {
		return err
	}
	player, err := m.newPolicy(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release(player)) }()
	for i, seen := 0, 0; i < p.decisions; i++ {
		next := (2*i + 1) * p.tenders / (2 * p.decisions)
		if err := errors.Join(ctx.Err(), skip(episode, next-seen)); err != nil {
			return err
		}
		seen = next + 1
		decision, err := decide(i, episode, player)
		if err == nil {
			_, err = episode.Step(decision)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// read times each decision once, and counts allocations.
func (m *meter) read(ctx context.Context, p pass, readings []reading) error {
	warm, sampled, before := (p.decisions+9)/10, p.decisions < p.tenders, uint64(0)
	m.counted += uint64(p.decisions - warm)
	return m.play(ctx, p, func(i int, episode *engine.Episode, player engine.Policy) (engine.Decision, error) {
		// Counting stops the world, so it spans as many decisions as it can.
		if i == warm || i > warm && sampled {
			before = mallocs()
		}
		state, _ := episode.Next()
		start := m.clock.now()
		decision, err := player.Decide(state)
		elapsed := m.clock.now() - start
		if i >= warm && (sampled || i == p.decisions-1) {
			m.allocations += mallocs() - before
		}
		ns := float64(elapsed) - m.clock.cost
		readings[i] = reading{decision, ns, ns, !m.clock.trusts(elapsed)}
		return decision, err
	})
}

// sharpen replays the episode and repeats the decisions that were too quick for
// the clock. Repeats find warm caches, and a policy may remember its answer, so
// they only place a time within the step by which its reading can be off.
func (m *meter) sharpen(ctx context.Context, p pass, readings []reading) error {
	if !slices.ContainsFunc(readings, func(r reading) bool { return r.quick }) {
		return nil
	}
	return m.play(ctx, p, func(i int, episode *engine.Episode, player engine.Policy) (_ engine.Decision, err error) {
		r, step := &readings[i], float64(m.clock.step)
		state, _ := episode.Next()
		if r.quick {
			_, err = player.Decide(state)
		}
		if r.quick && err == nil {
			// Asking for the tender again makes the episode forget what it has worked out.
			ns := m.clock.each(func() {
				episode.Next()
				_, err = player.Decide(state)
			}) - m.clock.each(func() { episode.Next() })
			r.sharp = max(min(ns, r.raw+step), r.raw-step, 0)
		}
		return r.decision, err
	})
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

func (m *meter) summarize(row *Latency) {
	var rollouts, earlyRejects []reading
	for _, r := range m.readings {
		switch {
		case r.decision.Stage != engine.Rollout:
		case math.IsInf(float64(r.decision.Score), -1):
			earlyRejects = append(earlyRejects, r)
		default:
			rollouts = append(rollouts, r)
		}
		if r.quick {
			row.Repeated++
		}
	}
	row.All, row.Rollouts, row.EarlyRejects = spread(m.readings), spread(rollouts), spread(earlyRejects)
	row.Allocations = float64(m.allocations) / float64(m.counted)
}

func spread(readings []reading) Spread {
	if len(readings) == 0 {
		nan := math.NaN()
		return Spread{0, nan, nan, nan, nan, nan}
	}
	var raw, sharp []float64
	for _, r := range readings {
		raw, sharp = append(raw, r.raw), append(sharp, r.sharp)
	}
	slices.Sort(sharp)
	at := func(q float64) float64 { return stats.Percentile(sharp, q) }
	return Spread{len(readings), min(max(stats.Mean(raw), 0), at(1)), at(0.5), at(0.95), at(0.99), at(1)}
}
