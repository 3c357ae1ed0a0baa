package program

import (
	"bytes"
	"encoding/json"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/store/formats"
	"freightbid/soa"
)

// startMessage opens an episode. It leaves out the keys of settings beyond the benchmark unless those are in force.
type startMessage struct {
	Type         string                    `json:"type"`
	Protocol     int                       `json:"protocol"`
	Scenario     scenario                  `json:"scenario"`
	MarketValues map[string]engine.Dollars `json:"market_values"`
	Fleet        []truck                   `json:"fleet"`
	Seed         uint64                    `json:"seed"`
	FeatureNames []string                  `json:"feature_names"`

	Dispatch      string  `json:"dispatch,omitzero"`
	MaxCandidates int     `json:"max_candidates,omitzero"`
	HOS           string  `json:"hos,omitzero"`
	Model         string  `json:"model,omitzero"`
	Legend        *legend `json:"legend,omitzero"` // for a host
}

// scenario is what the episode is played under, after scaling.
type scenario struct {
	Key            string         `json:"key"`
	Name           string         `json:"name"`
	HorizonHours   int            `json:"horizon_hours"`
	LoadsPerHour   float64        `json:"loads_per_hour"`
	FleetSize      int            `json:"fleet_size"`
	Scale          float64        `json:"scale"`
	CostPerMile    engine.Dollars `json:"base_cost_per_mile"`
	FixedLoadCost  engine.Dollars `json:"fixed_load_cost"`
	ValueScale     engine.Dollars `json:"value_scale_dollars"`
	Penalty        engine.Dollars `json:"service_failure_penalty_dollars"`
	TerminalWeight float64        `json:"terminal_value_weight"`
	TruckDayCost   engine.Dollars `json:"truck_day_cost,omitzero"`
}

type tenderMessage struct {
	Type string `json:"type"`

	ID          int    `json:"load_id"`
	Origin      string `json:"origin_state"`
	Destination string `json:"destination_state"`
	numbers

	Feasible bool     `json:"feasible"`
	Idle     int      `json:"idle_at_origin"`
	Previous *outcome `json:"previous"`

	extras
	Features []float32 `json:"features"`
}

// extras are the parts of a tender's message that the benchmark lacks.
type extras struct {
	Candidates      []candidate   `json:"candidates,omitzero"`
	AddedEmptyMiles *engine.Miles `json:"added_empty_miles,omitzero"`
}

type numbers struct {
	Hour             engine.Hours   `json:"hour"`
	Distance         engine.Miles   `json:"distance_miles"`
	Price            engine.Dollars `json:"price"`
	DirectCost       engine.Dollars `json:"direct_cost"`
	Linehaul         engine.Hours   `json:"linehaul_drive_hours"`
	DeadheadMiles    engine.Miles   `json:"pickup_deadhead_miles"`
	Deadhead         engine.Hours   `json:"pickup_deadhead_hours"`
	PickupEarliest   engine.Hours   `json:"pickup_earliest"`
	PickupLatest     engine.Hours   `json:"pickup_latest"`
	DeliveryEarliest engine.Hours   `json:"delivery_earliest"`
	DeliveryLatest   engine.Hours   `json:"delivery_latest"`
	PickupDelay      engine.Hours   `json:"pickup_yard_delay_hours"`
	DropoffDelay     engine.Hours   `json:"dropoff_yard_delay_hours"`
	PickupWindow     engine.Hours   `json:"pickup_window_hours"`
	DeliveryWindow   engine.Hours   `json:"delivery_window_hours"`
	Scarcity         float64        `json:"scarcity_multiplier"`
	Tons             float64        `json:"faf_tons"`
	PriceFactor      float64        `json:"price_factor"`
	Profit           engine.Dollars `json:"profit"`
}

type outcome struct {
	ID      int            `json:"load_id"`
	Outcome string         `json:"outcome"`
	Reward  engine.Dollars `json:"reward"`
	Truck   *truck         `json:"truck"`
}

type endMessage struct {
	Type     string   `json:"type"`
	Previous *outcome `json:"previous"`
	Totals   totals   `json:"totals"`
}

// totals has the names of the run table's columns.
type totals struct {
	Seen          int            `json:"loads_seen"`
	Accepted      int            `json:"accepted"`
	Rejected      int            `json:"rejected"`
	NoTruck       int            `json:"no_truck"`
	Infeasible    int            `json:"infeasible"`
	Profit        engine.Dollars `json:"profit"`
	Revenue       engine.Dollars `json:"revenue"`
	DirectCost    engine.Dollars `json:"direct_cost"`
	PenaltyCost   engine.Dollars `json:"service_failure_penalty_cost"`
	TerminalValue engine.Dollars `json:"terminal_fleet_value"`
	LoadedMiles   engine.Miles   `json:"loaded_miles"`
	DeadheadMiles engine.Miles   `json:"deadhead_miles"`
	TruckCost     engine.Dollars `json:"truck_cost,omitzero"`
}

// messageWriter encodes an episode's messages, each valid until the next. The start
// message goes with the first, since only a state shows the fleet and the seed.
type messageWriter struct {
	maxCandidates int
	legend        *legend // nil unless the messages are for a host

	observer *observation.Observer // from the start message on
	features []float32

	buffer      bytes.Buffer
	assignments []soa.Assignment
	truckIDs    map[string]int32 // by name, under free dispatch
}

func (w *messageWriter) encode(s *engine.State, message func() any) ([]byte, error) {
	w.buffer.Reset()
	encoder := json.NewEncoder(&w.buffer)
	if w.observer == nil {
		w.observer = observation.New(s.Model(), observation.DefaultCandidates, nil)
		start, err := w.start(s)
		if err == nil {
			err = encoder.Encode(start)
		}
		if err != nil {
			return nil, err
		}
	}
	err := encoder.Encode(message())
	return w.buffer.Bytes(), err
}

func (w *messageWriter) tender(s *engine.State) ([]byte, error) {
	return w.encode(s, func() any { return w.describe(s) })
}

func (w *messageWriter) describe(s *engine.State) *tenderMessage {
	t, network := &s.Tender, s.Model().Network()
	w.observer.Observe(s, true)
	w.features = w.features[:0]
	for i := range len(w.observer.Bytes) / 4 {
		w.features = append(w.features, observation.At(w.observer.Bytes, i))
	}
	return &tenderMessage{
		"tender", t.ID, network.MarketName(t.Origin), network.MarketName(t.Destination), numbersOf(s),
		s.Feasible(), s.Idle(), previous(s), w.extras(s), w.features,
	}
}

func numbersOf(s *engine.State) numbers {
	t := &s.Tender
	return numbers{
		t.Hour, t.Distance, t.Price, t.DirectCost, t.Linehaul, t.DeadheadMiles, t.Deadhead,
		t.PickupEarliest, t.PickupLatest, t.DeliveryEarliest, t.DeliveryLatest,
		t.PickupDelay, t.DropoffDelay, t.PickupWindow, t.DeliveryWindow, t.Scarcity, t.Tons, t.PriceFactor, s.Profit(),
	}
}

func (w *messageWriter) extras(s *engine.State) extras {
	e := extras{Candidates: w.candidates(s)}
	if s.Model().OnRoad() {
		e.AddedEmptyMiles = new(s.AddedEmptyMiles())
	}
	return e
}

func (w *messageWriter) end(s *engine.State, r *engine.Result) ([]byte, error) {
	message := endMessage{"end", previous(s), totals{
		r.Seen, r.Accepted, r.Rejected, r.NoTruck, r.Infeasible(),
		r.Profit, r.Revenue, r.DirectCost, r.PenaltyCost, r.TerminalValue, r.LoadedMiles, r.DeadheadMiles, r.TruckCost,
	}}
	return w.encode(s, func() any { return message })
}

func (w *messageWriter) start(s *engine.State) (startMessage, error) {
	fleet, err := w.fleet(s)
	if err != nil {
		return startMessage{}, err
	}
	model := s.Model()
	network, c, scale := model.Network(), model.Scenario(), model.Options().Scale
	start := startMessage{
		Type: "start", Protocol: formats.PolicyProtocol.Current(), MarketValues: map[string]engine.Dollars{}, Fleet: fleet, Seed: s.Seed(),
		FeatureNames: observation.Names(model), Legend: w.legend,
	}
	for m := range engine.Market(network.Markets()) {
		start.MarketValues[network.MarketName(m)] = model.Value(m)
	}
	start.Scenario = scenario{
		c.Key, c.Name, c.HorizonHours, c.LoadsPerHour * scale, len(start.Fleet), scale,
		c.CostPerMile, c.FixedLoadCost, c.ValueScale, c.Penalty, c.TerminalWeight, c.TruckDayCost,
	}
	if freeDispatch(s) {
		start.Dispatch, start.MaxCandidates = engine.FreeDispatch.String(), w.maxCandidates
	}
	if legalHours(s) {
		start.HOS = engine.FMCSA.String()
	}
	if model.OnRoad() {
		start.Model = "road"
	}
	return start, nil
}

func previous(s *engine.State) *outcome {
	event, ok := s.Previous()
	if !ok {
		return nil
	}
	o := &outcome{ID: event.TenderID, Outcome: event.Outcome.String(), Reward: event.Reward}
	if event.Outcome == soa.Served {
		o.Truck = new(truckOf(s, event.Truck))
	}
	return o
}
