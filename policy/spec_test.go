package policy

import (
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

type tenderList []engine.Tender

func (l *tenderList) Next(t *engine.Tender) bool {
	if len(*l) == 0 {
		return false
	}
	*t, *l = (*l)[0], (*l)[1:]
	return true
}

// spliced keeps an instance's tenders up to a decision, and then has another's,
// from the start of the same hour.
func spliced(instance, other engine.Instance, decision int) engine.Instance {
	tenders := instance.AllTenders()[:decision+1]
	for _, t := range other.AllTenders() {
		if t.Hour >= tenders[decision].Hour {
			t.ID = len(tenders)
			tenders = append(tenders, t)
		}
	}
	return instance.WithTenders(func() engine.Tenders {
		list := tenderList(tenders)
		return &list
	})
}

func TestNoPolicySeesTheTendersToCome(t *testing.T) {
	variant := Variant{Band: 500, ScarcityThreshold: DefaultScarcityThreshold, Budget: 4}
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		model := freeModel(t, engine.Options{Mode: mode}, nil)
		setup := newSetup(t, model, Settings{LabelLimit: 40, TrainingEpisodes: 100}, 0)
		for _, spec := range BuiltinFor(engine.FreeDispatch) {
			t.Run(mode.String()+"/"+spec.Name, func(t *testing.T) {
				instance := model.Instance(1)
				_, want := enginetest.Play(t, instance, newPolicy(t, setup, spec.Name, variant))
				for _, i := range []int{0, 17, 40} {
					changed := spliced(instance, model.Instance(2), i).WithLimit(i + 30)
					_, got := enginetest.Play(t, changed, newPolicy(t, setup, spec.Name, variant))
					if !slices.Equal(got[:i+1], want[:i+1]) {
						t.Errorf("changing the tenders after decision %d changed a decision up to it", i)
					}
					if spec.Name != RejectAll && slices.Equal(got, want[:len(got)]) {
						t.Errorf("changing the tenders after decision %d changed nothing at all", i)
					}
				}
			})
		}
	}
}
