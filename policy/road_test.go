package policy

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/testing/enginetest"
)

func roadPolicy(t *testing.T, trainer *Trainer, name string) engine.Policy {
	spec, _ := Find(Builtin(), name)
	p, err := spec.New(t.Context(), trainer.Setup(0), Variant{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestValuePolicyBeatsTheMarginOnTheRoad(t *testing.T) {
	model := enginetest.Road(t, 200, 21, engine.Options{}, nil)
	trainer, _ := NewTrainer(model, Settings{TrainingEpisodes: 2})
	value, _ := enginetest.Play(t, model.Instance(5), roadPolicy(t, trainer, ValuePolicy))
	if myopic, _ := enginetest.Play(t, model.Instance(5), roadPolicy(t, trainer, MyopicMargin)); value.Profit < 1.04*myopic.Profit {
		t.Errorf("value_policy earns %v, and myopic_margin %v", value.Profit, myopic.Profit)
	}
}

// A tender's price less its break-even should be what the episode gains by it.
func TestBreakEvenPricesAgreeWithPairedRuns(t *testing.T) {
	const pairs, quoted = 1500, 60 // the tender, or the next that is feasible
	model := enginetest.Road(t, 16, 14, engine.Options{}, func(s *engine.Scenario) { s.Road.Effort = 2 })
	trainer, _ := NewTrainer(model, Settings{TrainingEpisodes: 50})
	var misses, costs []float64
	for seed := range uint64(pairs) {
		var score, cost engine.Dollars
		profit := func(accept bool) engine.Dollars {
			episode, _ := model.Instance(seed).NewEpisode()
			player, forced := roadPolicy(t, trainer, ValuePolicy), false
			episode.Follow(player)
			result, _ := episode.Play(t.Context(), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
				d, err := player.Decide(s)
				if !forced && s.Index() >= quoted && s.Feasible() {
					forced, d.Accept, score, cost = true, accept, d.Score, s.Tender.Price-d.Score
				}
				return d, err
			}), nil)
			return result.Profit
		}
		gain := profit(true) - profit(false)
		misses, costs = append(misses, float64(gain-score)), append(costs, float64(cost))
	}
	miss, breakEven := stats.Mean(misses), stats.Mean(costs)
	if t.Logf("the mean break-even is %.0f, and is too high by %.0f ± %.0f", breakEven, miss, paired.HalfWidth(misses)); math.Abs(miss) > 0.15*breakEven {
		t.Errorf("break-even prices of %v are off by %v", breakEven, miss)
	}
}

func TestTheRoadsTeacherLeavesThePlanAlone(t *testing.T) {
	model := enginetest.Road(t, 30, 5, engine.Options{}, nil)
	trainer, _ := NewTrainer(model, Settings{})
	teacher, myopic, differ := roadPolicy(t, trainer, RolloutTeacher), roadPolicy(t, trainer, MyopicMargin), 0
	got, _ := enginetest.Play(t, model.Instance(1), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		if d, _ := teacher.Decide(s); s.Feasible() && d.Score != s.Profit() {
			differ++
		}
		return myopic.Decide(s)
	}))
	if want, _ := enginetest.Play(t, model.Instance(1), myopic); got.Profit != want.Profit || differ < 10 {
		t.Errorf("earned %v, and %v unwatched; the futures moved %d scores", got.Profit, want.Profit, differ)
	}
}
