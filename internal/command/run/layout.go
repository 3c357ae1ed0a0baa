package run

import (
	"slices"

	"freightbid/engine"
	"freightbid/policy"
	"freightbid/study"
)

// Layout is a study's grid: all that is needed, beside its saved cells, to write its tables.
type Layout struct {
	Mode      engine.Mode   `json:"mode"`
	Settings  []Setting     `json:"scenarios"`
	FirstSeed uint64        `json:"first_seed"`
	SeedCount int           `json:"seed_count"`
	Entries   []study.Entry `json:"entries"`
	// Varied names the flags of --vary.
	Varied []string `json:"varied,omitempty"`

	// A configuration without ρ or ω gives tables without their columns.
	HasPenalty       bool `json:"has_penalty"`
	HasTerminalValue bool `json:"has_terminal_value"`
	HasTruckCost     bool `json:"has_truck_cost,omitempty"` // and so does one whose trucks are free
	HasDeadline      bool `json:"has_deadline,omitempty"`   // and a run without a deadline
	LegalHours       bool `json:"legal_hours,omitempty"`    // the fleet table has two more clocks
	Road             bool `json:"road,omitempty"`
	Customers        bool `json:"customers,omitempty"` // a log on the road names them
	Trace            bool `json:"trace"`
	Timeline         bool `json:"timeline,omitempty"`
	BySize           bool `json:"by_size,omitempty"` // settings differ in their fleets, and a trace says which it is of
	Daily            bool `json:"daily,omitempty"`
	OwnLoadIDs       bool `json:"own_load_ids"` // they come from a log, and may be any text

	Features []string `json:"features,omitempty"` // of the table features, if it is asked for

	Facts []fact `json:"facts"` // for the report; the terminal shows those that are brief
}

// Setting is a scenario as one variant of a study plays it.
type Setting struct {
	Key           string         `json:"key"`
	Name          string         `json:"name"`
	HorizonHours  int            `json:"horizon_hours"`
	LoadsPerHour  float64        `json:"loads_per_hour"` // after scaling
	CostPerMile   engine.Dollars `json:"base_cost_per_mile"`
	FixedLoadCost engine.Dollars `json:"fixed_load_cost"`
	ValueScale    engine.Dollars `json:"value_scale_dollars"`

	Values []string `json:"values,omitempty"` // by Layout.Varied
	// Skips names the policies of the study that do not play here.
	Skips []string `json:"skips,omitempty"`
}

type fact struct {
	Name  string `json:"name"`
	Text  string `json:"text"`
	Brief bool   `json:"brief"`
}

// Cells returns the number of cells, or 0 for a layout that makes no sense. They are
// numbered by setting, then seed.
func (l *Layout) Cells() int {
	if l.SeedCount > study.MaxSeedCount {
		return 0
	}
	return len(l.Settings) * l.SeedCount
}

func (l *Layout) scenarioOf(cell *study.Cell) *Setting { return &l.Settings[cell.Model] }

// blank returns a cell with all that the layout says of it.
func (l *Layout) blank(index int) study.Cell {
	seed := l.FirstSeed + 2*uint64(index%l.SeedCount)
	cell := study.Cell{Index: index, Model: index / l.SeedCount, TrainSeed: seed, EvalSeed: seed + 1, Runs: make([]study.Run, len(l.Entries))}
	cell.Scenario = l.scenarioOf(&cell).Name
	for i, entry := range l.Entries {
		cell.Runs[i].Entry = entry
		cell.Runs[i].Played = slices.Contains(l.scenarioOf(&cell).Skips, entry.Policy)
	}
	return cell
}

func (l *Layout) has(traits policy.Traits) bool {
	return slices.ContainsFunc(l.Entries, func(e study.Entry) bool { return e.Traits.Has(traits) })
}

// onFrontier reports whether an entry trades latency for profit by a parameter.
func onFrontier(e study.Entry) bool {
	return e.Traits.Has(policy.ByBand) || e.Traits.Has(policy.ByBudget)
}
