package rollout

import (
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

func modelWithDemand(t *testing.T, loadsPerHour float64, options engine.Options) *engine.Model {
	scenario := enginetest.Scenario("tight")
	scenario.LoadsPerHour = loadsPerHour
	return enginetest.Model(t, enginetest.Small(t), scenario, options)
}

func TestTheDefaultRateFollowsDemandBeyondThePapersRange(t *testing.T) {
	for _, c := range []struct {
		demand, given, want float64
		options             engine.Options
	}{
		{demand: 12, want: 10},
		{demand: 13.7, want: 10},
		{demand: 16, want: 10, options: engine.Options{Scale: 4}},
		{demand: 56, want: 35},
		{demand: 3, want: 2.5},
		{demand: 56, want: 10, options: engine.Options{Mode: engine.Reference}},
		{demand: 56, given: 10, want: 10},
	} {
		if got := (Config{Rate: c.given}).For(modelWithDemand(t, c.demand, c.options)).Rate; got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestFuturesBelowOneTenderAnHourAreThinnedOnce(t *testing.T) {
	const demand, hours = 0.6, 10_000
	model := modelWithDemand(t, demand, engine.Options{})
	episode, err := model.Instance(1).NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	state, _ := episode.Next()
	var future engine.Sampler
	state.Future(&future, 0, hours, Config{}.For(model).Rate)
	count := 0.0
	for tender := new(engine.Tender); future.Next(tender); {
		count++
	}
	if want := 10 * demand / 12 * hours; math.Abs(count/want-1) > 0.1 {
		t.Errorf("%v tenders, want about %v", count, want)
	}
}

func TestATeacherTakesItsDefaultRateFromTheModelThatItPlays(t *testing.T) {
	instance := modelWithDemand(t, 56, engine.Options{}).Instance(1).WithLimit(60)
	play := func(rate float64) []engine.Event {
		_, events := enginetest.Play(t, instance, newTeacher(t, Config{Rate: rate}))
		return events
	}
	if byDefault := play(0); !slices.Equal(byDefault, play(35)) || slices.Equal(byDefault, play(10)) {
		t.Error("the default should play as a rate of 35 does, and not as one of 10")
	}
}
