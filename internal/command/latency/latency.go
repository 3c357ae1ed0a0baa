// Package latency writes the results of "fbb latency": as tables in an output
// folder, and as text for people.
package latency

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"freightbid/bench"
	"freightbid/internal/host/processor"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/rollout"
	"freightbid/soa"
)

func spreadColumns(prefix, count, of string, part func(*bench.Latency) *bench.Spread) []writetable.Column[bench.Latency] {
	ns := func(name, meaning string, get func(*bench.Spread) float64) writetable.Column[bench.Spread] {
		return writetable.Float(prefix+name+"_ns", "nanoseconds", meaning+" time of "+of, get)
	}
	return writetable.Lift([]writetable.Column[bench.Spread]{
		writetable.Int(count, "decisions", "number of "+of, func(s *bench.Spread) int { return s.Count }),
		ns("mean", "mean", func(s *bench.Spread) float64 { return s.Mean }),
		ns("p50", "median", func(s *bench.Spread) float64 { return s.P50 }),
		ns("p95", "95th-percentile", func(s *bench.Spread) float64 { return s.P95 }),
		ns("p99", "99th-percentile", func(s *bench.Spread) float64 { return s.P99 }),
		ns("max", "longest", func(s *bench.Spread) float64 { return s.Max }),
	}, part)
}

// Latency is the main table of fbb latency.
func Latency() writetable.Schema[bench.Latency] {
	type row = bench.Latency
	return writetable.Schema[row]{
		Name: "latency",
		Doc:  "The time inside a policy per decision, on one kernel and worker count.",
		Columns: slices.Concat(
			[]writetable.Column[row]{
				writetable.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
				writetable.Text("kernel", "", "the assignment kernel", func(r *row) string { return r.Kernel.String() }),
				writetable.Int("workers", "threads", "threads that one decision may use; only large decisions use more than one", func(r *row) int { return r.Workers }),
			},
			spreadColumns("", "decisions", "all timed decisions", func(r *row) *bench.Spread { return &r.All }),
			spreadColumns("rollout_", "rollouts", "the decisions that ran a full rollout", func(r *row) *bench.Spread { return &r.Rollouts }),
			spreadColumns("early_reject_", "early_rejects", "the teacher's rejections without a rollout", func(r *row) *bench.Spread { return &r.EarlyRejects }),
			[]writetable.Column[row]{
				writetable.Float("allocations_per_decision", "allocations", "heap allocations, after the first tenth of each episode's decisions", func(r *row) float64 { return r.Allocations }),
				writetable.Int("trucks", "trucks", "the size of the fleet", func(r *row) int { return r.Trucks }),
				writetable.Bool("sampled", "", "the policy saw only evenly spaced tenders; accept_all_feasible answered the others", func(r *row) bool { return r.Sampled }),
				writetable.Int("repeated_decisions", "decisions", "decisions shorter than 20 steps of the clock, whose percentiles are sharpened by repeating them", func(r *row) int { return r.Repeated }),
				writetable.Float("clock_step_ns", "nanoseconds", "the least difference between two readings of the clock", func(r *row) float64 { return r.ClockStep }),
			},
		),
	}
}

// Phase is one part of the teacher's rollouts on one kernel.
type Phase struct {
	kernel              soa.Kernel
	name                string
	perRollout, perTask float64
	share               float64
}

// SplitPhases makes a row of each phase.
func SplitPhases(kernel soa.Kernel, p rollout.Phases) (rows []Phase) {
	if p.Rollouts == 0 {
		return nil
	}
	total := float64(p.Draw + p.Snapshot + p.Assign + p.Tally)
	for i, spent := range []time.Duration{p.Draw, p.Snapshot, p.Assign, p.Tally} {
		ns, name := float64(spent), [...]string{"draw", "snapshot", "assign", "bookkeeping"}[i]
		rows = append(rows, Phase{kernel, name, ns / float64(p.Rollouts), ns / float64(p.Assignments), ns / total})
	}
	return rows
}

// Phases is the table of where the teacher's time goes.
func Phases() writetable.Schema[Phase] {
	return writetable.Schema[Phase]{
		Name: "latency_phases",
		Doc:  "One phase of the teacher's full rollouts, on one kernel and one thread.",
		Columns: []writetable.Column[Phase]{
			writetable.Text("kernel", "", "the assignment kernel", func(p *Phase) string { return p.kernel.String() }),
			writetable.Text("phase", "", "draw (the futures), snapshot (branching the fleet), assign (playing the futures, with copies on write) or bookkeeping (the score)", func(p *Phase) string { return p.name }),
			writetable.Float("ns_per_rollout", "nanoseconds", "mean time in the phase", func(p *Phase) float64 { return p.perRollout }),
			writetable.Float("ns_per_assignment", "nanoseconds", "the same over the tenders offered to all branches", func(p *Phase) float64 { return p.perTask }),
			writetable.Float("share", "ratio", "the phase's share of a rollout's time", func(p *Phase) float64 { return p.share }),
		},
	}
}

// LatencyText lays out the results of fbb latency.
func LatencyText(rows []bench.Latency, phases []Phase) string {
	text := "CPU: " + printtable.Printable(processor.Describe()) + "\n" + Text(rows)
	var lines [][]string
	for _, p := range phases {
		lines = append(lines, []string{
			p.kernel.String(), p.name, printtable.Duration(p.perRollout), printtable.Duration(p.perTask), printtable.Percent(p.share),
		})
	}
	if lines != nil {
		text += "\nThe teacher's full rollouts, on one thread:\n\n" +
			printtable.Text([]string{"Kernel", "Phase", "Per rollout", "Per assignment", "Share"}, lines)
	}
	return text
}

// Text lays out rows of the latency table, or returns nothing for none.
func Text(rows []bench.Latency) string {
	if len(rows) == 0 {
		return ""
	}
	var lines [][]string
	for _, r := range rows {
		add := func(which string, s bench.Spread, more ...string) {
			if s.Count == 0 {
				return
			}
			line := []string{r.Policy, printtable.Count(r.Trucks), r.Kernel.String(), strconv.Itoa(r.Workers), which, printtable.Count(s.Count)}
			for _, ns := range []float64{s.Mean, s.P50, s.P95, s.P99, s.Max} {
				line = append(line, printtable.Duration(ns))
			}
			lines = append(lines, append(line, more...))
		}
		add("all", r.All, printtable.Number(r.Allocations, 2))
		add("full rollouts", r.Rollouts)
		add("early rejects", r.EarlyRejects)
	}
	text := fmt.Sprintf("The clock steps by %s; times under 20 steps are sharpened by repeating the decision.\n", printtable.Duration(rows[0].ClockStep))
	if slices.ContainsFunc(rows, func(r bench.Latency) bool { return r.Sampled }) {
		text += "Policies that roll out are sampled in an episode that accept_all_feasible otherwise plays.\n"
	}
	header := []string{"Policy", "Trucks", "Kernel", "Workers", "Decisions", "Count", "Mean", "p50", "p95", "p99", "Max", "Allocs"}
	return text + "\n" + printtable.Text(header, lines)
}

// Schemas describes the command's tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{Latency().Describe(), Phases().Describe()}
}
