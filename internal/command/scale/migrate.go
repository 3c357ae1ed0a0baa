package scale

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/store/journal"
	"freightbid/study"
)

// In version 2 of the journal a scaling study had cells and a layout of its own.

// UnmarshalJSON also reads such a layout, which has no settings and no entries.
func (v *View) UnmarshalJSON(data []byte) error {
	type plain View
	if err := json.Unmarshal(data, (*plain)(v)); err != nil || v.Settings != nil {
		return err
	}
	var baselines []string
	for _, size := range v.Sizes {
		if size.Baseline != "" && !slices.Contains(slices.Concat(v.Policies, baselines), size.Baseline) {
			baselines = append(baselines, size.Baseline)
		}
	}
	for _, name := range slices.Concat(v.Policies, baselines) {
		v.Entries = append(v.Entries, study.Entry{Policy: name})
	}
	for _, size := range v.Sizes {
		v.Settings = append(v.Settings, run.Setting{Skips: otherBaselines(baselines, size.Baseline)})
	}
	return nil
}

// Migrate implements [run.Migrator]. What such a cell does not have is NaN.
func (v *View) Migrate(payload []byte, into *run.Cell) error {
	var cell struct {
		Episodes []struct {
			Policy            string
			Tenders, Accepted int
			Profit, TruckCost engine.Dollars
			Stopped           study.Stopped
			Elapsed           time.Duration
			DecisionNs        float64
			PeakRSS           int64
		}
		Ceiling        *run.Ceiling
		TeacherLatency *bench.Latency
	}
	if err := gob.NewDecoder(bytes.NewReader(payload)).Decode(&cell); err != nil {
		return fmt.Errorf("%w: %w", journal.ErrDamaged, err)
	}
	into.Trucks, into.Ceiling, into.TeacherLatency = v.Sizes[into.Model].Trucks, cell.Ceiling, cell.TeacherLatency
	nan := math.NaN()
	dollars, miles, hours := engine.Dollars(nan), engine.Miles(nan), engine.Hours(nan)
	for _, e := range cell.Episodes {
		i := slices.IndexFunc(into.Runs, func(r study.Run) bool { return r.Policy == e.Policy })
		if i < 0 {
			return journal.ErrDamaged
		}
		r := &into.Runs[i]
		r.Played, r.Stopped, r.Elapsed, r.Memory = true, e.Stopped, e.Elapsed, e.PeakRSS
		r.Result = engine.Result{
			Seen: e.Tenders, Accepted: e.Accepted, Profit: e.Profit, TruckCost: e.TruckCost, Latency: engine.Latency{Mean: e.DecisionNs},
			Revenue: dollars, DirectCost: dollars, LoadedMiles: miles, DeadheadMiles: miles, YardDelay: hours, RestHours: hours, Utilization: nan,
			Counted: engine.Totals{
				Tenders: e.Tenders, Loads: e.Accepted, Profit: e.Profit, Revenue: dollars, LoadedMiles: miles, EmptyMiles: miles,
				TruckHours: engine.Hours(into.Trucks * v.Settings[into.Model].HorizonHours),
			},
		}
	}
	return nil
}
