package study

import (
	"math"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/policy"
)

// Cell is one scenario and seed pair. All its runs faced the same tenders with
// the same fleet.
type Cell struct {
	Index               int    // its place in the plan
	Model               int    // its model's place in the plan
	Scenario            string // the scenario's name
	TrainSeed, EvalSeed uint64
	Trucks              int
	Fit                 *policy.Fit // of the surrogate; nil if no policy uses it
	Runs                []Run       // in the order of the plan's entries
	Seconds             float64     // from its start to its end
}

// Run is one entry's episode.
type Run struct {
	Entry
	// Played is set once the rest is. A sink may fill in a run that it has saved, which is then not played again.
	Played bool
	engine.Result
	// Elapsed covers placing the fleet, drawing, deciding and serving, but not training.
	Elapsed time.Duration
	// Memory is the bytes that the process held at the end, if the plan is played apart.
	Memory int64
	// Retention is the profit over the teacher's in the same cell. It is NaN if
	// the teacher did not play. If the teacher earned nothing it is NaN too, but 0
	// in reference mode.
	Retention float64
	// Stopped is zero unless most of the fleet had stopped working.
	Stopped Stopped
	// Deadline is the plan's if the policy obeys it, and otherwise zero. OverDeadline
	// counts the decisions that took longer.
	Deadline     time.Duration
	OverDeadline int
}

// AcceptRate is the share of tenders that were served.
func (r *Run) AcceptRate() float64 { return r.share(r.Accepted) }

// SurrogateShare is the share of decisions that the surrogate made.
func (r *Run) SurrogateShare() float64 { return r.share(r.SurrogateDecisions) }

// RolloutShare is the share of decisions that went to a lookahead.
func (r *Run) RolloutShare() float64 { return r.share(r.RolloutDecisions) }

// ShareOverDeadline is the share of decisions that took longer than the deadline, or NaN without one.
func (r *Run) ShareOverDeadline() float64 {
	if r.Deadline == 0 {
		return math.NaN()
	}
	return r.share(r.OverDeadline)
}

func (r *Run) share(count int) float64 { return float64(count) / float64(max(r.Seen, 1)) }

// asRead returns a value as later steps see it: the reference computes from the
// decimals that its run table holds.
func asRead[F ~float64](mode engine.Mode, x F, decimals int) float64 {
	if mode == engine.Reference {
		return stats.Round(float64(x), decimals)
	}
	return float64(x)
}

func (c *Cell) setRetention(mode engine.Mode) {
	teacher := math.NaN()
	if i := slices.IndexFunc(c.Runs, func(r Run) bool { return r.Policy == policy.RolloutTeacher }); i >= 0 {
		teacher = asRead(mode, c.Runs[i].Profit, 2)
	}
	for i := range c.Runs {
		switch run := &c.Runs[i]; {
		// Over a loss, a greater loss would seem a greater share. The reference allows that.
		case teacher > 0, teacher != 0 && mode == engine.Reference:
			run.Retention = asRead(mode, run.Profit, 2) / teacher
		case mode == engine.Reference:
			run.Retention = 0
		default:
			run.Retention = math.NaN()
		}
	}
}
