package certified

import (
	"sync"

	"freightbid/lagrangian/certified/internal/relax"
)

// meter adds up the progress of tasks, each weighted by its cost: an estimate of its
// time in seconds. Only their ratios matter, and no result depends on them.
type meter struct {
	mutex       sync.Mutex
	report      func(done, total int) // may be nil
	done, total float64
}

// parts is the total that a meter reports.
const parts = 10_000

// task is a share of the work, in a number of equal steps.
type task struct {
	*meter
	stepCost float64
	left     int
}

func (m *meter) task(cost float64, steps int) *task {
	return &task{m, cost / float64(max(steps, 1)), steps}
}

// advance records steps as done. Goroutines may call it at once.
func (t *task) advance(steps int) {
	if t.report == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	steps = min(steps, t.left)
	t.left -= steps
	if t.done += float64(t.stepCost * float64(steps)); t.done < t.total {
		t.report(int(parts*t.done/t.total), parts)
	}
}

// finish counts the steps that turned out not to be needed.
func (t *task) finish() { t.advance(t.left) }

func (m *meter) finish() {
	if m.report != nil {
		m.report(parts, parts)
	}
}

// cost is the sum of a budget's tasks.
func (b *budget) cost(p *relax.Problem, planning bool) (total float64) {
	tenders := len(p.Tenders)
	for _, f := range b.fits {
		if total += f.cost(f.steps); f.priced {
			total += f.cost(tenders)
		}
	}
	if planning && len(b.fits) > 0 {
		total += tableRulesCost(p)
	}
	if planning {
		total += b.exchangeCost(p)
	}
	if !b.opens(planning) {
		return total
	}
	for _, s := range b.opening {
		total += s.cost(tenders, b.openingWork)
	}
	for _, s := range b.closing {
		total += s.cost(tenders, b.closingWork)
	}
	if planning {
		total += b.searchCost(p)
	}
	return total
}

// cost is that of finding the best edge of a number of tenders.
func (f fit) cost(tenders int) float64 {
	corners := float64(f.grid.Docks) * (1 + 2/f.grid.Time) / f.grid.Duty
	return float64(float64(tenders) * (1.6e-6 + float64(0.95e-6*corners)))
}

// buildPasses is what building a graph costs, in passes over it.
const buildPasses = 5

func (s stage) cost(tenders, limit int) float64 {
	const edgesPerTender, secondsPerEdge = 300, 3e-9 // on a grid of whole hours
	edges := min(edgesPerTender*float64(tenders)*s.timeSteps*s.dutySteps, float64(limit))
	return float64(secondsPerEdge * edges * float64(s.passes+buildPasses))
}

// searchCost covers the plans that a graph guides.
func (b *budget) searchCost(p *relax.Problem) float64 {
	guide := b.opening[len(b.opening)-1]
	guide.passes = len(thresholds())
	if b.beam.Width > 0 {
		guide.passes += b.beam.Repricings * b.beam.Passes / 2
	}
	secondsPerTruck := 7e-9 // of an entry, at a tender
	if b.beam.Choices > 0 {
		secondsPerTruck *= 2
	}
	return guide.cost(len(p.Tenders), b.openingWork) + float64(secondsPerTruck*float64(b.beam.Width)*float64(len(p.Tenders))*float64(len(p.Trucks)))
}

func (b *budget) exchangeCost(p *relax.Problem) float64 {
	route := float64(len(p.Tenders)) / float64(max(len(p.Trucks), 1))
	return float64(float64(b.moves) * (0.4e-6 + float64(0.025e-6*route)))
}

func episodeCost(p *relax.Problem) float64 { return float64(1.5e-6 * float64(len(p.Tenders))) }

func tableRulesCost(p *relax.Problem) float64 { return float64(10 * episodeCost(p)) }
