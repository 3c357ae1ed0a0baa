package policy

import (
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func freeModel(t testing.TB, options engine.Options, change func(*engine.Scenario)) *engine.Model {
	t.Helper()
	options.Dispatch = engine.FreeDispatch
	return smallModel(t, options, change)
}

func TestChoosingTheTruckBeatsTheRule(t *testing.T) {
	setup := newSetup(t, freeModel(t, engine.Options{}, nil), Settings{TrainingEpisodes: 1500}, 0)
	free, rule := meanProfit(t, setup, DispatchPolicy, Variant{}), meanProfit(t, setup, ValuePolicy, Variant{})
	if free < 1.01*rule {
		t.Errorf("dispatch_policy earns %.0f, want 1%% more than the %.0f of value_policy", free, rule)
	}
}

// replay holds a trace to the plain rule, on a fleet of its own, and returns the loads served.
func replay(t *testing.T, instance engine.Instance, events []engine.Event) (served int) {
	t.Helper()
	fleet := map[int32]engine.Truck{}
	for _, truck := range instance.Trucks() {
		fleet[truck.ID] = truck
	}
	for i, tender := range instance.AllTenders() {
		event := events[i]
		if !event.Decision.Accept {
			continue
		}
		truck, known := fleet[event.Decision.Truck.ID]
		trip := instance.Model().Rules().Schedule(truck, &tender.Job)
		if !known || !event.Decision.Truck.Named || truck.Market != tender.Origin || trip.Outcome != soa.Served || trip.Truck != event.Truck {
			t.Fatalf("tender %d: the trace has %+v, but the plain rule takes %+v to %+v", i, event, truck, trip)
		}
		fleet[truck.ID] = trip.Truck
		served++
	}
	return served
}

func TestDispatchPolicyPlaysAnyScenarioUnderThePlainRule(t *testing.T) {
	for name, c := range unusualModels() {
		t.Run(name, func(t *testing.T) {
			setup := newSetup(t, freeModel(t, c.options, c.change), Settings{TrainingEpisodes: 20}, 0)
			instance := setup.Model().Instance(1).WithLimit(1500)
			trucks := instance.Trucks()
			for i := range trucks {
				trucks[i].ID = 1_000_000 - 7*int32(i) // as a fleet file may have them
			}
			instance = instance.WithTrucks(trucks)
			result, events := enginetest.Play(t, instance, newPolicy(t, setup, DispatchPolicy, Variant{}))
			hopeless := name == "no trucks" || name == "no profit"
			if served := replay(t, instance, events); served != result.Accepted || hopeless != (served == 0) {
				t.Errorf("%d loads replayed, of %+v", served, result)
			}
		})
	}
}

func TestDispatchPolicySeesNoFutureTenderInALargeFleet(t *testing.T) {
	setup := newSetup(t, freeModel(t, engine.Options{Scale: 12}, nil), Settings{TrainingEpisodes: 20}, 0)
	const cut = 700
	whole := setup.Model().Instance(1)
	_, want := enginetest.Play(t, whole, newPolicy(t, setup, DispatchPolicy, Variant{}))
	// Another seed, with the same fleet and the same first tenders.
	short := setup.Model().Instance(2).WithTrucks(whole.Trucks()).WithTenders(whole.Tenders).WithLimit(cut)
	_, got := enginetest.Play(t, short, newPolicy(t, setup, DispatchPolicy, Variant{}))
	for i := range cut {
		if got[i] != want[i] {
			t.Fatalf("tender %d: %+v, but %+v when more tenders follow", i, got[i], want[i])
		}
	}
}

func TestDispatchPolicyNeedsFreeDispatch(t *testing.T) {
	trains := func(int, int) { t.Error("it trained before it refused") }
	setup := newSetup(t, smallModel(t, engine.Options{}, nil), Settings{TrainingEpisodes: 2, TrainingProgress: trains}, 0)
	if _, err := newDispatchPolicy(t.Context(), setup, Variant{}); !fault.IsInput(err) || !strings.Contains(err.Error(), "--dispatch free") {
		t.Errorf("got %v", err)
	}
}

func TestANetOfTheOtherKindIsRefused(t *testing.T) {
	model := freeModel(t, engine.Options{}, nil)
	trainer := newSetup(t, model, Settings{TrainingEpisodes: 2}, 0).trainer
	value := func(*engine.Model) (*ValueNet, error) { return trainer.ValueNet(t.Context()) }
	dispatch := func(*engine.Model) (*ValueNet, error) { return trainer.DispatchNet(t.Context()) }
	for message, settings := range map[string]Settings{
		"trained for dispatch_policy": {ValueNet: dispatch},
		"trained for value_policy":    {DispatchNet: value},
	} {
		if _, err := NewTrainer(model, settings); !fault.IsInput(err) || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want bad input that says %s", err, message)
		}
	}
}
