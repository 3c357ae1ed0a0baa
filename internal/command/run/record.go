package run

import (
	"context"

	"freightbid/engine"
	"freightbid/internal/command/world"
	"freightbid/internal/store/journal"
	"freightbid/io/replay"
	"freightbid/study"
)

// saver is the [study.Sink] that plays what a journal lacks and saves it there.
type saver struct {
	ctx     context.Context
	journal *journal.Journal
	shard   journal.Shard
	world   *world.World
	layout  *layout
}

func (s *saver) Wants(index int) bool {
	return s.shard.Holds(index) && !s.journal.Has(index)
}

func (s *saver) Begin(cell *study.Cell, instance engine.Instance) (study.Recorder, error) {
	r := &recorder{journal: s.journal, cell: cell, layout: s.layout}
	if !s.layout.Trace {
		return r, nil
	}
	var err error
	if r.ids, err = s.world.Cell(instance.Model(), cell.EvalSeed); err != nil {
		return nil, err
	}
	r.decisions = make([]chunks, len(cell.Runs))
	if s.layout.Timeline {
		r.trucks = instance.Trucks()
		for range cell.Runs {
			r.timelines = append(r.timelines, r.newTimeline(instance))
		}
	}
	return tracer{r}, r.recordInstance(s.ctx, instance)
}

// recorder saves one cell. Its trace goes to the journal in chunks as it is made,
// so memory does not grow with the horizon.
type recorder struct {
	journal *journal.Journal
	cell    *study.Cell
	ids     replay.Cell
	layout  *layout

	tenders, fleet chunks
	decisions      []chunks // by run; nil without a trace

	timelines []*timeline    // by run, if asked for
	trucks    []engine.Truck // at their start
}

func (r *recorder) recordInstance(ctx context.Context, instance engine.Instance) error {
	network := instance.Model().Network()
	for _, truck := range instance.Trucks() {
		r.layout.codeTruck(r.fleet.row(), &truckRow{Truck: truck, truckID: r.ids.TruckID(truck.ID), market: network.MarketName(truck.Market)})
		if err := r.fleet.spill(r.journal, chunkBytes); err != nil {
			return err
		}
	}
	var t tenderRow
	for stream := instance.Tenders(); stream.Next(&t.Tender) && ctx.Err() == nil; {
		t.loadID, t.origin, t.destination = r.loadID(t.ID), network.MarketName(t.Origin), network.MarketName(t.Destination)
		r.tenders.row().tender(&t)
		if err := r.tenders.spill(r.journal, chunkBytes); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (r *recorder) loadID(id int) string {
	if !r.layout.OwnLoadIDs {
		return ""
	}
	return r.ids.LoadID(id)
}

func (r *recorder) Event(run int, event *engine.Event) error {
	if r.timelines == nil {
		return nil
	}
	return r.timelines[run].follow(event)
}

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
	r.decisions[run].row().decision(&d)
	return r.decisions[run].spill(r.journal, chunkBytes)
}

func (r *recorder) End() error {
	all := append([]chunks{r.tenders, r.fleet}, r.decisions...)
	offsets := make([][]int64, len(all))
	for i := range all {
		if err := all[i].spill(r.journal, 1); err != nil {
			return err
		}
		offsets[i] = all[i].offsets
	}
	saved := savedCell{Cell: *r.cell, tenders: offsets[0], fleet: offsets[1], decisions: offsets[2:]}
	for _, t := range r.timelines {
		if err := t.finish(r.trucks); err != nil {
			return err
		}
		saved.timelines = append(saved.timelines, t.offsets)
	}
	c := codec{data: make([]byte, 0, 256*(1+len(r.cell.Runs)))}
	c.cell(&saved)
	return r.journal.Save(r.cell.Index, c.data)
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
