package world

import (
	"fmt"
	"slices"

	"freightbid/engine"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/study"
)

// ForPlan returns a copy of the world whose stream version also covers what the
// plan's policies draw: a replayed log, or a stream that has its stated rate, may
// be played by a policy that trains or looks ahead at a lower one. Its departures
// cover the plan's too.
func (w *World) ForPlan(plan *study.Plan) *World {
	c := *w
	c.sampledCascade = plan.Settings.SampledCascade && slices.ContainsFunc(plan.Policies, func(s policy.Spec) bool { return s.Name == policy.Cascade })
	for _, model := range plan.Models {
		// A model's scale may be other than the world's, as in a scaling study.
		scenario := model.Scenario()
		if _, found := scenario.StreamMismatch(model.Options().Scale); found && w.Tenders == "" && w.Options.Mode == engine.Native {
			c.policiesMismatch, c.policiesCorrected = true, true
		}
		for _, spec := range plan.Policies {
			if !w.drawsMismatch(spec, model, plan) {
				continue
			}
			// The value policies train in native mode, whatever the run's.
			trainsNet := spec.TrainingEpisodes(model, plan.Settings) > 0
			c.policiesMismatch = true
			c.policiesCorrected = c.policiesCorrected || trainsNet || w.Options.Mode == engine.Native
		}
	}
	return &c
}

func (w *World) drawsMismatch(spec policy.Spec, model *engine.Model, plan *study.Plan) bool {
	if w.Tenders == "" {
		return spec.DrawsMismatch(model, plan.Settings, model.Scenario().HorizonHours)
	}
	// A log is played whole, whatever the horizon. Finding its end takes a pass over it.
	if !spec.DrawsMismatch(model, plan.Settings, engine.MaxHorizonHours) {
		return false
	}
	cell, _ := w.Cell(model, plan.FirstSeed+1) // the run reports a bad log
	return spec.DrawsMismatch(model, plan.Settings, int(cell.LastHour)+1)
}

// streamVersion is higher only for work whose draws that version changed, so that
// the stored folders of all other work resume and merge.
func (w *World) streamVersion(scenarios []config.Scenario) int {
	if w.policiesCorrected || w.Options.Mode == engine.Native && w.streamsMismatch(scenarios) {
		return engine.LowRateStreamVersion
	}
	return engine.StreamVersion
}

func (w *World) streamsMismatch(scenarios []config.Scenario) bool {
	return w.Tenders == "" && slices.ContainsFunc(scenarios, func(s config.Scenario) bool {
		_, found := s.StreamMismatch(w.Options.Scale)
		return found
	})
}

// DescribeDraws says how rates that are too low for a Gaussian count are drawn, or
// nothing if some scenarios have none.
func (w *World) DescribeDraws(scenarios []config.Scenario) string {
	switch {
	case !w.policiesMismatch && !w.streamsMismatch(scenarios):
		return ""
	case w.Options.Mode == engine.Reference:
		return "the reference's Gaussian count, which inflates these low rates"
	}
	return "Poisson counts where the rate is too low for Gaussian ones"
}

// referenceRateNotes says where reference mode draws more tenders than stated.
func (w *World) referenceRateNotes() (notes []string) {
	const most = 3
	if w.Options.Mode != engine.Reference {
		return nil
	}
	for _, s := range w.Config.Scenarios {
		s = w.Overrides.apply(s)
		if m, found := s.StreamMismatch(1); found && len(notes) < most {
			notes = append(notes, fmt.Sprintf("reference mode keeps the reference's count, a Gaussian cut off at zero, which inflates a low rate: "+
				"scenario %q states %.3g tenders in hour %d and draws %.3g on average. --mode native, or \"arrivals\": \"poisson\", draws the stated rate.",
				s.Key, m.Stated, m.Hour, m.Gaussian))
		}
	}
	return notes
}
