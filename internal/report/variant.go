package report

import (
	"slices"

	"freightbid/internal/store/results"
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

type variant = results.Variant

func variantOf(r record) variant {
	return results.NewVariant(r.text("policy"), r.number("cascade_band_dollars"), r.number("scarcity_threshold"), r.number("rollout_budget"))
}

// A namer labels variants. It leaves κ out where all have the same.
type namer struct{ withThreshold bool }

func namerOf(variants []variant) namer {
	var thresholds []string
	for _, v := range variants {
		if v.Threshold != "" && !slices.Contains(thresholds, v.Threshold) {
			thresholds = append(thresholds, v.Threshold)
		}
	}
	return namer{len(thresholds) > 1}
}

func (n namer) name(v variant) string { return v.Label(n.withThreshold) }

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
		groups[i].key = s.ScenarioKey(groups[i].key)
	}
	slices.SortStableFunc(groups, func(a, b group[labelled]) int { return results.PaperRank(a.key) - results.PaperRank(b.key) })
	return groups, names, err
}
