package bench

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

// On a simulated clock with Apple silicon's tick, decisions of 10 ns read as 0 or
// 42, and must still come out as 10.
func TestACoarseClockDoesNotFoolIt(t *testing.T) {
	const tick, reading, quick, slow = 42, 15, 10, 30_000
	var elapsed time.Duration
	coarse := calibrate(func() time.Duration {
		elapsed += reading
		return elapsed / tick * tick
	})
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

var escaped *[64]byte

func TestAllocationsAreCounted(t *testing.T) {
	wasteful := func(*engine.State) (engine.Decision, error) {
		escaped = new([64]byte)
		return engine.Decision{}, nil
	}
	s := Subject{Model: enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{}), EvalSeed: 1}
	for _, decisions := range []int{100, 2500} { // sampled, and over several episodes
		row, err := s.measure(t.Context(), systemClock(), func(context.Context) (engine.Policy, error) { return engine.PolicyFunc(wasteful), nil }, decisions, true)
		if err != nil || row.All.Count < decisions || row.Sampled != (decisions == 100) || math.Abs(row.Allocations-1) > 0.2 {
			t.Errorf("got %+v, %v", row, err)
		}
	}
}
