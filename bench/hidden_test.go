package bench

import (
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

// blind shows a policy each tender with the mean yard delays in place of its own. It does so in
// a copy of the episode, which has the same trucks and the tenders of this hour.
func blind(b *testing.B, model *engine.Model, seed uint64, newPolicy func() engine.Policy) engine.Policy {
	const meanDelay = 0.78
	var thisHour []engine.Tender
	return engine.PolicyFunc(func(s *engine.State) (d engine.Decision, err error) {
		t := s.Tender
		t.PickupDelay, t.DropoffDelay = meanDelay, meanDelay
		if err := model.Complete(&t); err != nil {
			return d, err
		}
		if len(thisHour) > 0 && thisHour[0].Hour != t.Hour {
			thisHour = nil
		}
		t.ID = len(thisHour)
		thisHour = append(thisHour, t)
		var trucks []engine.Truck
		for m := range engine.Market(model.Network().Markets()) {
			trucks = s.Trucks(m, trucks)
		}
		inner, instance := newPolicy(), model.Instance(seed<<16|uint64(s.Index())).WithTrucks(trucks)
		enginetest.Play(b, enginetest.Offer(instance, thisHour...), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			d, err = inner.Decide(s) // the last answer stands
			return engine.Decision{}, err
		}))
		return d, err
	})
}

// BenchmarkHiddenYardDelays measures profit and not time: value_policy's over the teacher's,
// when neither is told a tender's yard delays.
func BenchmarkHiddenYardDelays(b *testing.B) {
	const firstSeed, seeds = 40000001, 30
	model, profits := tight(b, 70, engine.Options{}), map[string]float64{}
	trainer, err := policy.NewTrainer(model, policy.Settings{Workers: 2})
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range []string{policy.RolloutTeacher, policy.ValuePolicy} {
		spec, _ := policy.Find(policy.Builtin(), name)
		for seed := uint64(firstSeed); seed < firstSeed+2*seeds; seed += 2 {
			result, _ := enginetest.Play(b, model.Instance(seed), blind(b, model, seed, func() engine.Policy {
				p, err := spec.New(b.Context(), trainer.Setup(seed-1), policy.Variant{})
				if err != nil {
					b.Fatal(err)
				}
				return p
			}))
			profits[name] += float64(result.Profit)
		}
	}
	b.ReportMetric(100*profits[policy.ValuePolicy]/profits[policy.RolloutTeacher], "%-of-teacher")
}
