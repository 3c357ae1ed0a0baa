package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// The tables that hold times.
const (
	LatencyTable = "latency"
	ScalingTable = "scaling"
	TeacherTable = "scaling_teacher_latency"
)

// Effort is how far a policy looked ahead. What does not apply to it is zero.
type Effort struct {
	Replications, Hours int
	Budget              int
	Deadline            time.Duration
	// Replan is the planner's effort, if OnRoad.
	OnRoad bool
	Replan int
}

// String words an effort, as in "5 × 18 h" or "budget 400, deadline 100 µs".
func (e Effort) String() string {
	var parts []string
	if e.Replications > 0 {
		parts = append(parts, fmt.Sprintf("%d × %d h", e.Replications, e.Hours))
	}
	if e.Budget > 0 {
		parts = append(parts, fmt.Sprintf("budget %d", e.Budget))
	}
	if e.Deadline > 0 {
		parts = append(parts, "deadline "+printtable.Duration(float64(e.Deadline)))
	}
	if e.OnRoad {
		parts = append(parts, fmt.Sprintf("replan %d", e.Replan))
	}
	return strings.Join(parts, ", ")
}

// The kinds of thing that are timed.
const (
	AllDecisions = "all decisions"
	Rollouts     = "full rollouts"
	EarlyRejects = "early rejects"
	Tenders      = "tenders" // an episode's time over its tenders
)

// Spread is the times of one kind, in nanoseconds. What was not recorded is NaN.
type Spread struct {
	Kind                            string
	Count, Mean, P50, P95, P99, Max float64
}

// Timed says what was timed, and on what.
type Timed struct {
	Policy string
	Effort
	Kernel  string
	Workers int
}

// String names the policy at its effort.
func (k Timed) String() string { return strings.TrimSpace(k.Policy + " " + k.Effort.String()) }

// Timing is one policy's times with one fleet. A figure that was not recorded is NaN.
type Timing struct {
	Timed
	Trucks  int
	Sampled bool     // the policy saw only some tenders of its episodes
	Spreads []Spread // at least one; a kind without decisions is left out

	Episodes                  int
	Profit, ProfitHalfWidth   float64
	LessBest, LessHalfWidth   float64 // the paired difference from the richest row
	OverDeadline, Interrupted float64 // shares
}

// SampledNote says how the rows of some policies were timed, if they are [Timing.Sampled].
func SampledNote(policies []string) string {
	return "Timed on evenly spaced tenders, in an episode that accept_all_feasible otherwise plays: " + strings.Join(policies, ", ") + "."
}

// Spread returns the times of a kind, if there are any.
func (r *Timing) Spread(kind string) (Spread, bool) {
	if i := slices.IndexFunc(r.Spreads, func(s Spread) bool { return s.Kind == kind }); i >= 0 {
		return r.Spreads[i], true
	}
	return Spread{}, false
}

// HasTimes reports whether a folder is one of fbb latency or fbb scale.
func HasTimes(s *Folder) bool { return s.Paths[LatencyTable] != "" || s.Paths[ScalingTable] != "" }

// ReadTimes returns the rows of all of a folder's tables of times.
func ReadTimes(s *Folder) ([]Timing, error) {
	latencies, err := ReadLatencies(s, LatencyTable)
	if err != nil {
		return nil, err
	}
	episodes, err := readScaling(s)
	if err != nil {
		return nil, err
	}
	sampled, err := ReadLatencies(s, TeacherTable)
	return slices.Concat(latencies, episodes, sampled), err
}

const effortColumns = " rollout_replications? rollout_hours? rollout_budget? rollout_deadline_ns? replan_effort? "

func timedOf(r Row) Timed {
	effort := Effort{
		r.Whole("rollout_replications"), r.Whole("rollout_hours"), r.Whole("rollout_budget"), time.Duration(r.Whole("rollout_deadline_ns")),
		!math.IsNaN(r.Number("replan_effort")), r.Whole("replan_effort"),
	}
	return Timed{WithVariant(r.Text("policy"), r.Variant), effort, r.Text("kernel"), r.Whole("workers")}
}

// withEffort fills in an effort from the manifest, for a table that has no column for it.
func withEffort(s *Folder, k Timed) Timed {
	if k.Effort != (Effort{}) {
		return k
	}
	switch traits := policy.TraitsOf(k.Policy); { // a key that is absent or no number leaves a zero
	case traits.Has(policy.UsesTeacher):
		_, _ = s.Manifest.Get("rollout_replications", &k.Replications), s.Manifest.Get("rollout_hours", &k.Hours)
	case traits.Has(policy.ByBudget):
		k.Budget, _ = policy.DefaultBudget, s.Manifest.Get("rollout_deadline_ns", &k.Deadline)
	}
	return k
}

// ReadLatencies reads [LatencyTable] or [TeacherTable].
func ReadLatencies(s *Folder, table string) (rows []Timing, err error) {
	kinds := []struct{ name, count, prefix string }{{AllDecisions, "decisions", ""}, {Rollouts, "rollouts", "rollout_"}, {EarlyRejects, "early_rejects", "early_reject_"}}
	numbers := "workers mean_ns p50_ns p95_ns p99_ns decisions? max_ns? trucks? episodes? profit? ci95_profit_halfwidth? profit_less_best? " +
		"ci95_less_best_halfwidth? share_over_deadline? interrupted_share?" + effortColumns
	for _, kind := range kinds[1:] {
		numbers += fmt.Sprintf(" %s? %smean_ns? %[2]sp50_ns? %[2]sp95_ns? %[2]sp99_ns? %[2]smax_ns?", kind.count, kind.prefix)
	}
	err = s.Each(table, "policy kernel sampled?", numbers, func(c Row) error {
		row := Timing{
			Timed: withEffort(s, timedOf(c)), Trucks: c.Whole("trucks"), Episodes: c.Whole("episodes"),
			Profit: c.Number("profit"), ProfitHalfWidth: c.Number("ci95_profit_halfwidth"),
			LessBest: c.Number("profit_less_best"), LessHalfWidth: c.Number("ci95_less_best_halfwidth"),
			OverDeadline: c.Number("share_over_deadline"), Interrupted: c.Number("interrupted_share"),
		}
		row.Sampled = IsTrue(c.Text("sampled"))
		for _, kind := range kinds {
			ns := func(name string) float64 { return c.Number(kind.prefix + name + "_ns") }
			if count := c.Number(kind.count); count > 0 || kind.name == AllDecisions {
				row.Spreads = append(row.Spreads, Spread{kind.name, count, ns("mean"), ns("p50"), ns("p95"), ns("p99"), ns("max")})
			}
		}
		rows = append(rows, row)
		return nil
	})
	return rows, err
}

// readScaling gives each policy's mean over the seeds with each fleet. An episode is
// played on one thread.
func readScaling(s *Folder) (rows []Timing, err error) {
	var kernel string
	_ = s.Manifest.Get("kernel", &kernel) // it is only a label
	var times, profits [][]float64
	nan := math.NaN()
	err = s.Each(ScalingTable, "policy", "trucks ns_per_tender profit_per_truck", func(c Row) error {
		key, trucks := withEffort(s, Timed{Policy: WithVariant(c.Text("policy"), c.Variant), Kernel: kernel, Workers: 1}), c.Whole("trucks")
		i := slices.IndexFunc(rows, func(r Timing) bool { return r.Timed == key && r.Trucks == trucks })
		if i < 0 {
			i, rows = len(rows), append(rows, Timing{Timed: key, Trucks: trucks, ProfitHalfWidth: nan, OverDeadline: nan, Interrupted: nan})
			times, profits = append(times, nil), append(profits, nil)
		}
		times[i], profits[i] = append(times[i], c.Number("ns_per_tender")), append(profits[i], c.Number("profit_per_truck")*float64(trucks))
		return nil
	})
	for i := range rows {
		rows[i].Episodes, rows[i].Profit = len(times[i]), mean(profits[i])
		rows[i].Spreads = []Spread{{Tenders, nan, mean(times[i]), nan, nan, nan, nan}}
	}
	slices.SortStableFunc(rows, func(a, b Timing) int { return cmp.Compare(a.Trucks, b.Trucks) })
	return rows, err
}

// mean is NaN unless every value is a number.
func mean(xs []float64) float64 {
	if slices.ContainsFunc(xs, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return math.NaN()
	}
	return stats.Mean(xs)
}

// DistributionTable holds the bins of each row of [LatencyTable].
const DistributionTable = "latency_distribution"

// Bin counts the decisions of a kind that took from From to under To nanoseconds.
type Bin struct {
	Kind            string
	From, To, Count float64
}

// ReadBins returns each row's bins, in the table's order.
func ReadBins(s *Folder) (map[Timed][]Bin, error) {
	bins := map[Timed][]Bin{}
	return bins, s.Each(DistributionTable, "policy kernel kind", "workers from_ns to_ns decisions"+effortColumns, func(c Row) error {
		bins[timedOf(c)] = append(bins[timedOf(c)], Bin{c.Text("kind"), c.Number("from_ns"), c.Number("to_ns"), c.Number("decisions")})
		return nil
	})
}

// LatencyNoteKey is the key of a run's manifest that says what its times mean, if that is unusual.
const LatencyNoteKey = "latency_note"
