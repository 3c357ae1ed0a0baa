// Package latency is "fbb latency" below its flags: it times the policies, and gives
// the results as tables in an output folder and as text for people.
package latency

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"freightbid/bench"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/checkpoint"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/rollout"
	"freightbid/soa"
)

// Request is what to time each of a subject's policies on.
type Request struct {
	Kernels   []soa.Kernel
	Workers   []int
	Decisions int
	Build     string // names this program, for the text
}

// Results is what was measured.
type Results struct {
	build  string
	rows   []bench.Latency
	phases []phase
}

// Measure times the policies, and the phases of rollout_teacher if it is among them. It goes on
// from the rows that an interrupted call left in the folder of [policy.Settings.Checkpoints].
func Measure(ctx context.Context, s bench.Subject, request Request) (*Results, error) {
	saved := checkpoint.In(s.Settings.Checkpoints, "latency")
	if _, err := saved.Load(&s.Resume); err != nil {
		return nil, err
	}
	s.Keep = func(rows []bench.Latency) error { return saved.Save(rows) }
	rows, err := s.Latencies(ctx, request.Kernels, request.Workers, request.Decisions)
	if err != nil {
		return nil, err
	}
	r := &Results{build: request.Build, rows: rows}
	for _, row := range rows {
		if row.Policy != policy.RolloutTeacher || row.OnRoad || row.Workers != request.Workers[0] {
			continue
		}
		s.Settings.Teacher.Replications, s.Settings.Teacher.Hours = row.Replications, row.Hours
		split, err := s.Phases(ctx, row.Kernel, request.Decisions)
		if err != nil {
			return nil, err
		}
		r.phases = append(r.phases, splitPhases(row, split)...)
	}
	return r, nil
}

// Write puts the tables in a folder.
func (r *Results) Write(out *folder.Folder) error {
	return errors.Join(
		folder.WriteTable(out, MainTable, latencySchema(r.richest()), r.rows),
		folder.WriteTable(out, phaseTable, phaseSchema(), r.phases),
		folder.WriteTable(out, distributionSchema().Name, distributionSchema(), r.bins()),
	)
}

// phase is one part of the teacher's rollouts on one kernel and at one effort.
type phase struct {
	kernel              soa.Kernel
	effort              bench.Effort
	name                string
	perRollout, perTask float64
	share               float64
}

func splitPhases(of bench.Latency, p rollout.Phases) (rows []phase) {
	total := float64(p.Draw + p.Snapshot + p.Assign + p.Tally)
	if p.Rollouts == 0 || total == 0 {
		return nil
	}
	for i, spent := range []time.Duration{p.Draw, p.Snapshot, p.Assign, p.Tally} {
		ns, name := float64(spent), [...]string{"draw", "snapshot", "assign", "bookkeeping"}[i]
		rows = append(rows, phase{of.Kernel, of.Effort, name, ns / float64(p.Rollouts), ns / float64(p.Assignments), ns / total})
	}
	return rows
}

func profits(row *bench.Latency) (xs []float64) {
	for _, profit := range row.Detail.Profits {
		xs = append(xs, float64(profit))
	}
	return xs
}

func meanProfit(row *bench.Latency) float64 {
	if len(row.Detail.Profits) == 0 {
		return math.NaN()
	}
	return stats.Mean(profits(row))
}

// richest returns the row that earns most, or nil if none has a profit.
func (r *Results) richest() *bench.Latency {
	rows := r.contenders()
	if len(rows) == 0 {
		return nil
	}
	richest := slices.MaxFunc(rows, func(a, b bench.Latency) int { return cmp.Compare(meanProfit(&a), meanProfit(&b)) })
	return &richest
}

// lessTheBest returns the mean of a row's profits less the richest row's on the same
// seeds, and half its 95% interval. Both are NaN for the richest policy and effort, and
// for a row without profits.
func lessTheBest(row, richest *bench.Latency) (mean, halfWidth float64) {
	if len(row.Detail.Profits) == 0 || row.Policy == richest.Policy && row.Effort == richest.Effort {
		return math.NaN(), math.NaN()
	}
	gaps := profits(row)[:min(len(row.Detail.Profits), len(richest.Detail.Profits))]
	for i := range gaps {
		gaps[i] -= float64(richest.Detail.Profits[i])
	}
	return stats.Mean(gaps), paired.HalfWidth(gaps)
}

func shareOverDeadline(row *bench.Latency) float64 {
	if row.Deadline == 0 {
		return math.NaN()
	}
	return float64(row.OverDeadline) / float64(row.All.Count)
}
