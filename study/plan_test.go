package study

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

func TestEntriesFollowTraits(t *testing.T) {
	p := smallPlan(t, policy.Cascade, policy.BidPrice, policy.ValueRollout)
	p.Bands = []engine.Dollars{500, 0, 500}
	entries, err := p.Entries()
	var got []string
	for _, e := range entries {
		got = append(got, fmt.Sprint(e.Policy[:3], e.Variant))
	}
	if want := fmt.Sprintf("cas{0 2 0} cas{500 2 0} bid{0 0 0} val{0 0 %d}", policy.DefaultBudget); err != nil || strings.Join(got, " ") != want {
		t.Errorf("entries %v, %v; want %s", got, err, want)
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Plan){
		"at least one of each": func(p *Plan) { p.Models = nil },
		"0 seed pairs":         func(p *Plan) { p.SeedCount = 0 },
		"the largest seed":     func(p *Plan) { p.FirstSeed = engine.MaxSeed - 4 },
		"load limit":           func(p *Plan) { p.LoadLimit = -1 },
		"but there is none":    func(p *Plan) { p.Bands = nil },
		"0 or more each":       func(p *Plan) { p.Bands[0] = engine.Dollars(math.NaN()) },
		"told apart":           func(p *Plan) { p.Models[1] = p.Models[0] },
		"listed twice":         func(p *Plan) { p.Policies = append(p.Policies, p.Policies...) },
		"the mode of the first": func(p *Plan) {
			p.Models[1] = enginetest.Model(t, p.Models[1].Network(), p.Models[1].Scenario(), engine.Options{Mode: engine.Reference})
		},
		`such as ["Z"]`: func(p *Plan) {
			wider, _ := p.Models[1].Network().WithMarkets("Z")
			p.Models[1] = enginetest.Model(t, wider, p.Models[1].Scenario(), engine.Options{})
		},
	} {
		p := smallPlan(t, policy.Cascade)
		spoil(&p)
		if _, err := p.Run(t.Context()); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad input with %q", err, want)
		}
	}
}
