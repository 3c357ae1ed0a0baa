package study

import (
	"context"

	"freightbid/engine"
)

// Results is all that a plan gives.
type Results struct {
	Cells     []Cell // by scenario, then seed
	Summaries []Summary
}

// Run plays the whole plan.
func (p *Plan) Run(ctx context.Context) (*Results, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	cells := make(collector, p.Cells())
	if err := p.Stream(ctx, cells); err != nil {
		return nil, err
	}
	summarizer := Summarizer{Mode: p.Models[0].Options().Mode}
	for i := range cells {
		summarizer.Add(&cells[i])
	}
	return &Results{cells, summarizer.Summaries()}, nil
}

// Sink chooses cells and receives them. Goroutines call it at once, for
// different cells.
type Sink interface {
	// Wants reports whether to play the cell with an index. It may be asked twice.
	Wants(index int) bool
	// Begin is called before a cell's episodes; the cell has no results yet.
	Begin(cell *Cell, instance engine.Instance) (Recorder, error)
}

// Recorder follows one cell. An error from it ends the study.
type Recorder interface {
	// Event sees each decision of the cell's run with an index. Different runs
	// may call it at once.
	Event(run int, event *engine.Event) error
	// End is called once the cell is complete.
	End() error
}

// Tracer is a [Recorder] that also hears why each decision came out as it did.
// The work of finding out is no part of a decision's latency.
type Tracer interface {
	// Trace is called after each Event.
	Trace(run int, event *engine.Event, why engine.Explanation) error
	// Load hears of each served load once its truck and times are final.
	Load(run int, load engine.Load)
}

// Viewer is a [Recorder] that sees the state before each decision, as the policy is about to.
type Viewer interface {
	View(run int, state *engine.State) error
}

// collector is the sink that keeps every cell.
type collector []Cell

func (c collector) Wants(int) bool { return true }

func (c collector) Begin(cell *Cell, _ engine.Instance) (Recorder, error) {
	copy(cell.Runs, c[cell.Index].Runs) // of earlier rounds
	return keeper{cell, &c[cell.Index]}, nil
}

type keeper struct{ from, to *Cell }

func (keeper) Event(int, *engine.Event) error { return nil }

func (k keeper) End() error {
	*k.to = *k.from
	return nil
}
