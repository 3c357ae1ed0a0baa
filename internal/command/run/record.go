package run

import (
	"cmp"
	"context"

	"freightbid/engine"
	"freightbid/internal/store/journal"
	"freightbid/io/replay"
	"freightbid/study"
)

// saver is the [study.Sink] that plays what a journal lacks and saves it there.
type saver struct {
	ctx   context.Context
	grid  *Grid
	cells *Cells
}

// Wants takes a saved cell to be whole, unless its episodes are played apart.
func (s *saver) Wants(index int) bool {
	return s.grid.Shard.Holds(index) && (s.grid.Plan.Apart || !s.cells.journalOf(index).Has(index))
}

func (s *saver) Begin(cell *study.Cell, instance engine.Instance) (study.Recorder, error) {
	saved, err := s.cells.Load(cell.Index)
	if err != nil {
		return nil, err
	}
	copy(cell.Runs, saved.Runs)
	r := &recorder{cells: s.cells, journal: s.cells.journalOf(cell.Index), cell: cell, saved: saved, layout: &s.grid.Layout}
	if !r.layout.Trace {
		return r, nil
	}
	if r.ids, err = s.grid.worlds[instance.Model()].Cell(instance.Model(), cell.EvalSeed); err != nil {
		return nil, err
	}
	r.model, r.decisions, r.loads = instance.Model(), make([]chunks, len(cell.Runs)), make([]chunks, len(cell.Runs))
	if r.layout.Timeline {
		r.trucks = instance.Trucks()
		for range cell.Runs {
			r.timelines = append(r.timelines, &timeline{recorder: r, lastStops: map[int32]lastStop{}})
		}
	}
	var traced study.Recorder = tracer{r}
	if r.layout.Features != nil {
		r.features, traced = make([]featureLog, len(cell.Runs)), viewer{tracer{r}}
	}
	if saved.decisions != nil {
		return traced, nil
	}
	saved.decisions, saved.timelines = make([][]int64, len(r.decisions)), make([][]int64, len(r.timelines))
	saved.loads, saved.features = make([][]int64, len(r.loads)), make([][]int64, len(r.features))
	return traced, r.recordInstance(s.ctx, instance)
}

// recorder saves one cell. Its trace goes to the journal in chunks as it is made,
// so memory does not grow with the horizon.
type recorder struct {
	cells   *Cells
	journal *journal.Journal
	cell    *study.Cell
	saved   *Cell // as it was before these episodes
	ids     replay.Cell
	layout  *Layout
	model   *engine.Model

	decisions []chunks // by run; nil without a trace

	loads     []chunks       // by run, in the road model
	features  []featureLog   // by run, if asked for
	timelines []*timeline    // by run, if asked for
	trucks    []engine.Truck // at their start
}

func (r *recorder) recordInstance(ctx context.Context, instance engine.Instance) error {
	var fleet, tenders chunks
	network := instance.Model().Network()
	used := make([]bool, network.Markets())
	for _, truck := range instance.Trucks() {
		used[truck.Market] = true
		r.layout.codeTruck(fleet.row(), &truckRow{Truck: truck, truckID: r.ids.TruckID(truck.ID), market: network.MarketName(truck.Market)})
		if err := fleet.spill(r.journal, chunkBytes); err != nil {
			return err
		}
	}
	var t tenderRow
	for stream := instance.Tenders(); stream.Next(&t.Tender) && ctx.Err() == nil; {
		t.loadID, t.origin, t.destination = r.loadID(t.ID), network.MarketName(t.Origin), network.MarketName(t.Destination)
		used[t.Origin], used[t.Destination] = true, true
		tenders.row().tender(&t)
		if err := tenders.spill(r.journal, chunkBytes); err != nil {
			return err
		}
	}
	err := cmp.Or(ctx.Err(), fleet.spill(r.journal, 1), tenders.spill(r.journal, 1), r.recordPlaces(used))
	r.saved.fleet, r.saved.tenders = fleet.offsets, tenders.offsets
	return err
}

func (r *recorder) loadID(id int) string {
	if !r.layout.OwnLoadIDs {
		return ""
	}
	return r.ids.LoadID(id)
}

func (r *recorder) Event(int, *engine.Event) error { return nil }

// tracer is the recorder of a traced cell. Only it costs the study the explanations.
type tracer struct{ *recorder }

// The study finds Trace by a type assertion, which a changed signature would fail in silence.
var _ study.Tracer = tracer{}

func (r tracer) Trace(run int, event *engine.Event, why engine.Explanation) error {
	d := decisionRow{Event: *event, Explanation: why, loadID: r.loadID(event.TenderID)}
	if d.served() {
		d.truckID = r.ids.TruckID(event.Truck.ID)
	}
	if event.Decision.Truck.Named {
		d.namedTruckID = r.ids.TruckID(event.Decision.Truck.ID)
	}
	r.layout.codeDecision(r.decisions[run].row(), &d)
	if r.timelines != nil {
		if err := r.timelines[run].spill(r.journal, chunkBytes); err != nil {
			return err
		}
	}
	return cmp.Or(r.decisions[run].spill(r.journal, chunkBytes), r.loads[run].spill(r.journal, chunkBytes))
}

func (r tracer) Load(run int, load engine.Load) {
	if r.timelines != nil {
		r.timelines[run].follow(&load)
	}
	if r.layout.Road {
		r.loads[run].row().load(r.loadRow(&load))
	}
}

func (r *recorder) End() error {
	changed := false
	for i := range r.cell.Runs {
		if r.cell.Runs[i].Played == r.saved.Runs[i].Played {
			continue
		}
		if changed = true; r.decisions != nil {
			if err := cmp.Or(r.decisions[i].spill(r.journal, 1), r.loads[i].spill(r.journal, 1)); err != nil {
				return err
			}
			if r.saved.decisions[i] = r.decisions[i].offsets; r.layout.Road {
				r.saved.loads[i] = r.loads[i].offsets
			}
		}
		if r.features != nil {
			if err := r.features[i].spill(r.journal, 1); err != nil {
				return err
			}
			r.saved.features[i] = r.features[i].offsets
		}
		if r.timelines != nil {
			if err := r.timelines[i].finish(r.trucks); err != nil {
				return err
			}
			r.saved.timelines[i] = r.timelines[i].offsets
		}
	}
	if r.saved.Cell = *r.cell; !changed {
		return nil
	}
	return r.cells.Save(r.saved)
}

const chunkBytes = 1 << 17

// chunks is a run of rows on its way to the journal.
type chunks struct {
	pending codec
	offsets []int64
}

// row returns the codec to add a row to.
func (c *chunks) row() *codec { return &c.pending }

// spill writes the pending rows if they take at least a number of bytes.
func (c *chunks) spill(j *journal.Journal, least int) error {
	if len(c.pending.data) < least {
		return nil
	}
	offset, err := j.SaveChunk(c.pending.data)
	c.pending.data, c.offsets = c.pending.data[:0], append(c.offsets, offset)
	return err
}
