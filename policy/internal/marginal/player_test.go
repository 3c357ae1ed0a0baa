package marginal

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/internal/store/checkpoint"
	"freightbid/internal/testing/enginetest"
)

func smallModel(t testing.TB, horizon int, options engine.Options) *engine.Model {
	t.Helper()
	scenario := enginetest.Scenario("tight")
	scenario.HorizonHours, scenario.FleetSize, scenario.LoadsPerHour = horizon, 15, 6
	return enginetest.Model(t, enginetest.Small(t), scenario, options)
}

func trainOn(t testing.TB, model *engine.Model, episodes int) *Net {
	t.Helper()
	net, err := Train(t.Context(), model, engine.RuleDispatch, episodes, 1, nil, checkpoint.In("", ""))
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func train(t testing.TB, horizon, episodes int) (*engine.Model, *Net) {
	t.Helper()
	model := smallModel(t, horizon, engine.Options{})
	return model, trainOn(t, model, episodes)
}

func TestTheFeaturesFollowTheFleetWhoeverDecides(t *testing.T) {
	for _, hos := range []engine.HOS{engine.BenchmarkHOS, engine.FMCSA} {
		t.Run(hos.String(), func(t *testing.T) { followAnyDecisions(t, hos) })
	}
}

func followAnyDecisions(t *testing.T, hos engine.HOS) {
	model := smallModel(t, 48, engine.Options{Dispatch: engine.FreeDispatch, HOS: hos})
	net := trainOn(t, model, 40)
	player, compared := NewPlayer(net), 0
	for seed := range uint64(3) {
		enginetest.Play(t, model.Instance(seed), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			score, feasible := player.Score(s)
			if again, _ := player.Score(s); again != score {
				t.Fatalf("decision %d scored %v and then %v", s.Index(), score, again)
			}
			fresh := NewPlayer(net)
			fresh.follow(s)
			fresh.features.progress = player.features.progress // the one thing that a state does not show
			if want, _ := fresh.Score(s); math.Abs(float64(score-want)) > 0.1 {
				t.Fatalf("decision %d scored %v, but %v from the fleet as it stands", s.Index(), score, want)
			}
			decision := engine.Decision{Accept: s.Index()%3 > 0}
			if feasible {
				compared++
				candidates := s.Candidates(0, nil)
				decision = decision.WithTruck(candidates[s.Index()%len(candidates)].Before.ID)
			}
			return decision, nil
		}))
	}
	if compared < 100 {
		t.Errorf("only %d tenders could be served", compared)
	}
}

func TestScoringDoesNotAllocate(t *testing.T) {
	model, net := train(t, 48, 40)
	episode, err := model.Instance(1).NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	lookahead := NewLookahead(net, 4, 0)
	decide := func() {
		s, _ := episode.Next()
		score, _, feasible := lookahead.Score(s)
		if _, err := episode.Step(engine.Decision{Accept: feasible && score >= 0}); err != nil {
			t.Fatal(err)
		}
	}
	for range 100 {
		decide()
	}
	if n := testing.AllocsPerRun(100, decide); n != 0 {
		t.Errorf("%v allocations a decision", n)
	}
}

func TestALongHorizonKeepsTheTimeOfDayAndTheEnd(t *testing.T) {
	const horizon = 1000
	model, net := train(t, horizon, 2)
	f := newFeatures(net, model)
	for hour := range horizon {
		f.begin(hour)
		inNet := f.nowRow() - f.nowAt
		if left := net.Hours - inNet; inNet%24 != hour%24 || (left != horizon-hour && min(left, horizon-hour) < 240) {
			t.Fatalf("hour %d is played as hour %d of %d", hour, inNet, net.Hours)
		}
	}
}
