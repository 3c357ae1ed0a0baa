package certified

import (
	"math"

	"freightbid/engine"
	"freightbid/lagrangian/certified/internal/beam"
	"freightbid/lagrangian/certified/internal/relax"
)

// budget is the work that an effort does on a problem. It is counted in steps and
// passes, so that no result depends on the clock.
type budget struct {
	fits []fit // none if no table is used

	// The opening's graph and prices guide the plan. The closing goes on to a bound,
	// and is empty if the table alone gives that.
	opening, closing         []stage
	openingWork, closingWork int // the largest graph of each; see [relax.Graph.Work]

	beam  beam.Settings // of width zero if there is no beam search
	moves int           // of the local search, which needs free dispatch
}

// stage is a round of improving the prices on a graph.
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

// fit is a round of improving a table.
type fit struct {
	grid   relax.TableGrid
	steps  int
	size   float64 // of the first step, as a share of the typical profit
	priced bool    // whether its bound is worth a pass over the tenders
}

const (
	// startingRate is what the first table says that a truck earns in an hour, as a
	// share of the typical profit.
	startingRate = 0.08
	// A table has at most this many values, and at most 130 MB of them.
	valuesPerTender, largestTable = 1000, 1 << 24

	// ordinaryStream is the most tenders for which normal effort's graph keeps its finest grid.
	ordinaryStream = 1500
	// denseStream is the tenders an hour, in a typical tender's market, from which a
	// table is tighter than the graph of a longer stream. In a sparse market, values
	// jump from one tender to the next, and a table cannot follow them.
	denseStream = 12
	// Below sparseStream a table, whose work follows the markets and the hours, is not fitted at all.
	sparseStream = 0.5
	// narrowestBeam is the least width at which the beam is worth its cost.
	narrowestBeam = 64

	// The local search makes this many moves at normal effort. The first may lose
	// this share of the typical profit.
	normalMoves, firstLoss = 8_000_000, 0.05
)

// newBudget fits an effort to a problem.
func newBudget(effort Effort, p *relax.Problem, dispatch engine.Dispatch) budget {
	b, tenders := graphBudget(effort, dispatch), len(p.Tenders)
	// A long stream gets larger graphs, by the cube root of its length, as far
	// as memory allows.
	const largestGraph = 400e6
	growth := 1
	for growth*growth*growth*ordinaryStream < tenders {
		growth++
	}
	b.openingWork, b.closingWork = min(growth*b.openingWork, largestGraph), min(growth*b.closingWork, largestGraph)
	// A few tenders over years get coarser ones, so that memory follows the tenders and not the hours.
	const leastGraph, workPerTender = 4_000_000, 300_000
	b.openingWork, b.closingWork = min(b.openingWork, leastGraph+workPerTender*tenders), min(b.closingWork, leastGraph+workPerTender*tenders)

	// A fleet larger than the benchmark's gets a narrower beam.
	const ordinaryPairs = 100_000 // of a tender and a truck
	b.beam.Width = min(b.beam.Width, b.beam.Width*ordinaryPairs/(tenders*len(p.Trucks)+1))
	if b.beam.Width < narrowestBeam {
		b.beam.Width = 0
	}

	// A move takes time in proportion to the length of a route.
	const ordinaryRoute, movesPerTender = 24, 8000 // tenders for each truck
	b.moves = min(b.moves, b.moves*ordinaryRoute/(tenders/max(len(p.Trucks), 1)+1), b.moves/normalMoves*movesPerTender*tenders)

	markets, hours := extent(p)
	if float64(tenders) < sparseStream*markets*hours {
		// Nearly every edge of a sparse graph is some state's best, and is kept for the gradient.
		const perTender = 2000
		more := 1 + 3*int(effort)
		b.openingWork, b.closingWork = min(b.openingWork, more*(leastGraph+perTender*tenders)), min(b.closingWork, more*(leastGraph+2*perTender*tenders))
		return b
	}

	// Where a job need not move a truck on in time, only the graph's order of the
	// tenders keeps an itinerary finite. The graph is small there.
	if p.Rules.NoWindows || p.Rules.Rewind || tenders == 0 || effort == Normal && tenders <= ordinaryStream {
		return b
	}
	b.fits = fits(effort, len(p.Tenders)+len(p.Trucks), markets*hours)
	if tenders > ordinaryStream && float64(tenders) >= denseStream*markets*hours {
		b.closing = nil
	}
	return b
}

// graphBudget is the work on the graph of an ordinary stream. Soft stages on coarse
// grids are cheap, and later ones cannot make up for skimping on them: a price moves
// by about the width in a pass.
func graphBudget(effort Effort, dispatch engine.Dispatch) budget {
	b := budget{
		opening:     []stage{{1, 1, 0.25, 30}, {1, 1, 0.08, 30}, {2, 2, 0.04, 40}, {2, 8, 0.03, 12}},
		closing:     []stage{{4, 4, 0.015, 40}, {8, 4, 0.006, 40}, {8, 8, 0.003, 40}, {16, 16, 0.0015, 15}},
		openingWork: 24e6, closingWork: 80e6,
		beam: beam.Settings{Width: 10_000, Repricings: 24, Passes: 10},
	}
	if effort == High {
		b = budget{
			opening:     []stage{{1, 1, 0.25, 50}, {1, 1, 0.08, 50}, {2, 2, 0.04, 80}, {4, 16, 0.025, 20}},
			closing:     []stage{{8, 8, 0.012, 50}, {8, 8, 0.004, 100}, {16, 16, 0.002, 70}, {32, 32, 0.001, 40}},
			openingWork: 32e6, closingWork: 280e6,
			beam: beam.Settings{Width: 100_000, Repricings: 36, Passes: 14},
		}
	}
	if dispatch == engine.FreeDispatch {
		b.beam.Choices, b.moves = 3, normalMoves
		if effort == High {
			b.moves *= 10
		}
	}
	return b
}

// extent returns the hours that a stream spans, and the number of equally busy markets
// that would be as crowded as its own: 1.6 for the benchmark, whose tenders are mostly
// in one.
func extent(p *relax.Problem) (markets, hours float64) {
	if len(p.Tenders) == 0 {
		return 0, 0
	}
	counts, squares := make([]float64, len(p.Terminal)), 0.0
	for j := range p.Tenders {
		counts[p.Tenders[j].Origin]++
	}
	for _, count := range counts {
		squares += float64(count * count)
	}
	tenders := float64(len(p.Tenders))
	return tenders * tenders / squares, float64(p.Tenders[len(p.Tenders)-1].Hour-p.Tenders[0].Hour) + 1
}

// fits is the work on the table. It grows with the table, which is to say with the
// markets and hours, and not with the terms of the bound once those are many.
func fits(effort Effort, terms int, marketHours float64) []fit {
	list := []fit{
		{relax.TableGrid{Time: 8, Duty: 4, Docks: 1}, 400_000, 0.02, false},
		{relax.TableGrid{Time: 4, Duty: 2, Docks: 1}, 400_000, 0.012, false},
		{relax.TableGrid{Time: 2, Duty: 1, Docks: 1}, 800_000, 0.01, false},
		{relax.TableGrid{Time: 1, Duty: 1, Docks: 1}, 800_000, 0.007, true},
		{relax.TableGrid{Time: 1, Duty: 0.5, Docks: 3}, 300_000, 0.004, true},
	}
	const ordinary, mostGrowth = 120, 4 // the benchmark's markets × hours
	growth, rounds := min(max(math.Sqrt(marketHours/ordinary), 1), mostGrowth), 300
	if effort == High {
		list = append(list, fit{relax.TableGrid{Time: 0.5, Duty: 0.25, Docks: 3}, 150_000, 0.002, true})
		growth, rounds = 6*growth, 4*rounds
	}
	for i := range list {
		list[i].steps = min(int(growth*float64(list[i].steps)), rounds*terms)
	}
	return list
}

// opens reports whether anything needs the opening's graph.
func (b *budget) opens(planning bool) bool {
	return len(b.closing) > 0 || planning && b.beam.Width > 0
}
