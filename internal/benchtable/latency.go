// Package benchtable writes the results of package bench: as tables in an output
// folder, and as text for people.
package benchtable

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"freightbid/bench"
	"freightbid/internal/processor"
	"freightbid/internal/table"
	"freightbid/internal/termtable"
	"freightbid/rollout"
	"freightbid/soa"
)

func spreadColumns(prefix, count, of string, part func(*bench.Latency) *bench.Spread) []table.Column[bench.Latency] {
	ns := func(name, meaning string, get func(*bench.Spread) float64) table.Column[bench.Spread] {
		return table.Float(prefix+name+"_ns", "nanoseconds", meaning+" time of "+of, get)
	}
	return table.Lift([]table.Column[bench.Spread]{
		table.Int(count, "decisions", "number of "+of, func(s *bench.Spread) int { return s.Count }),
		ns("mean", "mean", func(s *bench.Spread) float64 { return s.Mean }),
		ns("p50", "median", func(s *bench.Spread) float64 { return s.P50 }),
		ns("p95", "95th-percentile", func(s *bench.Spread) float64 { return s.P95 }),
		ns("p99", "99th-percentile", func(s *bench.Spread) float64 { return s.P99 }),
		ns("max", "longest", func(s *bench.Spread) float64 { return s.Max }),
	}, part)
}

// Latency is the main table of fbb latency.
func Latency() table.Schema[bench.Latency] {
	type row = bench.Latency
	return table.Schema[row]{
		Name: "latency",
		Doc:  "The time inside a policy per decision, on one kernel and worker count.",
		Columns: slices.Concat(
			[]table.Column[row]{
				table.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
				table.Text("kernel", "", "the assignment kernel", func(r *row) string { return r.Kernel.String() }),
				table.Int("workers", "threads", "threads that one decision may use; only large decisions use more than one", func(r *row) int { return r.Workers }),
			},
			spreadColumns("", "decisions", "all timed decisions", func(r *row) *bench.Spread { return &r.All }),
			spreadColumns("rollout_", "rollouts", "the decisions that ran a full rollout", func(r *row) *bench.Spread { return &r.Rollouts }),
			spreadColumns("early_reject_", "early_rejects", "the teacher's rejections without a rollout", func(r *row) *bench.Spread { return &r.EarlyRejects }),
			[]table.Column[row]{
				table.Float("allocations_per_decision", "allocations", "heap allocations, after the first tenth of each episode's decisions", func(r *row) float64 { return r.Allocations }),
				table.Int("trucks", "trucks", "the size of the fleet", func(r *row) int { return r.Trucks }),
				table.Bool("sampled", "", "the policy saw only evenly spaced tenders; accept_all_feasible answered the others", func(r *row) bool { return r.Sampled }),
				table.Int("repeated_decisions", "decisions", "decisions shorter than 20 steps of the clock, whose percentiles are sharpened by repeating them", func(r *row) int { return r.Repeated }),
				table.Float("clock_step_ns", "nanoseconds", "the least difference between two readings of the clock", func(r *row) float64 { return r.ClockStep }),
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
func Phases() table.Schema[Phase] {
	return table.Schema[Phase]{
		Name: "latency_phases",
		Doc:  "One phase of the teacher's full rollouts, on one kernel and one thread.",
		Columns: []table.Column[Phase]{
			table.Text("kernel", "", "the assignment kernel", func(p *Phase) string { return p.kernel.String() }),
			table.Text("phase", "", "draw (the futures), snapshot (branching the fleet), assign (playing the futures, with copies on write) or bookkeeping (the score)", func(p *Phase) string { return p.name }),
			table.Float("ns_per_rollout", "nanoseconds", "mean time in the phase", func(p *Phase) float64 { return p.perRollout }),
			table.Float("ns_per_assignment", "nanoseconds", "the same over the tenders offered to all branches", func(p *Phase) float64 { return p.perTask }),
			table.Float("share", "ratio", "the phase's share of a rollout's time", func(p *Phase) float64 { return p.share }),
		},
	}
}

// machine names the processor and the features that choose a kernel.
func machine() string {
	return fmt.Sprintf("CPU: %s (%s)\n", termtable.Printable(processor.Name()), strings.Join(processor.VectorFeatures(), " "))
}

// LatencyText lays out the results of fbb latency.
func LatencyText(rows []bench.Latency, phases []Phase) string {
	text := machine() + latencyTable(rows)
	var lines [][]string
	for _, p := range phases {
		lines = append(lines, []string{
			p.kernel.String(), p.name, termtable.Duration(p.perRollout), termtable.Duration(p.perTask), termtable.Percent(p.share),
		})
	}
	if lines != nil {
		text += "\nThe teacher's full rollouts, on one thread:\n\n" +
			termtable.Text([]string{"Kernel", "Phase", "Per rollout", "Per assignment", "Share"}, lines)
	}
	return text
}

func latencyTable(rows []bench.Latency) string {
	if len(rows) == 0 {
		return ""
	}
	var lines [][]string
	for _, r := range rows {
		add := func(which string, s bench.Spread, more ...string) {
			if s.Count == 0 {
				return
			}
			line := []string{r.Policy, termtable.Count(r.Trucks), r.Kernel.String(), strconv.Itoa(r.Workers), which, termtable.Count(s.Count)}
			for _, ns := range []float64{s.Mean, s.P50, s.P95, s.P99, s.Max} {
				line = append(line, termtable.Duration(ns))
			}
			lines = append(lines, append(line, more...))
		}
		add("all", r.All, termtable.Number(r.Allocations, 2))
		add("full rollouts", r.Rollouts)
		add("early rejects", r.EarlyRejects)
	}
	text := fmt.Sprintf("The clock steps by %s; times under 20 steps are sharpened by repeating the decision.\n", termtable.Duration(rows[0].ClockStep))
	if slices.ContainsFunc(rows, func(r bench.Latency) bool { return r.Sampled }) {
		text += "Policies that roll out are sampled in an episode that accept_all_feasible otherwise plays.\n"
	}
	header := []string{"Policy", "Trucks", "Kernel", "Workers", "Decisions", "Count", "Mean", "p50", "p95", "p99", "Max", "Allocs"}
	return text + "\n" + termtable.Text(header, lines)
}
