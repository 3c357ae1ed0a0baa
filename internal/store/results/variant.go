package results

import (
	"cmp"
	"math"
	"strconv"

	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
)

// Variant is a policy with its settings, each empty if it has none.
type Variant struct{ Policy, Band, Threshold, Budget string }

// VariantColumns are the numbers that tell the variants of a policy apart, for [Folder.Each].
const VariantColumns = " cascade_band_dollars? scarcity_threshold? rollout_budget? "

// VariantOf needs a row that has those, and the text of policy.
func VariantOf(r Row) Variant {
	setting := func(column string) string {
		if math.IsNaN(r.Number(column)) {
			return ""
		}
		return Setting(r.Number(column))
	}
	v := Variant{r.Text("policy"), setting("cascade_band_dollars"), setting("scarcity_threshold"), setting("rollout_budget")}
	if v.Band != "" && v.Threshold == "" { // the reference has only the paper's
		v.Threshold = Cascade(0).Threshold
	}
	return v
}

// Cascade returns the cascade at a band and the paper's threshold.
func Cascade(band float64) Variant {
	return Variant{Policy: policy.Cascade, Band: Setting(band), Threshold: strconv.Itoa(policy.DefaultScarcityThreshold)}
}

// Setting spells a number as a Variant holds it: to the cent, which CSV keeps.
func Setting(x float64) string { return strconv.FormatFloat(stats.Round(x, 2), 'f', -1, 64) }

// String names the variant for people. It leaves the paper's κ unsaid.
func (v Variant) String() string { return v.Label(v.Threshold != Cascade(0).Threshold) }

// Label names the variant for people, with or without its κ.
func (v Variant) Label(withThreshold bool) string {
	name := v.Policy
	if v.Policy == policy.Cascade {
		name = "cascade"
	}
	if v.Band != "" {
		name += " β=" + v.Band
	}
	if v.Threshold != "" && withThreshold {
		name += " κ=" + v.Threshold
	}
	if v.Budget != "" {
		name += " budget " + v.Budget
	}
	return name
}

// SettingColumns returns the columns that tell a policy's variants apart.
func SettingColumns[R any](get func(*R) *Variant) []writetable.Column[R] {
	whole := func(text string) (int, bool) {
		n, err := strconv.Atoi(text)
		return n, err == nil
	}
	return writetable.Lift([]writetable.Column[Variant]{
		writetable.Float("cascade_band_dollars", "dollars", "the cascade's band, β; null for other policies", (*Variant).band),
		writetable.OptionalInt("scarcity_threshold", "trucks", "the cascade's threshold, κ; null for other policies",
			func(v *Variant) (int, bool) { return whole(v.Threshold) }),
		writetable.OptionalInt("rollout_budget", "futures", "a budgeted lookahead's work per decision; null for other policies",
			func(v *Variant) (int, bool) { return whole(v.Budget) }),
	}, get)
}

func (v *Variant) band() float64 {
	x, _ := strconv.ParseFloat(cmp.Or(v.Band, "NaN"), 64) // Setting wrote it
	return x
}
