package rollout

import (
	"time"

	"freightbid/internal/host/clock"
)

// Phases splits the time of rollouts.
type Phases struct {
	Draw     time.Duration // drawing the futures
	Snapshot time.Duration // branching the fleet, and serving the tender in half of the branches
	Assign   time.Duration // playing the futures
	Tally    time.Duration // terminal values and the score

	Rollouts    int
	Assignments int // tenders offered to a branch's trucks

	last time.Duration
}

type phase int

const (
	draw phase = iota
	snapshot
	assign
	tally
)

// The methods do nothing on a nil *Phases, so that the teacher need not ask.

func (p *Phases) begin() {
	if p != nil {
		p.Rollouts++
		p.last = clock.Now()
	}
}

// end charges the time since the last call to a phase.
func (p *Phases) end(ended phase) {
	if p != nil {
		now := clock.Now()
		*[...]*time.Duration{&p.Draw, &p.Snapshot, &p.Assign, &p.Tally}[ended] += now - p.last
		p.last = now
	}
}

func (p *Phases) count(assignments int) {
	if p != nil {
		p.Assignments += assignments
	}
}
