package bench

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/host/clock"
	"freightbid/internal/testing/enginetest"
)

// simulated returns a stopwatch on a clock that moves in ticks, and costs some time to read.
func simulated(elapsed *time.Duration, tick, reading time.Duration) stopwatch {
	return stopwatch{Clock: clock.Calibrate(func() time.Duration {
		*elapsed += reading
		return *elapsed / tick * tick
	})}
}

// On a simulated clock with Apple silicon's tick, decisions of 10 ns read as 0 or
// 42, and must still come out as 10.
func TestACoarseClockDoesNotFoolIt(t *testing.T) {
	const tick, reading, quick, slow = 42, 15, 10, 30_000
	var elapsed time.Duration
	coarse := simulated(&elapsed, tick, reading)
	jitter := rand.New(rand.NewPCG(1, 1))
	player := engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		if s.Index()%4 == 0 {
			elapsed += slow + time.Duration(jitter.IntN(tick)) // or the clock's phase would repeat
			return engine.Decision{Stage: engine.Rollout}, nil
		}
		elapsed += quick
		return engine.Decision{Stage: engine.Rollout, Score: engine.Dollars(math.Inf(-1))}, nil
	})
	s := Subject{Model: enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{}), EvalSeed: 1}
	row, err := s.measure(t.Context(), coarse, func(context.Context) (engine.Policy, error) { return player, nil }, 4000, false)
	if err != nil {
		t.Fatal(err)
	}
	if row.ClockStep != tick || row.All.Count < 4000 || row.Repeated != row.EarlyRejects.Count || row.Rollouts.Count+row.Repeated != row.All.Count {
		t.Errorf("got %+v", row)
	}
	for want, got := range map[float64]Spread{quick: row.EarlyRejects, slow: row.Rollouts} {
		for _, ns := range []float64{got.Mean, got.P50, got.P99, got.Max} {
			if math.Abs(ns/want-1) > 0.05 {
				t.Errorf("decisions of %v ns came out as %+v", want, got)
			}
		}
	}
}

func measureOn(t *testing.T, w stopwatch, deadline time.Duration, player engine.PolicyFunc) Latency {
	t.Helper()
	s := Subject{Model: enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{}), EvalSeed: 1}
	s.Settings.Deadline = deadline
	row, err := s.measure(t.Context(), w, func(context.Context) (engine.Policy, error) { return player, nil }, 4000, false)
	if err != nil {
		t.Fatal(err)
	}
	return row
}

// Repeating each decision for 20 ticks of a millisecond would look like a hang.
func TestAClockOfMillisecondsGivesMeansAndNoFalsePercentiles(t *testing.T) {
	var elapsed time.Duration
	calls := 0
	row := measureOn(t, simulated(&elapsed, time.Millisecond, 100), 0, func(*engine.State) (engine.Decision, error) {
		calls, elapsed = calls+1, elapsed+70*time.Microsecond
		return engine.Decision{}, nil
	})
	if calls != row.All.Count || math.Abs(row.All.Mean/70_000-1) > 0.05 || !math.IsNaN(row.All.P50) || len(row.Detail.Bins) > 0 || row.Interrupted > 0 {
		t.Errorf("%d calls gave %+v", calls, row)
	}
}

func TestLateDecisionsAreCountedAndBinned(t *testing.T) {
	var elapsed time.Duration
	row := measureOn(t, simulated(&elapsed, 1, 20), 10*time.Microsecond, func(s *engine.State) (engine.Decision, error) {
		if elapsed += 3 * time.Microsecond; s.Index()%10 > 0 {
			return engine.Decision{}, nil
		}
		elapsed += 9 * time.Microsecond
		return engine.Decision{Stage: engine.Rollout}, nil
	})
	// 2^11.5 = 2,896 ns and 2^13.5 = 11,585 ns.
	want := []Bin{
		{From: math.Exp2(11.5), To: math.Exp2(11.75), Others: row.All.Count - row.Rollouts.Count},
		{From: math.Exp2(13.5), To: math.Exp2(13.75), Rollouts: row.Rollouts.Count},
	}
	if row.OverDeadline != row.Rollouts.Count || row.OverDeadline < 400 || !slices.Equal(row.Detail.Bins, want) || row.Interrupted != 0 {
		t.Errorf("got %+v with %+v", row, row.Detail.Bins)
	}
}

func TestABusySystemIsToldFromASlowPolicy(t *testing.T) {
	var elapsed time.Duration
	w := simulated(&elapsed, 1, 200)
	erratic := func(s *engine.State) (engine.Decision, error) {
		if elapsed += 10 * time.Microsecond; s.Index()%50 == 0 {
			elapsed += 5 * time.Millisecond
		}
		return engine.Decision{}, nil
	}
	if row := measureOn(t, w, 0, erratic); row.Interrupted != 0 {
		t.Errorf("on an idle system, %v was interrupted", row.Interrupted)
	}
	idle, readings := w.Now, 0
	w.Now = func() time.Duration { // another program gets 1 ms after each 3 ms
		if readings++; readings%15_000 == 0 {
			elapsed += time.Millisecond
		}
		return idle()
	}
	if row := measureOn(t, w, 0, erratic); math.Abs(row.Interrupted-0.25) > 0.03 {
		t.Errorf("%v was interrupted, want a quarter", row.Interrupted)
	}
}

var escaped *[64]byte

func TestAllocationsAreCounted(t *testing.T) {
	wasteful := func(*engine.State) (engine.Decision, error) {
		escaped = new([64]byte)
		return engine.Decision{}, nil
	}
	s := Subject{Model: enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{}), EvalSeed: 1}
	for _, decisions := range []int{100, 2500} { // sampled, and over several episodes
		row, err := s.measure(t.Context(), systemStopwatch(), func(context.Context) (engine.Policy, error) { return engine.PolicyFunc(wasteful), nil }, decisions, true)
		if err != nil || row.All.Count < decisions || row.Sampled != (decisions == 100) || math.Abs(row.Allocations-1) > 0.2 {
			t.Errorf("got %+v, %v", row, err)
		}
	}
}
