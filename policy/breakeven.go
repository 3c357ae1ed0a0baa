package policy

import (
	"context"
	"math"

	"freightbid/engine"
)

// marginRule is a policy whose score is the tender's margin plus terms that the
// price does not touch. Round numbers in a log can make that exactly zero, which
// the engine would otherwise take for no score.
type marginRule struct{ engine.PolicyFunc }

func marginRuleSpec(name string, decide engine.PolicyFunc) Spec {
	return Spec{Name: name, New: func(context.Context, *Setup, Variant) (engine.Policy, error) { return marginRule{decide}, nil }}
}

func (marginRule) BreakEven(t *engine.Tender, d engine.Decision) engine.Dollars {
	return t.Price - d.Score
}

// BreakEven follows the regression's own slope, which need not be a dollar for a
// dollar. A fit in which a higher price does not raise the score has no such price.
func (m *surrogate) BreakEven(t *engine.Tender, d engine.Decision) engine.Dollars {
	perUnit := func(feature int) float64 { return m.weight[feature] / m.scale[feature] }
	miles := max(float64(t.Distance), 1)
	slope := perUnit(fMargin) + perUnit(fRealizedProfit) + perUnit(fPricePerMile)*dollarUnit/(miles*5)
	if slope <= 0 {
		return engine.Dollars(math.NaN())
	}
	return t.Price - d.Score/engine.Dollars(slope)
}

// BreakEven is that of the stage that decided.
func (c *cascade) BreakEven(t *engine.Tender, d engine.Decision) engine.Dollars {
	if pricer, ok := c.surrogate.(engine.Pricer); ok && d.Stage == engine.Surrogate {
		return pricer.BreakEven(t, d)
	}
	return t.Price - d.Score
}
