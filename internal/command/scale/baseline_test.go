package scale

import (
	"slices"
	"strings"
	"testing"

	"freightbid/internal/command/world"
	"freightbid/policy"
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
		want                     []string
	}{
		"by default":               {policy.BidPrice, AutoBaseline, ProportionalDemand, 5, []string{exact, exact, sampled, sampled, none}},
		"with the sampled one":     {sampled, AutoBaseline, ProportionalDemand, 5, []string{exact, exact, sampled, sampled, sampled}},
		"with the exact one":       {exact, AutoBaseline, ProportionalDemand, 5, []string{exact, exact, exact, exact, exact}},
		"with a cheaper teacher":   {policy.BidPrice, AutoBaseline, ProportionalDemand, 1, []string{exact, exact, exact, sampled, none}},
		"when the demand is small": {policy.BidPrice, AutoBaseline, FixedDemand, 5, []string{exact, exact, exact, exact, exact}},
		"when it is named":         {policy.BidPrice, sampled, ProportionalDemand, 5, []string{sampled, sampled, sampled, sampled, sampled}},
		"when none is wanted":      {exact, NoBaseline, ProportionalDemand, 5, []string{none, none, none, none, none}},
	} {
		spec, _ := policy.Find(policy.Builtin(), c.policy)
		request := Request{
			World: w, Scenario: tight, Trucks: []int{70, 700, 1400, 10_010, 100_000}, Demand: c.demand, SeedCount: 1, Workers: 1,
			Policies: []policy.Spec{spec}, Known: policy.Builtin(), Baseline: c.baseline,
		}
		request.Settings.Teacher.Replications = c.replications
		s, err := request.Check()
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, f := range s.fleets {
			got = append(got, f.baseline)
		}
		explained := strings.Contains(strings.Join(s.layout.Notes, " "), "no retention with 100,000 trucks")
		if !slices.Equal(got, c.want) || explained != (c.baseline == AutoBaseline && c.want[4] == none) {
			t.Errorf("%s: got %q with the notes %q, want %q", name, got, s.layout.Notes, c.want)
		}
	}
}
