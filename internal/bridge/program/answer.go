package program

import (
	"encoding/json"
	"math"

	"freightbid/engine"
	"freightbid/internal/bridge/child"
	"freightbid/internal/fault"
	"freightbid/policy"
)

// answer is a program's line for a tender. It has accept, or else defer.
type answer struct {
	Accept    *bool           `json:"accept"`
	Defer     bool            `json:"defer"`
	TruckID   json.RawMessage `json:"truck_id"`
	BreakEven json.RawMessage `json:"break_even_price"`
}

// conversation is one episode's side of the talk with a program, or with a hosted function.
type conversation struct {
	writer    messageWriter
	setup     *policy.Setup
	teacher   engine.Policy  // once a tender has been deferred
	breakEven engine.Dollars // of the last answer
}

// read turns a line into a decision, and keeps its break-even price. fail words a line that makes no sense.
func (p *conversation) read(s *engine.State, line []byte, fail func(string, ...any) error) (engine.Decision, error) {
	d := engine.Decision{Score: engine.Dollars(math.NaN())}
	p.breakEven = engine.Dollars(math.NaN())
	if d.Accept = string(line) == `{"accept":true}`; d.Accept || string(line) == `{"accept":false}` {
		return d, nil // spares most answers the decoder
	}
	var a answer
	var name *string
	switch {
	case json.Unmarshal(line, &a) != nil || a.Accept == nil && !a.Defer:
		return d, fail(`answered %s; expected {"accept":true} or {"accept":false}, or {"defer":true}`, child.Quote(line))
	case a.Defer:
		return p.deferToTeacher(s)
	case a.TruckID != nil && json.Unmarshal(a.TruckID, &name) != nil:
		return d, fail(`answered %s; expected truck_id to be text, such as "T0007", or null`, child.Quote(line))
	case a.BreakEven != nil && json.Unmarshal(a.BreakEven, &p.breakEven) != nil:
		return d, fail("answered %s; expected break_even_price to be a number or null", child.Quote(line))
	}
	if d.Accept = *a.Accept; name == nil {
		return d, nil
	}
	if s.Model().OnRoad() {
		return d, fault.Inputf("named the truck %s, but in the road model the planner picks it", child.Quote([]byte(*name)))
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

func (p *conversation) deferToTeacher(s *engine.State) (d engine.Decision, err error) {
	if p.teacher == nil {
		if added := s.Model().Network().AddedMarkets(); len(added) > 0 {
			return d, fault.Inputf("deferred to the teacher, who draws tenders from the network, but that lacks markets such as %q", added[0])
		} else if p.teacher, err = p.setup.Teacher(); err != nil {
			return d, err
		}
	}
	d, err = p.teacher.Decide(s)
	p.breakEven = s.Tender.Price - d.Score
	return d, err
}

// BreakEven is what the program's last answer gave.
func (p *conversation) BreakEven(*engine.Tender, engine.Decision) engine.Dollars { return p.breakEven }
