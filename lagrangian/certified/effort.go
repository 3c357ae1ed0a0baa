package certified

import (
	"slices"

	"freightbid/internal/fault"
	"freightbid/lagrangian/certified/internal/relax"
)

// Effort says how hard to work for a narrow bracket. The bound is valid at any.
type Effort uint8

// The efforts. On the benchmark's scenarios they take seconds and minutes.
const (
	Normal Effort = iota
	High
)

// String returns the name that [ParseEffort] reads.
func (e Effort) String() string {
	if e == High {
		return "high"
	}
	return "normal"
}

// ParseEffort returns the named effort.
func ParseEffort(name string) (Effort, error) {
	names := []string{Normal.String(), High.String()}
	if i := slices.Index(names, name); i >= 0 {
		return Effort(i), nil
	}
	return Normal, fault.Unknown("effort", name, names)
}

// stage is a round of improving the prices.
type stage struct {
	// The grid that it asks for, in steps an hour. It gets a coarser one if that
	// graph is too large.
	timeSteps, dutySteps float64
	width                float64 // of the softened max, as a share of the typical profit
	passes               int
}

func (s stage) grid() relax.Grid {
	return relax.Grid{Time: 1 / s.timeSteps, Duty: 1 / s.dutySteps, Dock: 1}
}

// budget is what an effort does.
type budget struct {
	// The opening's graph and prices guide the plan; the closing goes on to the bound.
	opening, closing         []stage
	openingWork, closingWork int // the largest graph of each; see [relax.Graph.Work]

	beamWidth          int
	beamWork           int // the most that width × tenders × trucks may be
	repricings, passes int // see [beam.Settings]
}

// budget returns the effort's budget for a number of tenders. Soft stages on
// coarse grids are cheap, and later ones cannot make up for skimping on them:
// a price moves by about the width in a pass.
func (e Effort) budget(tenders int) budget {
	r := budget{
		opening:     []stage{{1, 1, 0.25, 30}, {1, 1, 0.08, 30}, {2, 2, 0.04, 40}, {2, 8, 0.03, 12}},
		closing:     []stage{{4, 4, 0.015, 40}, {8, 4, 0.006, 40}, {8, 8, 0.003, 40}, {16, 16, 0.0015, 15}},
		openingWork: 24e6, closingWork: 80e6,
		beamWidth: 10_000, beamWork: 1e9, repricings: 24, passes: 10,
	}
	if e == High {
		r = budget{
			opening:     []stage{{1, 1, 0.25, 50}, {1, 1, 0.08, 50}, {2, 2, 0.04, 80}, {4, 16, 0.025, 20}},
			closing:     []stage{{8, 8, 0.012, 50}, {8, 8, 0.004, 100}, {16, 16, 0.002, 70}, {32, 32, 0.001, 40}},
			openingWork: 32e6, closingWork: 280e6,
			beamWidth: 100_000, beamWork: 1e10, repricings: 36, passes: 14,
		}
	}
	// A long stream gets larger graphs, by the cube root of its length, as far
	// as memory allows.
	const ordinary, largest = 1500, 400e6
	growth := 1
	for growth*growth*growth*ordinary < tenders {
		growth++
	}
	r.openingWork, r.closingWork = min(growth*r.openingWork, largest), min(growth*r.closingWork, largest)
	return r
}
