package results

import (
	"fmt"
	"math"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
)

// TimePair is one kind of time of one policy, effort and fleet, in two folders.
type TimePair struct {
	A, B           Timing
	TimesA, TimesB Spread
}

// Ratio is A's mean time over B's: above 1, B is faster.
func (p *TimePair) Ratio() float64 {
	if p.TimesB.Mean <= 0 {
		return math.NaN()
	}
	return p.TimesA.Mean / p.TimesB.Mean
}

// Kernels names the pair's kernel, or both if they differ.
func (p *TimePair) Kernels() string { return either(p.A.Kernel, p.B.Kernel) }

// Workers does the same for the threads.
func (p *TimePair) Workers() string { return either(fmt.Sprint(p.A.Workers), fmt.Sprint(p.B.Workers)) }

func either(a, b string) string {
	if a == b {
		return a
	}
	return a + " v " + b
}

// TimeComparison is two folders' times.
type TimeComparison struct {
	Pairs        []TimePair
	OnlyA, OnlyB []string // the rows that have no partner
	Warnings     []string
}

// CompareTimes pairs the rows of two folders that have the same policy, effort and fleet.
// A kernel meets the same kernel, and a worker count the same count. Where the machines
// differ, their best kernels meet too, and so do their largest worker counts.
func CompareTimes(a, b *Folder) (*TimeComparison, error) {
	c := new(TimeComparison)
	var rows [2][]Timing
	for i, s := range []*Folder{a, b} {
		var err error
		if rows[i], err = ReadTimes(s); err != nil {
			return nil, err
		}
		if len(rows[i]) == 0 {
			return nil, fault.Inputf("%s has no times, expected the output folder of fbb latency or fbb scale, like the other", s.Dir)
		}
		if warning := BusyWarning(Interrupted(rows[i])); warning != "" {
			c.Warnings = append(c.Warnings, s.Dir+": "+warning)
		}
	}
	met := [2][]bool{make([]bool, len(rows[0])), make([]bool, len(rows[1]))}
	for i, left := range rows[0] {
		ours, theirs := alike(rows[0], left), alike(rows[1], left)
		for j, right := range rows[1] {
			if isAlike(left, right) && meet(left, right, ours, theirs, kernelRank) && meet(left, right, ours, theirs, workerRank) {
				met[0][i], met[1][j] = true, true
				c.add(left, right)
			}
		}
	}
	c.OnlyA, c.OnlyB = unmet(rows[0], met[0]), unmet(rows[1], met[1])
	if len(c.Pairs) == 0 {
		return nil, fault.Inputf("%s and %s have no policy, effort and fleet in common: one has %s, and the other %s",
			a.Dir, b.Dir, rows[0][0].describe(), rows[1][0].describe())
	}
	return c, nil
}

func (c *TimeComparison) add(a, b Timing) {
	for _, times := range a.Spreads {
		if other, ok := b.Spread(times.Kind); ok {
			c.Pairs = append(c.Pairs, TimePair{a, b, times, other})
		}
	}
}

func isAlike(a, b Timing) bool {
	return a.Policy == b.Policy && a.Effort == b.Effort && a.Trucks == b.Trucks && a.Spreads[0].Kind == b.Spreads[0].Kind
}

func alike(rows []Timing, like Timing) []Timing {
	return slices.DeleteFunc(slices.Clone(rows), func(r Timing) bool { return !isAlike(r, like) })
}

func kernelRank(r Timing) int {
	return slices.Index([]string{"scalar", "neon", "avx2", "avx512"}, r.Kernel)
}

func workerRank(r Timing) int { return r.Workers }

// meet reports whether two rows have the same rank, or each the highest of its side.
func meet(a, b Timing, sideA, sideB []Timing, rank func(Timing) int) bool {
	highest := func(r Timing, side []Timing) bool {
		return !slices.ContainsFunc(side, func(other Timing) bool { return rank(other) > rank(r) })
	}
	return rank(a) == rank(b) || highest(a, sideA) && highest(b, sideB)
}

func unmet(rows []Timing, met []bool) (names []string) {
	for i, r := range rows {
		if !met[i] {
			names = append(names, r.describe())
		}
	}
	return names
}

func (r *Timing) describe() string {
	text := fmt.Sprintf("%s with %s", r.String(), printtable.Counted(r.Trucks, "truck"))
	if r.Spreads[0].Kind == Tenders {
		return "episodes of " + text
	}
	return fmt.Sprintf("%s on %s and %s", text, r.Kernel, printtable.Counted(r.Workers, "worker"))
}
