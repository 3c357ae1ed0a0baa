package program

import (
	"encoding/json"
	"math"

	"freightbid/engine"
	"freightbid/internal/bridge/child"
	"freightbid/internal/fault"
)

// answer is a program's line for a tender. Only accept is required.
type answer struct {
	Accept    *bool           `json:"accept"`
	TruckID   json.RawMessage `json:"truck_id"`
	BreakEven json.RawMessage `json:"break_even_price"`
}

// read turns a line into a decision, and keeps its break-even price.
func (p *player) read(s *engine.State, line []byte) (engine.Decision, error) {
	var a answer
	var name *string
	d := engine.Decision{Score: engine.Dollars(math.NaN())}
	p.breakEven = engine.Dollars(math.NaN())
	switch {
	case json.Unmarshal(line, &a) != nil || a.Accept == nil:
		return d, p.process.Fail(`answered %s; expected {"accept":true} or {"accept":false}`, child.Quote(line))
	case a.TruckID != nil && json.Unmarshal(a.TruckID, &name) != nil:
		return d, p.process.Fail(`answered %s; expected truck_id to be text, such as "T0007", or null`, child.Quote(line))
	case a.BreakEven != nil && json.Unmarshal(a.BreakEven, &p.breakEven) != nil:
		return d, p.process.Fail("answered %s; expected break_even_price to be a number or null", child.Quote(line))
	}
	if d.Accept = *a.Accept; name == nil {
		return d, nil
	}
	if !freeDispatch(s) {
		return d, fault.Inputf("named the truck %s, but in the benchmark the engine picks it; use --dispatch free", child.Quote([]byte(*name)))
	}
	id, known := p.writer.truckIDs[*name]
	if !known {
		return d, fault.Inputf("named the truck %s, which the fleet does not have; expected a truck_id of the start message", child.Quote([]byte(*name)))
	}
	return d.WithTruck(id), nil
}

// BreakEven is what the program's last answer gave.
func (p *player) BreakEven(*engine.Tender, engine.Decision) engine.Dollars { return p.breakEven }
