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
	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
)

// row is one policy's episode in one cell, beside what it is measured against.
type row struct {
	size
	*episode
	evalSeed       uint64
	baselineProfit engine.Dollars // NaN without a baseline
	ceiling        ceiling        // its bound is NaN if there is none
}

// ratio is NaN unless the whole is positive, since a share of a loss means nothing.
func ratio(part, whole float64) float64 {
	if whole > 0 {
		return part / whole
	}
	return math.NaN()
}

func (r *row) profit() float64          { return float64(r.Profit) }
func (r *row) profitPerTruck() float64  { return r.profit() / float64(r.Trucks) }
func (r *row) serviceRate() float64     { return ratio(float64(r.Accepted), float64(r.Tenders)) }
func (r *row) retention() float64       { return ratio(r.profit(), float64(r.baselineProfit)) }
func (r *row) shareOfCeiling() float64  { return ratio(r.profit(), float64(r.ceiling.UpperBound)) }
func (r *row) ceilingPerTruck() float64 { return float64(r.ceiling.UpperBound) / float64(r.Trucks) }
func (r *row) nsPerTender() float64     { return ratio(float64(r.Elapsed), float64(r.Tenders)) }
func (r *row) nsPerDecision() float64   { return r.DecisionNs }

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

// results is what a study or one of its shards has found.
type results struct {
	*layout
	shard   journal.Shard
	series  []series // by size, then policy
	teacher []bench.Latency
}

// loadCells returns all of the study's cells, nil where the shard does not hold
// one. Cell i is in journal number i mod their count.
func (l *layout) loadCells(journals []*journal.Journal, shard journal.Shard) (cells []*cell, err error) {
	cells = make([]*cell, l.Cells())
	for index := shard.Index; index < len(cells) && err == nil; index += shard.Stride() {
		cells[index], err = loadCell(journals[index%len(journals)], index)
	}
	return cells, err
}

func (l *layout) collect(cells []*cell, shard journal.Shard) (*results, error) {
	r := &results{layout: l, shard: shard}
	for i, sz := range l.Sizes {
		ofSize := cells[i*l.SeedCount:][:l.SeedCount]
		if first := ofSize[0]; first != nil && first.TeacherLatency != nil {
			r.teacher = append(r.teacher, *first.TeacherLatency)
		}
		for _, policy := range l.Policies {
			var rows series
			for seed, c := range ofSize {
				if c == nil {
					continue
				}
				if rows = append(rows, c.row(sz, policy, l.trainSeed(seed)+1)); rows[len(rows)-1].episode == nil {
					return nil, fault.Inputf("the saved cells lack %s with %d trucks; run the study again with --overwrite", policy, sz.Trucks)
				}
			}
			if rows != nil {
				r.series = append(r.series, rows)
			}
		}
	}
	return r, nil
}

func (c *cell) row(sz size, policy string, evalSeed uint64) row {
	nan := engine.Dollars(math.NaN())
	r := row{size: sz, episode: c.episodeOf(policy), evalSeed: evalSeed, baselineProfit: nan, ceiling: ceiling{UpperBound: nan}}
	if baseline := c.episodeOf(sz.Baseline); baseline != nil {
		r.baselineProfit = baseline.Profit
	}
	if c.Ceiling != nil {
		r.ceiling = *c.Ceiling
	}
	return r
}

// write writes all but the manifest, and returns the summary for the terminal.
func (l *layout) write(out *folder.Folder, cells []*cell, shard journal.Shard) (string, error) {
	r, err := l.collect(cells, shard)
	if err != nil {
		return "", err
	}
	if note := r.stoppages().Note(); note != nil {
		out.Warn(strings.Join(note, " "))
	}
	return r.text(), errors.Join(
		folder.WriteTable(out, MainTable, episodeSchema(), slices.Concat(r.series...)),
		folder.WriteTable(out, summaryTable, summarySchema(), r.series),
		folder.WriteTable(out, teacherTable, teacherSchema(), r.teacher),
	)
}

// Merger writes the tables of a study from its shards.
type Merger struct {
	layout layout
	cells  []*cell
}

// NewMerger reads the shards' cells.
func NewMerger(ctx context.Context, shards *journal.Shards) (*Merger, error) {
	m := new(Merger)
	journals, err := shards.Read(ctx, &m.layout)
	if err == nil {
		m.cells, err = m.layout.loadCells(journals, journal.Shard{})
	}
	return m, err
}

// Write writes all but the manifest of the unsplit study into a folder that was
// opened with its identity, and returns a summary for the terminal.
func (m *Merger) Write(_ context.Context, out *folder.Folder, _ run.Watch) (string, error) {
	return m.layout.write(out, m.cells, journal.Shard{})
}
