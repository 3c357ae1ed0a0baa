package scale

import (
	"strings"
	"testing"

	"freightbid/internal/command/run"
	"freightbid/internal/command/world"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/rollout"
	"freightbid/study"
)

func TestWhichBaselineEachSizeGets(t *testing.T) {
	const exact, sampled, none = policy.RolloutTeacher, policy.SampledTeacher, ""
	w, err := world.Load(t.Context(), world.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	tight, _ := w.Scenario("tight")
	for name, c := range map[string]struct {
		policy, baseline, demand string
		replications             int
		most                     int
		want                     string
	}{
		"with small fleets":        {policy.BidPrice, AutoBaseline, ProportionalDemand, 5, 700, exact},
		"with large ones":          {policy.BidPrice, AutoBaseline, ProportionalDemand, 5, 10_010, sampled},
		"with huge ones":           {policy.BidPrice, AutoBaseline, ProportionalDemand, 5, 100_000, none},
		"with the sampled one":     {sampled, AutoBaseline, ProportionalDemand, 5, 100_000, sampled},
		"with the exact one":       {exact, AutoBaseline, ProportionalDemand, 5, 100_000, exact},
		"with a cheaper teacher":   {policy.BidPrice, AutoBaseline, ProportionalDemand, 1, 1400, exact},
		"when the demand is small": {policy.BidPrice, AutoBaseline, FixedDemand, 5, 100_000, exact},
		"when it is named":         {policy.BidPrice, sampled, ProportionalDemand, 5, 700, sampled},
		"when none is wanted":      {exact, NoBaseline, ProportionalDemand, 5, 700, none},
	} {
		spec, _ := policy.Find(policy.Builtin(), c.policy)
		request := Request{Trucks: []int{70, c.most}, Demand: c.demand, Known: policy.Builtin(), Baseline: c.baseline}
		request.Variants = []run.Variant{{World: w, Scenarios: []config.Scenario{tight}}}
		request.Plan = study.Plan{SeedCount: 1, Policies: []policy.Spec{spec}}
		request.Plan.Settings.Teacher, _ = rollout.Config{Replications: c.replications}.Resolve()
		s, err := request.Check()
		if err != nil {
			t.Fatal(err)
		}
		explained := strings.Contains(strings.Join(s.view.Notes, " "), "no retention")
		if s.fleets[0].baseline != c.want || s.fleets[1].baseline != c.want || explained != (c.baseline == AutoBaseline && c.want == none) {
			t.Errorf("%s: got %+v with the notes %q, want %q", name, s.view.Sizes, s.view.Notes, c.want)
		}
	}
}
