package scale

import (
	"fmt"
	"io"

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

// baselineOf names the policy that a fleet's retention is against, if any.
func (s *Study) baselineOf(f *fleet) string {
	switch {
	case s.Baseline == NoBaseline:
		return ""
	case s.Baseline != AutoBaseline:
		return s.Baseline
	case len(s.World.Network.AddedMarkets()) > 0: // a teacher could not draw their tenders
		return ""
	case s.plays(policy.RolloutTeacher) || s.exactWork(f) <= exactTeacherLimit:
		return policy.RolloutTeacher
	case s.plays(policy.SampledTeacher) || s.sampledWork(f) <= sampledTeacherLimit:
		return policy.SampledTeacher
	}
	return ""
}

// exactWork is the number of tenders that the exact teacher would imagine in an
// episode if it rolled out at every decision.
func (s *Study) exactWork(f *fleet) float64 {
	teacher := s.Settings.Teacher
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
	for _, spec := range largest.players {
		if spec.Traits.Has(policy.RollsOut) && s.exactWork(largest) > 100*exactTeacherLimit {
			fmt.Fprintf(notes, "Note: an episode of %s costs the square of the fleet's size, and with %s trucks may take hours or more. "+
				"That of sampled_teacher, or of the cascade with --cascade-teacher sampled, does not.\n",
				printtable.Printable(spec.Name), printtable.Count(largest.model.FleetSize()))
		}
	}
}
