package report

import (
	"slices"
	"strconv"

	"freightbid/policy"
)

// The policies that the page treats specially.
const (
	teacher   = policy.RolloutTeacher
	cascade   = policy.Cascade
	acceptAll = policy.AcceptAllFeasible
	rejectAll = policy.RejectAll
)

// variantColumns tell the variants of a policy apart.
const variantColumns = " cascade_band_dollars? scarcity_threshold? rollout_budget? "

// A variant is a policy with its settings, each "" if it has none.
type variant struct{ policy, band, threshold, budget string }

func variantOf(r record) variant {
	return variant{r.text("policy"), setting(r.number("cascade_band_dollars")), setting(r.number("scarcity_threshold")), setting(r.number("rollout_budget"))}
}

func setting(x float64) string {
	if !known(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// A namer labels variants. It leaves κ out where all have the same.
type namer struct{ withThreshold bool }

func namerOf(variants []variant) namer {
	var thresholds []string
	for _, v := range variants {
		if v.threshold != "" && !slices.Contains(thresholds, v.threshold) {
			thresholds = append(thresholds, v.threshold)
		}
	}
	return namer{len(thresholds) > 1}
}

func (n namer) name(v variant) string {
	name := v.policy
	if name == cascade {
		name = "cascade"
	}
	if v.band != "" {
		name += " β=" + v.band
	}
	if v.threshold != "" && n.withThreshold {
		name += " κ=" + v.threshold
	}
	if v.budget != "" {
		name += " budget " + v.budget
	}
	return name
}

// labelled is a row of the run or summary table.
type labelled struct {
	record
	variant
	label string
}

// readRuns reads a table that has a row for a scenario and a variant, and
// groups it by the scenarios' short names.
func (s *source) readRuns(table, text, numbers string) ([]group[labelled], namer, error) {
	records, err := s.read(table, wanted{"scenario policy " + text, variantColumns + numbers})
	variants := make([]variant, len(records))
	for i, r := range records {
		variants[i] = variantOf(r)
	}
	names, rows := namerOf(variants), make([]labelled, len(records))
	for i, r := range records {
		rows[i] = labelled{r, variants[i], names.name(variants[i])}
	}
	groups := groupBy(rows, func(r labelled) string { return r.text("scenario") })
	for i := range groups {
		groups[i].key = s.scenarioKey(groups[i].key)
	}
	// The paper's scenarios go from easy to hard; any others follow.
	slices.SortStableFunc(groups, func(a, b group[labelled]) int {
		order := []string{"scarce", "tight", "mild"}
		return slices.Index(order, b.key) - slices.Index(order, a.key)
	})
	return groups, names, err
}
