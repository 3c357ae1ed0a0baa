package bench

import (
	"context"
	"errors"
	"io"
	"runtime"
	"slices"
	"time"

	"freightbid/engine"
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
	clock                stopwatch
	profits              []engine.Dollars
	interruptions        interruptions
	newPolicy            maker
	readings             []reading
	allocations, counted uint64
}

// pass is one episode, of whose tenders the policy answers some, evenly spaced.
type pass struct {
	instance           engine.Instance
	tenders, decisions int
}

func (s Subject) measure(ctx context.Context, w stopwatch, newPolicy maker, decisions int, maySample bool) (Latency, error) {
	m := meter{clock: w, newPolicy: newPolicy}
	row := Latency{Kernel: s.Model.Options().Kernel, Workers: max(s.Settings.Teacher.Workers, 1), ClockStep: w.Step}
	row.Deadline = s.Settings.Deadline
	for episode := 0; len(m.readings) < decisions || episode < s.Episodes; episode++ {
		instance, err := s.instance(episode)
		if err != nil {
			return row, err
		}
		p := pass{instance: instance, tenders: count(instance.Tenders())}
		if p.decisions = p.tenders; p.tenders == 0 {
			break
		}
		if row.Sampled || maySample && p.tenders >= 2*decisions {
			p.decisions, row.Sampled = min(decisions, p.tenders), true
		}
		row.Trucks = len(instance.Trucks())
		if !row.Sampled || len(m.readings) < decisions {
			err = m.time(ctx, p)
		}
		if err == nil && len(m.profits) == episode && episode < s.Episodes {
			err = m.playUntimed(ctx, instance)
		}
		if err != nil {
			return row, err
		}
	}
	m.interruptions.watch(w, leastWatch-m.interruptions.watched)
	m.summarize(&row)
	return row, nil
}

// leastWatch is how long to look for interruptions in a row: several turns of a busy
// system's scheduler.
const leastWatch = 30 * time.Millisecond

// time adds a pass's readings. It then looks for interruptions for a tenth as long as
// the decisions took, so that the watch is spread over the row.
func (m *meter) time(ctx context.Context, p pass) error {
	readings := make([]reading, p.decisions)
	profit, err := m.read(ctx, p, readings)
	if err != nil {
		return err
	}
	if p.decisions == p.tenders {
		m.profits = append(m.profits, profit)
	}
	spent := 0.0
	for _, r := range readings {
		spent += r.raw
	}
	m.interruptions.watch(m.clock, min(time.Duration(spent/10), 3*leastWatch))
	err = m.sharpen(ctx, p, readings)
	m.readings = append(m.readings, readings...)
	return err
}

// playUntimed adds the profit of an episode of which only a sample was timed, or none.
func (m *meter) playUntimed(ctx context.Context, instance engine.Instance) error {
	player, err := m.newPolicy(ctx)
	if err != nil {
		return err
	}
	result, err := instance.Play(ctx, player, nil)
	m.profits = append(m.profits, result.Profit)
	return errors.Join(err, release(player))
}

func count(tenders engine.Tenders) (n int) {
	for t := new(engine.Tender); tenders.Next(t); {
		n++
	}
	return n
}

// decider takes the i-th of a pass's decisions.
type decider func(i int, episode *engine.Episode, player engine.Policy) (engine.Decision, error)

// play calls decide on each of a pass's decisions, with a new policy, and returns the profit.
func (m *meter) play(ctx context.Context, p pass, decide decider) (profit engine.Dollars, err error) {
	episode, err := p.instance.NewEpisode()
	if err != nil {
		return 0, err
	}
	player, err := m.newPolicy(ctx)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, release(player)) }()
	episode.Follow(player)
	for i, seen := 0, 0; i < p.decisions; i++ {
		next := (2*i + 1) * p.tenders / (2 * p.decisions)
		if err := errors.Join(ctx.Err(), skip(episode, next-seen)); err != nil {
			return 0, err
		}
		seen = next + 1
		decision, err := decide(i, episode, player)
		if err == nil {
			_, err = episode.Step(decision)
		}
		if err != nil {
			return 0, err
		}
	}
	return episode.Result().Profit, nil
}

// read times each decision once, and counts allocations.
func (m *meter) read(ctx context.Context, p pass, readings []reading) (engine.Dollars, error) {
	warm, sampled, before := (p.decisions+9)/10, p.decisions < p.tenders, uint64(0)
	m.counted += uint64(p.decisions - warm)
	return m.play(ctx, p, func(i int, episode *engine.Episode, player engine.Policy) (engine.Decision, error) {
		// Counting stops the world, so it spans as many decisions as it can.
		if i == warm || i > warm && sampled {
			before = mallocs()
		}
		state, _ := episode.Next()
		start := m.clock.Now()
		decision, err := player.Decide(state)
		elapsed := m.clock.Now() - start
		if i >= warm && (sampled || i == p.decisions-1) {
			m.allocations += mallocs() - before
		}
		ns := float64(elapsed) - m.clock.Cost
		readings[i] = reading{decision, ns, ns, !m.clock.trusts(elapsed)}
		return decision, err
	})
}

// sharpen replays the episode and repeats the decisions that were too quick for
// the clock. Repeats find warm caches, and a policy may remember its answer, so
// they only place a time within the step by which its reading can be off.
func (m *meter) sharpen(ctx context.Context, p pass, readings []reading) error {
	// The planner's review is done once for a tender, and could not be repeated.
	if !m.clock.repeats() || p.instance.Model().OnRoad() || !slices.ContainsFunc(readings, func(r reading) bool { return r.quick }) {
		return nil
	}
	_, err := m.play(ctx, p, func(i int, episode *engine.Episode, player engine.Policy) (_ engine.Decision, err error) {
		r, step := &readings[i], m.clock.Step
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
	return err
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
