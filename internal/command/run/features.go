package run

import (
	"slices"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/tabular/writetable"
	"freightbid/study"
)

type featureRow struct {
	keys
	tender         int
	loadID, values string // the second holds an observation's bytes
}

func (c *codec) features(r *featureRow) {
	ints(c, &r.tender)
	c.texts(&r.loadID, &r.values)
}

type featureLog struct {
	chunks
	observer *observation.Observer
}

// viewer is the recorder of a cell whose features are kept.
type viewer struct{ tracer }

var _ study.Viewer = viewer{}

func (r viewer) View(run int, s *engine.State) error {
	log := &r.features[run]
	if log.observer == nil {
		log.observer = observation.New(r.model, observation.DefaultCandidates, nil)
	}
	log.observer.Observe(s, true)
	log.row().features(&featureRow{tender: s.Tender.ID, loadID: r.loadID(s.Tender.ID), values: string(log.observer.Bytes)})
	return log.spill(r.journal, chunkBytes)
}

func (l *Layout) featureSchema() writetable.Schema[featureRow] {
	type r = featureRow
	leading, trailing := entryColumns(func(r *r) *study.Entry { return r.entry })
	columns := slices.Concat(traceColumns(l, func(r *r) *study.Cell { return r.cell }, leading...), trailing,
		[]writetable.Column[r]{loadIDColumn(l, func(r *r) int { return r.tender }, func(r *r) string { return r.loadID })})
	for i, name := range l.Features {
		columns = append(columns, writetable.Float(name, "", "a feature; see docs/own-policy.md", func(r *r) float64 {
			return float64(observation.At([]byte(r.values[4*i:4*i+4]), 0))
		}))
	}
	return writetable.Schema[r]{
		Name: "features", Columns: columns,
		Doc: "One row for each row of decisions, in its order: these keys, and then Gymnasium's observation, whose names the manifest lists as features.",
	}
}
