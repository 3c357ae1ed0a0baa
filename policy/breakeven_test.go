package policy_test

import (
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

// Each policy is offered a tender again at its break-even price, and must score it zero.
func TestTheScoreIsZeroAtTheBreakEvenPrice(t *testing.T) {
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{Dispatch: engine.FreeDispatch})
	trainer, err := policy.NewTrainer(model, policy.Settings{TrainingEpisodes: 20, DualTables: func(m *engine.Model) (*policy.DualTables, error) {
		markets := m.Network().Markets()
		return &policy.DualTables{
			Origins: make([]policy.OriginPrices, markets), Overall: policy.MeanPrice{Price: 300},
			ValueToGo: slices.Repeat([][]engine.Dollars{{0}}, markets),
		}, nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	setup, instance := trainer.Setup(1), model.Instance(2)
	for _, spec := range policy.BuiltinFor(engine.FreeDispatch) {
		// The variant keeps a policy's stages and effort the same at both prices.
		variant := policy.Variant{Band: -1, ScarcityThreshold: -1, Budget: 1}
		explainLast := func(tenders []engine.Tender) (decision engine.Decision, why engine.Explanation) {
			player, err := spec.New(t.Context(), setup, variant)
			if err != nil {
				t.Fatal(err)
			}
			episode, err := enginetest.Offer(instance, tenders...).NewEpisode()
			if err == nil {
				_, err = episode.Play(t.Context(), player, func(event *engine.Event) error {
					decision, why = event.Decision, episode.Explain(player)
					return nil
				})
			}
			if err != nil {
				t.Fatal(err)
			}
			return decision, why
		}
		priced := 0
		for n := 1; n <= 12; n++ {
			tenders := instance.WithLimit(n).AllTenders()
			before, why := explainLast(tenders)
			if math.IsNaN(float64(why.BreakEven)) {
				continue
			}
			priced++
			last := &tenders[n-1]
			last.Price, last.Profit = why.BreakEven, last.Profit+(why.BreakEven-last.Price)
			if after, _ := explainLast(tenders); after.Stage == before.Stage && math.Abs(float64(after.Score)) > 1e-6 {
				t.Errorf("%s scores tender %d %v, and %v at its break-even price", spec.Name, n-1, before.Score, after.Score)
			}
		}
		if (priced == 0) != (spec.Name == policy.RejectAll) {
			t.Errorf("%s gave %d break-even prices", spec.Name, priced)
		}
	}
}

func TestATenderWithNoMarginBreaksEvenAtItsPrice(t *testing.T) {
	instance := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{}).Instance(2)
	tender := instance.AllTenders()[0]
	tender.Price, tender.PickupLatest, tender.DeliveryLatest = tender.DirectCost, 100, 500
	spec, _ := policy.Find(policy.Builtin(), policy.MyopicMargin)
	player, _ := spec.New(t.Context(), nil, policy.Variant{})
	episode, err := enginetest.Offer(instance, tender).NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	var price engine.Dollars
	_, err = episode.Play(t.Context(), player, func(*engine.Event) error {
		price = episode.Explain(player).BreakEven
		return nil
	})
	if err != nil || price != tender.Price {
		t.Errorf("got %v, %v; want %v", price, err, tender.Price)
	}
}
