package scale

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/study"
)

// row is one policy's episode in one cell, beside what it is measured against.
type row struct {
	size
	study.Run
	setting        int
	evalSeed       uint64
	baselineProfit engine.Dollars // NaN without a baseline
	ceiling        run.Ceiling    // its bound is NaN if there is none
}

// ratio is NaN unless the whole is positive, since a share of a loss means nothing.
func ratio(part, whole float64) float64 {
	if whole > 0 {
		return part / whole
	}
	return math.NaN()
}

func (r *row) profit() float64         { return float64(r.Profit) }
func (r *row) profitPerTruck() float64 { return r.profit() / float64(r.Trucks) }
func (r *row) serviceRate() float64 {
	return ratio(float64(r.Counted.Loads), float64(r.Counted.Tenders))
}
func (r *row) retention() float64       { return ratio(r.profit(), float64(r.baselineProfit)) }
func (r *row) shareOfCeiling() float64  { return ratio(r.profit(), float64(r.ceiling.UpperBound)) }
func (r *row) ceilingPerTruck() float64 { return float64(r.ceiling.UpperBound) / float64(r.Trucks) }
func (r *row) nsPerTender() float64     { return ratio(float64(r.Elapsed), float64(r.Seen)) }
func (r *row) nsPerDecision() float64   { return r.Latency.Mean }

// series is one policy's rows with one fleet size, by seed. It is not empty.
type series []row

// estimate returns the mean of a figure and half its 95% interval. If one seed lacks
// the figure both are NaN, because a mean of the others would be biased.
func (s series) estimate(figure func(*row) float64) (mean, halfWidth float64) {
	values := make([]float64, len(s))
	for i := range s {
		values[i] = figure(&s[i])
	}
	if slices.ContainsFunc(values, math.IsNaN) {
		return math.NaN(), math.NaN()
	}
	return stats.Mean(values), paired.HalfWidth(values)
}

func (s series) mean(figure func(*row) float64) float64 {
	mean, _ := s.estimate(figure)
	return mean
}

// found is what a study or one of its shards has found.
type found struct {
	*View
	shard   journal.Shard
	series  []series // by setting, then policy
	teacher []timing
}

type timing struct {
	bench.Latency
	setting int
}

// Write implements [run.View].
func (v *View) Write(ctx context.Context, cells *run.Cells, out *folder.Folder) (string, error) {
	r := &found{View: v, shard: cells.Shard, series: make([]series, len(v.Sizes)*len(v.Policies))}
	if err := cells.Each(ctx, r.add); err != nil {
		return "", err
	}
	r.series = slices.DeleteFunc(r.series, func(s series) bool { return s == nil })
	if note := r.stoppages().Note(); note != nil {
		out.Warn(strings.Join(note, " "))
	}
	l := v.Grid()
	return r.text(), errors.Join(
		folder.WriteTable(out, MainTable, run.WithVaried(l, episodeSchema(), func(r *row) int { return r.setting }), slices.Concat(r.series...)),
		folder.WriteTable(out, summaryTable, run.WithVaried(l, summarySchema(), func(s *series) int { return (*s)[0].setting }), r.series),
		folder.WriteTable(out, teacherTable, run.WithVaried(l, teacherSchema(), func(t *timing) int { return t.setting }), r.teacher),
	)
}

func (r *found) add(cell *run.Cell) error {
	nan := engine.Dollars(math.NaN())
	beside := row{size: r.Sizes[cell.Model], setting: cell.Model, evalSeed: cell.EvalSeed, baselineProfit: nan, ceiling: run.Ceiling{UpperBound: nan}}
	if i := slices.IndexFunc(cell.Runs, func(r study.Run) bool { return r.Played && r.Policy == beside.Baseline }); i >= 0 {
		beside.baselineProfit = cell.Runs[i].Profit
	}
	if cell.Ceiling != nil {
		beside.ceiling = *cell.Ceiling
	}
	if cell.TeacherLatency != nil {
		r.teacher = append(r.teacher, timing{*cell.TeacherLatency, cell.Model})
	}
	for i := range r.Policies {
		if beside.Run = cell.Runs[i]; beside.Played {
			rows := &r.series[cell.Model*len(r.Policies)+i]
			*rows = append(*rows, beside)
		}
	}
	return nil
}
