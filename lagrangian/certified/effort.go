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
	// The grid that it asks for, in steps an hour. If that graph is too large it
	// stays on the one before.
	timeSteps, dutySteps float64
	width                float64 // of the softened max, as a share of the typical profit
	passes               int
}

func (s stage) grid() relax.Grid {
	return relax.Grid{Time: 1 / s.timeSteps, Duty: 1 / s.dutySteps, Dock: 1}
}

// recipe is what an effort does.
type recipe struct {
	// The opening's graph and prices guide the plan; the closing goes on to the bound.
	opening, closing []stage
	// The largest graph to start on, and those to refine to; see [relax.Graph.Work].
	firstWork, openingWork, closingWork int

	beamWidth  int
	beamWork   int // the most trucks that the beam may look at, over all tenders
	repricings int
	passes     int // for each repricing
	guideWork  int // the most that all repricings may take
}

func (e Effort) recipe() recipe {
	opening := []stage{{1, 1, 0.3, 20}, {1, 1, 0.1, 20}, {2, 4, 0.04, 25}, {2, 8, 0.03, 15}}
	closing := []stage{{4, 8, 0.012, 30}, {8, 8, 0.006, 30}, {16, 8, 0.003, 30}}
	if e != High {
		return recipe{
			opening: opening, closing: closing, firstWork: 60e6, openingWork: 12e6, closingWork: 50e6,
			beamWidth: 8000, beamWork: 500e6, repricings: 24, passes: 10, guideWork: 2e9,
		}
	}
	return recipe{
		opening: opening, closing: closing, firstWork: 60e6, openingWork: 12e6, closingWork: 50e6,
		beamWidth: 8000, beamWork: 500e6, repricings: 24, passes: 10, guideWork: 2e9,
	}
}
