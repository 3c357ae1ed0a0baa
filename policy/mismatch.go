package policy

import (
	"slices"

	"freightbid/engine"
	"freightbid/policy/internal/marginal"
)

// DrawsMismatch reports whether a policy trains on or imagines an hour with an
// [engine.RateMismatch] when it plays a model on tenders that come before lastHour.
func (s Spec) DrawsMismatch(model *engine.Model, settings Settings, lastHour int) bool {
	scenario, scale := model.Scenario(), model.Options().Scale
	teacher, _ := settings.Teacher.For(model).Resolve() // the teacher itself reports a bad one
	streams := func(scale float64) bool {
		_, found := scenario.StreamMismatch(scale)
		return found
	}
	futures := func(scale float64, lastHour int) bool {
		_, found := scenario.FutureMismatch(scale, teacher.Rate, lastHour+teacher.Hours)
		return found
	}
	switch {
	case model.OnRoad(): // it is younger than the correction
		return false
	case s.Traits.Has(UsesDuals):
		return settings.DualTables == nil && streams(1)
	case s.Traits.Has(PicksTruck):
		return settings.DispatchNet == nil && practiceMismatches(model, engine.FreeDispatch)
	case s.Traits.Has(UsesValueNet):
		return settings.ValueNet == nil && practiceMismatches(model, engine.RuleDispatch) || s.Traits.Has(RollsOut) && streams(scale)
	case s.Traits.Has(UsesSurrogate) && (streams(1) || futures(1, scenario.HorizonHours)):
		return true
	case s.Traits.Has(RollsOut):
		return futures(scale, lastHour)
	}
	return s.Traits.Has(Samples) && !s.Traits.Has(UsesSurrogate) && streams(scale)
}

func practiceMismatches(model *engine.Model, dispatch engine.Dispatch) bool {
	models, _ := marginal.PracticeModels(model, dispatch) // training reports an error
	return slices.ContainsFunc(models, func(practice *engine.Model) bool {
		scenario := practice.Scenario()
		_, found := scenario.StreamMismatch(practice.Options().Scale)
		return found
	})
}
