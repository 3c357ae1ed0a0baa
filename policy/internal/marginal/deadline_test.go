package marginal

import (
	"math/rand/v2"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

// On this clock each stretch of work takes 1 to 3 µs, and now and then the system
// interrupts one for a millisecond.
func TestALookaheadStopsBeforeItsDeadline(t *testing.T) {
	model, net := train(t, 30, 200)
	for _, limit := range []time.Duration{30 * time.Microsecond, 300 * time.Microsecond} {
		random := rand.New(rand.NewPCG(1, 1))
		var elapsed time.Duration
		interrupted, interruptions, most, afterwards := false, 0, 0, 0
		l := NewLookahead(net, engine.MaxReplications, 0)
		l.deadline = newDeadline(limit, func() time.Duration {
			elapsed += time.Microsecond + time.Duration(random.IntN(2000))
			if random.IntN(2000) == 0 {
				elapsed, interrupted = elapsed+time.Millisecond, true
			}
			return elapsed
		})
		var longest time.Duration
		for seed := range uint64(10) {
			enginetest.Play(t, model.Instance(seed), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
				score, futures, feasible := l.Score(s)
				if most = max(most, futures); interruptions > 0 {
					afterwards += futures
				}
				if interrupted {
					interrupted, interruptions = false, interruptions+1
				} else {
					longest = max(longest, elapsed-l.deadline.began)
				}
				return engine.Decision{Accept: feasible && score >= 0}, nil
			}))
		}
		if longest > limit || longest < limit*3/4 || most == 0 || afterwards == 0 {
			t.Errorf("within %v: the longest decision took %v and played %d futures; %d were played after an interruption", limit, longest, most, afterwards)
		}
	}
}

func TestAFutureThatIsCutShortDoesNotCount(t *testing.T) {
	model, net := train(t, 30, 200)
	var elapsed time.Duration
	l, player, cut := NewLookahead(net, 100, 0), NewPlayer(net), 0
	enginetest.Play(t, model.Instance(1), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		// There is time to start a future, but not for the first look within it.
		before := elapsed
		l.deadline = newDeadline(16, func() time.Duration { elapsed += 10; return elapsed })
		want, feasible := player.Score(s)
		if got, futures, _ := l.Score(s); feasible && (got != want || futures != 0) {
			t.Fatalf("decision %d: %v from %d futures, want the net's %v", s.Index(), got, futures, want)
		}
		if elapsed-before == 30 {
			cut++
		}
		return engine.Decision{Accept: feasible && want >= 0}, nil
	}))
	if cut == 0 {
		t.Error("no future was begun")
	}
}
