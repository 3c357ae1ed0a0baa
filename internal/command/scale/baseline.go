package scale

import (
	"fmt"
	"io"
	"slices"

	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// The values of [Request.Baseline] that name no policy.
const (
	AutoBaseline = "auto"
	NoBaseline   = "none"
)

// A teacher that was not asked for plays only if its episode imagines at most this
// many tenders. Counting work, and not time, gives every machine the same baseline.
// Either limit is of the order of ten CPU seconds; on tight they are reached with 734
// and with 12,000 trucks. An imagined tender costs the exact teacher more, as it
// searches larger markets. The legal hours take several times as long, but keep the
// limits, so that studies under both rule sets have the same baselines.
const (
	exactTeacherLimit   = 100e6
	sampledTeacherLimit = 200e6
)

// chooseBaselines gives every size the baseline that the largest can afford, or a curve
// of retention would step. It adds that policy to the plan.
func (s *Study) chooseBaselines() error {
	order := []string{"", policy.SampledTeacher, policy.RolloutTeacher}
	common := s.affordable(&s.fleets[0])
	for i := range s.fleets {
		if own := s.affordable(&s.fleets[i]); slices.Index(order, own) < slices.Index(order, common) {
			common = own
		}
	}
	for i := range s.fleets {
		f := &s.fleets[i]
		if f.baseline = common; s.BaselineBySize {
			f.baseline = s.affordable(f)
		}
		if f.baseline != "" && !slices.Contains(s.PolicyNames(), f.baseline) {
			spec, err := policy.Find(s.Known, f.baseline)
			if err != nil {
				return fmt.Errorf("--baseline: %w", err)
			}
			s.Plan.Policies = append(slices.Clone(s.Plan.Policies), spec)
		}
	}
	for i, f := range s.fleets {
		s.Layout.Settings[i].Skips = otherBaselines(s.PolicyNames()[len(s.policies):], f.baseline)
	}
	return nil
}

func otherBaselines(baselines []string, own string) []string {
	return slices.DeleteFunc(slices.Clone(baselines), func(name string) bool { return name == own })
}

// affordable names the best baseline for one fleet alone, if any.
func (s *Study) affordable(f *fleet) string {
	switch {
	case s.Baseline == NoBaseline:
		return ""
	case s.Baseline != AutoBaseline:
		return s.Baseline
	case f.model.OnRoad(): // the teacher is no standard there
		return ""
	case len(f.model.Network().AddedMarkets()) > 0: // a teacher could not draw their tenders
		return ""
	case slices.Contains(s.policies, policy.RolloutTeacher) || s.exactWork(f) <= exactTeacherLimit:
		return policy.RolloutTeacher
	case slices.Contains(s.policies, policy.SampledTeacher) || s.sampledWork(f) <= sampledTeacherLimit:
		return policy.SampledTeacher
	}
	return ""
}

// exactWork is the number of tenders that the exact teacher would imagine in an
// episode if it rolled out at every decision.
func (s *Study) exactWork(f *fleet) float64 {
	teacher := s.Plan.Settings.Teacher.For(f.model)
	return f.tenders * float64(teacher.Replications*teacher.Hours) * teacher.Rate * f.model.Options().Scale
}

// sampledWork is the same for the sampled teacher, whose futures shrink with its sample.
func (s *Study) sampledWork(f *fleet) float64 {
	return s.exactWork(f) * min(1, float64(s.sampleTrucks())/float64(f.model.FleetSize()))
}

// WarnOfLongEpisodes names the policies whose cost grows with the square of the
// fleet, if the largest fleet is far beyond what is affordable.
func (s *Study) WarnOfLongEpisodes(notes io.Writer) {
	largest := &s.fleets[len(s.fleets)-1]
	for _, spec := range s.Plan.Policies {
		if spec.Traits.Has(policy.RollsOut) && !largest.model.OnRoad() && !slices.Contains(s.Layout.Settings[len(s.fleets)-1].Skips, spec.Name) && s.exactWork(largest) > 100*exactTeacherLimit {
			fmt.Fprintf(notes, "Note: an episode of %s costs the square of the fleet's size, and with %s trucks may take hours or more. "+
				"That of sampled_teacher, or of the cascade with --cascade-teacher sampled, does not.\n",
				printtable.Printable(spec.Name), printtable.Count(largest.model.FleetSize()))
		}
	}
}
