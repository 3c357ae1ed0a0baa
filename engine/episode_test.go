package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func acceptAll(*engine.State) (engine.Decision, error) { return engine.Decision{Accept: true}, nil }

func TestAccountsAddUp(t *testing.T) {
	forOptions(t, func(t *testing.T, options engine.Options) {
		everyOther := func(s *engine.State) (engine.Decision, error) { return engine.Decision{Accept: s.Index()%4 > 0}, nil }
		r, events := enginetest.Play(t, small(t, wavy(), options).Instance(2), engine.PolicyFunc(everyOther))
		if r.Seen != len(events) || r.Seen != r.Accepted+r.Rejected+r.NoTruck+r.Infeasible() || r.Accepted == 0 {
			t.Errorf("the counts do not add up: %+v", r)
		}
		want := r.Revenue - r.DirectCost - engine.Dollars(r.DeadheadMiles)*3.10*0.9 - engine.Dollars(r.YardDelay)*65 - r.PenaltyCost + r.TerminalValue
		if math.Abs(float64(r.Profit-want)) > 1e-6 {
			t.Errorf("the profit is %v, and its parts add up to %v", r.Profit, want)
		}
		if options.NoHOS && r.RestHours != 0 || options.NoTimeWindows && r.Infeasible() != 0 ||
			options.NoYardDelays && r.YardDelay != 0 || options.NoPickupReach && r.DeadheadMiles != 0 {
			t.Errorf("an ablation has no effect: %+v", r)
		}
	})
}

func TestAPolicyCannotChangeTheEpisode(t *testing.T) {
	instance := small(t, wavy(), engine.Options{}).Instance(2)
	var branch soa.Fleet
	meddler := func(s *engine.State) (engine.Decision, error) {
		s.Tender.Profit, s.Tender.PickupLatest = 1e9, 1e5
		if a, ok := s.Probe(); ok {
			s.Branch(&branch)
			branch.Apply(&a)
		}
		return acceptAll(s)
	}
	want, _ := enginetest.Play(t, instance, engine.PolicyFunc(acceptAll))
	if got, _ := enginetest.Play(t, instance, engine.PolicyFunc(meddler)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAModelKeepsItsOwnWavesAndAnInstanceItsSeed(t *testing.T) {
	scenario := wavy()
	model := small(t, scenario, engine.Options{})
	scenario.Waves.Segments[0].Price, scenario.Waves.Segments[0].OriginWeight["B"] = 9, 9
	if !reflect.DeepEqual(model.Scenario(), wavy()) {
		t.Errorf("the model's waves became %+v", model.Scenario().Waves)
	}
	if text := fmt.Sprintf("%v %+[1]v %#[1]v %[1]d", model.Instance(987654)); strings.Contains(text, "987654") {
		t.Errorf("printing an instance gives %s", text)
	}
}

func TestPlayStopsOnAnErrorOrCancellation(t *testing.T) {
	instance, broken := small(t, wavy(), engine.Options{}).Instance(2), errors.New("broken")
	failing := func(*engine.State) (engine.Decision, error) { return engine.Decision{}, broken }
	if _, err := instance.Play(t.Context(), engine.PolicyFunc(failing), nil); !errors.Is(err, broken) {
		t.Errorf("got %v, want the policy's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := instance.Play(ctx, engine.PolicyFunc(acceptAll), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

func TestEmptyFleetAndEmptyStream(t *testing.T) {
	scenario := wavy()
	scenario.FleetSize = 0
	instance := small(t, scenario, engine.Options{}).Instance(1)
	if r, _ := enginetest.Play(t, instance, engine.PolicyFunc(acceptAll)); r.NoTruck != r.Seen || r.Profit != -10*engine.Dollars(r.Seen) || r.Utilization != 0 {
		t.Errorf("without trucks: %+v", r)
	}
	episode, err := instance.WithTenders(func() engine.Tenders { return new(engine.Sampler) }).NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	if _, ok := episode.Next(); ok {
		t.Error("an empty stream has a tender")
	}
	if _, err := episode.Step(engine.Decision{}); err == nil {
		t.Error("an answer to no tender was taken")
	}
}

func TestBadScenariosAreRefusedByKey(t *testing.T) {
	for want, spoil := range map[string]func(*engine.Scenario, *engine.Options){
		"horizon_hours is 0":    func(s *engine.Scenario, _ *engine.Options) { s.HorizonHours = 0 },
		"loads_per_hour is NaN": func(s *engine.Scenario, _ *engine.Options) { s.LoadsPerHour = math.NaN() },
		"segment 2: end_hour":   func(s *engine.Scenario, _ *engine.Options) { s.Waves.Segments[1].End = 1 },
		"fleet_size, scaled":    func(_ *engine.Scenario, o *engine.Options) { o.Scale = 1e6 },
		"only scale 1":          func(_ *engine.Scenario, o *engine.Options) { o.Scale, o.Mode = 2, engine.Reference },
	} {
		scenario, options := wavy(), engine.Options{}
		spoil(&scenario, &options)
		if _, err := engine.NewModel(enginetest.Small(t), scenario, options); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad input that says %q", err, want)
		}
	}
}
