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

type variant = results.Variant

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
	variant variant
	label   string
}

// readRuns reads a table that has a row for a scenario and a variant, and
// groups it by the scenarios' short names.
func (s *source) readRuns(table, text, numbers string) ([]group[labelled], namer, error) {
	records, err := s.Read(table, "scenario policy "+text, results.VariantColumns+numbers)
	variants := make([]variant, len(records))
	for i, r := range records {
		variants[i] = results.VariantOf(r)
	}
	names, rows := namerOf(variants), make([]labelled, len(records))
	for i, r := range records {
		rows[i] = labelled{r, variants[i], names.name(variants[i])}
	}
	groups := groupBy(rows, func(r labelled) string { return results.WithVariant(r.Text("scenario"), r.Variant) })
	for i := range groups {
		groups[i].key = s.ScenarioKey(groups[i].key)
	}
	slices.SortStableFunc(groups, func(a, b group[labelled]) int { return results.PaperRank(a.key) - results.PaperRank(b.key) })
	return groups, names, err
}
