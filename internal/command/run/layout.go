package run

import (
	"slices"

	"freightbid/engine"
	"freightbid/policy"
	"freightbid/study"
)

// layout is all that is needed, beside its saved cells, to write a run's tables
// and report. A shard's manifest holds it, so that merging needs no input file.
type layout struct {
	Mode      engine.Mode   `json:"mode"`
	Scenarios []scenario    `json:"scenarios"`
	FirstSeed uint64        `json:"first_seed"`
	SeedCount int           `json:"seed_count"`
	Entries   []study.Entry `json:"entries"`

	// A configuration without ρ or ω gives tables without their columns.
	HasPenalty       bool `json:"has_penalty"`
	HasTerminalValue bool `json:"has_terminal_value"`
	HasTruckCost     bool `json:"has_truck_cost,omitempty"` // and so does one whose trucks are free
	HasDeadline      bool `json:"has_deadline,omitempty"`   // and a run without a deadline
	LegalHours       bool `json:"legal_hours,omitempty"`    // the fleet table has two more clocks
	Trace            bool `json:"trace"`
	Timeline         bool `json:"timeline,omitempty"`
	OwnLoadIDs       bool `json:"own_load_ids"` // they come from a log, and may be any text

	Facts []fact `json:"facts"` // for the report; the terminal shows those that are brief
}

type scenario struct {
	Key           string         `json:"key"`
	Name          string         `json:"name"`
	HorizonHours  int            `json:"horizon_hours"`
	LoadsPerHour  float64        `json:"loads_per_hour"` // after scaling
	CostPerMile   engine.Dollars `json:"base_cost_per_mile"`
	FixedLoadCost engine.Dollars `json:"fixed_load_cost"`
	ValueScale    engine.Dollars `json:"value_scale_dollars"`
}

type fact struct {
	Name  string `json:"name"`
	Text  string `json:"text"`
	Brief bool   `json:"brief"`
}

// Cells implements [journal.Layout].
func (l *layout) Cells() int {
	if l.SeedCount > study.MaxSeedCount {
		return 0
	}
	return len(l.Scenarios) * l.SeedCount
}

func (l *layout) scenarioOf(cell *study.Cell) *scenario { return &l.Scenarios[cell.Index/l.SeedCount] }

// blank returns a cell with all that the layout says of it.
func (l *layout) blank(index int) study.Cell {
	seed := l.FirstSeed + 2*uint64(index%l.SeedCount)
	cell := study.Cell{Index: index, TrainSeed: seed, EvalSeed: seed + 1, Runs: make([]study.Run, len(l.Entries))}
	cell.Scenario = l.scenarioOf(&cell).Name
	for i, entry := range l.Entries {
		cell.Runs[i].Entry = entry
	}
	return cell
}

func (l *layout) has(traits policy.Traits) bool {
	return slices.ContainsFunc(l.Entries, func(e study.Entry) bool { return e.Traits.Has(traits) })
}

// onFrontier reports whether an entry trades latency for profit by a parameter.
func onFrontier(e study.Entry) bool {
	return e.Traits.Has(policy.ByBand) || e.Traits.Has(policy.ByBudget)
}
