package cli

import (
	"math"
	"strings"
	"testing"
)

func TestCertifiedBracketsExact(t *testing.T) {
	for _, more := range []string{"--mode native", "--mode reference", "--mode reference --disable-hos", "--disable-time-windows"} {
		shared := " --format csv --scenario scarce --fleet-size 3 --eval-seed 7 " + more
		dir, _ := boundRun(t, "exact --skip-policy-comparison --max-loads 25"+shared)
		optimum := boundRows(t, dir, "hindsight_bound_summary")[0].Float(t, "hindsight_profit")

		dir, shown := boundRun(t, "certified --eval-load-limit 25"+shared)
		row := boundRows(t, dir, "certified_bound_summary")[0]
		bound := row.Float(t, "upper_bound")
		if plan := row.Float(t, "plan_profit"); plan > optimum+0.01 || bound < optimum-0.01 || plan < 0.9*bound {
			t.Errorf("%s: plan %v, exact %v, bound %v", more, plan, optimum, bound)
		}
		for _, policy := range boundRows(t, dir, "certified_policy_comparison") {
			if math.Abs(policy.Float(t, "retention_vs_certified")-policy.Float(t, "profit")/bound) > 1e-5 || !strings.Contains(shown, policy["policy"]) {
				t.Errorf("%s: %v against a bound of %v, shown as %s", more, policy, bound, shown)
			}
		}

		served := 0.0
		plan := boundRows(t, dir, "certified_plan")
		for _, step := range plan {
			if (step["wants_accept"] == "True") != strings.HasPrefix(step["truck_id"], "T000") {
				t.Errorf("%s: the plan has %v", more, step)
			}
			if step["truck_id"] != "" {
				served++
			}
		}
		if prices := boundRows(t, dir, "certified_prices"); len(plan) != 25 || len(prices) != 25 || served != row.Float(t, "accepted") {
			t.Errorf("%s: %d answers, %d prices and %v served, but the summary is %v", more, len(plan), len(prices), served, row)
		}
	}
}
