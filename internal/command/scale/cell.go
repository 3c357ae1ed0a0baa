package scale

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"slices"
	"time"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/store/journal"
	"freightbid/study"
)

// cell is what has been found so far for one fleet size and seed pair. One of its
// steps can take minutes, so it is saved again after each. It is saved with gob,
// which goes by the names of fields: they may be added, but not renamed.
type cell struct {
	Episodes []episode
	Ceiling  *ceiling
	// TeacherLatency is only in the first cell of a size.
	TeacherLatency *bench.Latency
}

type episode struct {
	Policy            string
	Tenders, Accepted int
	Profit, TruckCost engine.Dollars
	Stopped           study.Stopped

	Elapsed    time.Duration // placing the fleet, drawing, deciding and serving, but not training
	DecisionNs float64       // mean time inside the policy
	PeakRSS    int64         // bytes; 0 if the system does not say
}

type ceiling struct {
	UpperBound engine.Dollars
	Elapsed    time.Duration
}

// episodeOf returns nil if the policy has not played.
func (c *cell) episodeOf(policy string) *episode {
	if i := slices.IndexFunc(c.Episodes, func(e episode) bool { return e.Policy == policy }); i >= 0 {
		return &c.Episodes[i]
	}
	return nil
}

func (c *cell) save(j *journal.Journal, index int) error {
	var payload bytes.Buffer
	if err := gob.NewEncoder(&payload).Encode(c); err != nil {
		return err
	}
	return j.Save(index, payload.Bytes())
}

// loadCell returns an empty cell for one that was never saved.
func loadCell(j *journal.Journal, index int) (*cell, error) {
	c := new(cell)
	if !j.Has(index) {
		return c, nil
	}
	_, err := j.Load(index, func(payload []byte) error {
		if err := gob.NewDecoder(bytes.NewReader(payload)).Decode(c); err != nil {
			return fmt.Errorf("%w: %w", journal.ErrDamaged, err)
		}
		return nil
	})
	return c, err
}
