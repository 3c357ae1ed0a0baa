// Package deltas is "fbb deltas" below its flags: each policy's profit less a
// baseline's on the same seeds, with the paper's bootstrap interval.
package deltas

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/store/results"
	"freightbid/policy"
)

// Options chooses what to compare.
type Options struct {
	Baseline string   `json:"baseline"`
	Policies []string `json:"policies"` // nil for all but reject_all
	Band     float64  `json:"cascade_band_dollars"`
	Samples  int      `json:"bootstrap_samples"`
	Seed     uint64   `json:"bootstrap_seed"`
	// NeedBand makes it an error if no cascade ran at Band.
	NeedBand bool `json:"-"`
}

// Defaults returns the paper's options.
func Defaults() Options {
	return Options{Baseline: policy.RolloutTeacher, Band: 500, Samples: paired.DefaultSamples, Seed: paired.DefaultSeed}
}

// Row compares one variant with the baseline on one scenario.
type Row struct {
	Scenario, Key string
	results.Variant
	Baseline results.Variant
	paired.Delta
	gains []float64
}

// Result is the table, with notes on what it leaves out.
type Result struct {
	Rows  []Row
	Notes []string
}

// Compute resamples every chosen policy's differences from the baseline.
func Compute(ctx context.Context, runs *results.Runs, options Options) (*Result, error) {
	if options.Baseline == Defaults().Baseline && !slices.Contains(runs.Policies(), options.Baseline) {
		return nil, fault.Inputf("%s: the default baseline, %s, is not in this run; pass --baseline with one of: %s",
			runs.Dir, options.Baseline, strings.Join(runs.Policies(), ", "))
	}
	result := new(Result)
	for _, name := range append([]string{options.Baseline}, options.Policies...) {
		if !slices.Contains(runs.Policies(), name) {
			return nil, fmt.Errorf("%s: %w; --baseline and --policies choose among its runs", runs.Dir, fault.Unknown("policy", name, runs.Policies()))
		}
	}
	if note := options.missingBand(runs); note != "" {
		if options.NeedBand || options.Baseline == policy.Cascade || slices.Contains(options.Policies, policy.Cascade) {
			return nil, fault.Inputf("%s", note)
		}
		result.Notes = append(result.Notes, note)
	}
	for _, scenario := range runs.Scenarios() {
		if err := result.addScenario(runs, scenario, options); err != nil {
			return nil, err
		}
	}
	if len(result.Rows) == 0 {
		return nil, fault.Inputf("%s has no other policy that shares a scenario and seed with %s", runs.Dir, options.Baseline)
	}
	// All rows draw from one generator. The paper's policies go first, so that their
	// intervals equal the reference's whatever other policies the run has.
	bootstrap := paired.NewBootstrap(options.Seed, options.Samples)
	for _, wantPapers := range []bool{true, false} {
		for i := range result.Rows {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			row := &result.Rows[i]
			if inPaper := slices.Contains(paperVariants(options.Band), row.Variant); inPaper == wantPapers {
				row.Delta = bootstrap.Delta(row.gains)
			}
		}
	}
	return result, nil
}

func paperVariants(band float64) []results.Variant {
	return []results.Variant{
		{Policy: policy.AcceptAllFeasible}, {Policy: policy.MyopicMargin}, {Policy: policy.BidPrice},
		{Policy: policy.SurrogateLinear}, results.Cascade(band),
	}
}

// missingBand explains that the cascade is wanted but did not run at the band.
func (o Options) missingBand(runs *results.Runs) string {
	var bands []string
	for _, s := range runs.Series {
		if s.Band != "" && !slices.Contains(bands, s.Band) {
			bands = append(bands, s.Band)
		}
	}
	wanted := o.Baseline == policy.Cascade || slices.Contains(o.names(runs), policy.Cascade) && len(bands) > 0
	if band := results.Setting(o.Band); (wanted || o.NeedBand) && !slices.Contains(bands, band) {
		return fmt.Sprintf("%s has no cascade at band %s; --cascade-band chooses among its bands: %s",
			runs.Dir, band, cmp.Or(strings.Join(bands, ", "), "none"))
	}
	return ""
}

// names returns the policies to compare: by default the paper's, then the table's others.
func (o Options) names(runs *results.Runs) []string {
	if o.Policies != nil {
		return o.Policies
	}
	var names []string
	for _, v := range paperVariants(o.Band) {
		names = append(names, v.Policy)
	}
	for _, name := range runs.Policies() {
		if name != policy.RejectAll && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// variants returns a policy's series on a scenario, those with a band only at the chosen one.
func (o Options) variants(runs *results.Runs, scenario, name string) []*results.Series {
	return slices.DeleteFunc(slices.Clone(runs.Series), func(s *results.Series) bool {
		return s.Scenario != scenario || s.Policy != name || s.Band != "" && s.Band != results.Setting(o.Band)
	})
}

func (r *Result) addScenario(runs *results.Runs, scenario string, options Options) error {
	key, baselines := runs.Key(scenario), options.variants(runs, scenario, options.Baseline)
	if len(baselines) == 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%s is left out: %s did not play it", key, options.Baseline))
		return nil
	}
	if len(baselines) > 1 {
		return fault.Inputf("%s: the baseline must be one variant, but %s has both %s and %s", runs.Dir, key, baselines[0].Variant, baselines[1].Variant)
	}
	baseline := baselines[0]
	for _, name := range options.names(runs) {
		for _, s := range options.variants(runs, scenario, name) {
			gains := results.Gains(s, baseline)
			if len(gains) < len(s.Runs) {
				r.Notes = append(r.Notes, fmt.Sprintf("%s, %s: the baseline has only %d of its %d seed pairs", key, s.Variant, len(gains), len(s.Runs)))
			}
			if s != baseline && len(gains) > 0 {
				r.Rows = append(r.Rows, Row{Scenario: scenario, Key: key, Variant: s.Variant, Baseline: baseline.Variant, gains: gains})
			}
		}
	}
	return nil
}
