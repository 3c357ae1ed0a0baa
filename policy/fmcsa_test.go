package policy

import (
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
)

func TestEveryPolicyPlaysUnderTheLegalHours(t *testing.T) {
	setup := newSetup(t, freeModel(t, engine.Options{HOS: engine.FMCSA}, nil), Settings{TrainingEpisodes: 60}, 0)
	instance := setup.Model().Instance(1)
	trucks := instance.Trucks()
	for k := range trucks { // off duty since before hour 0
		trucks[k].Free, trucks[k].Drive, trucks[k].Duty, trucks[k].Week = -engine.Hours(3*k), 9, 12, engine.Hours(30+k%4*13)
	}
	instance = instance.WithTrucks(trucks)
	all, _ := enginetest.Play(t, instance, newPolicy(t, setup, AcceptAllFeasible, Variant{}))
	for _, spec := range BuiltinFor(engine.FreeDispatch) {
		got, _ := enginetest.Play(t, instance, newPolicy(t, setup, spec.Name, Variant{Budget: 2}))
		if spec.Name != RejectAll && got.Profit < 0.5*all.Profit {
			t.Errorf("%s earns %.0f, against %.0f for accepting all", spec.Name, got.Profit, all.Profit)
		}
	}
}

func TestTheNetsLearnUnderTheLegalHours(t *testing.T) {
	setup := newSetup(t, freeModel(t, engine.Options{HOS: engine.FMCSA}, nil), Settings{TrainingEpisodes: 600}, 0)
	all, rule, free := meanProfit(t, setup, AcceptAllFeasible, Variant{}), meanProfit(t, setup, ValuePolicy, Variant{}), meanProfit(t, setup, DispatchPolicy, Variant{})
	if min(rule, free) < 1.25*all {
		t.Errorf("accepting all earns %.0f, value_policy %.0f and dispatch_policy %.0f; want a quarter more of both", all, rule, free)
	}
}

func TestANetOfTheOtherHoursIsRefused(t *testing.T) {
	models := map[engine.HOS]*engine.Model{}
	for _, hos := range []engine.HOS{engine.BenchmarkHOS, engine.FMCSA} {
		models[hos] = smallModel(t, engine.Options{HOS: hos}, nil)
	}
	for trained, played := range map[engine.HOS]engine.HOS{engine.BenchmarkHOS: engine.FMCSA, engine.FMCSA: engine.BenchmarkHOS} {
		trainer := newSetup(t, models[trained], Settings{TrainingEpisodes: 2}, 0).trainer
		supply := func(*engine.Model) (*ValueNet, error) { return trainer.ValueNet(t.Context()) }
		_, err := NewTrainer(models[played], Settings{ValueNet: supply})
		if message := "trained under the " + trained.String(); !fault.IsInput(err) || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want bad input that says %s", err, message)
		}
	}
}
