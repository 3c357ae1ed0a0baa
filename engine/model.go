package engine

import (
	"fmt"
	"math"
	"slices"

	"freightbid/engine/internal/playout"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// Mode is the source of random numbers and the resolution of time.
type Mode uint8

const (
	// Native draws from PCG streams and rounds a tender's times to ticks. It is
	// the fast mode, and has the same distributions as Reference.
	Native Mode = iota
	// Reference reproduces the Python reference's draws and arithmetic exactly.
	Reference
)

// String returns the name that [ParseMode] reads.
func (m Mode) String() string {
	if m == Reference {
		return "reference"
	}
	return "native"
}

// ParseMode returns the named mode.
func ParseMode(name string) (Mode, error) {
	names := []string{Native.String(), Reference.String()}
	if i := slices.Index(names, name); i >= 0 {
		return Mode(i), nil
	}
	return Native, fault.Unknown("mode", name, names)
}

// Ablations switches parts of the feasibility layer off.
type Ablations struct {
	NoPickupReach, NoTimeWindows, NoHOS, NoYardDelays bool
}

// Options says how to simulate a scenario. The zero value is the benchmark in
// native mode, on the fastest kernel.
type Options struct {
	Mode   Mode
	Kernel soa.Kernel
	// Scale multiplies the fleet and the arrival rate. Zero means 1.
	Scale float64
	Ablations
	Dispatch Dispatch
	HOS      HOS
}

// Model is a scenario on a network, ready to simulate. It does not change, and
// goroutines may share it.
type Model struct {
	network  *Network
	scenario Scenario
	options  Options

	values    []Dollars
	lanes     []lane
	routes    []playout.Route // by lane, if tenders come from the tables of variates
	phases    []phase
	period    Hours
	homes     *picker // over network.origins
	rootScale float64
	variates  *variates
}

// NewModel checks and compiles a scenario.
func NewModel(network *Network, scenario Scenario, options Options) (*Model, error) {
	if options.Scale == 0 {
		options.Scale = 1
	}
	if options.Mode == Reference && options.Scale != 1 {
		return nil, fault.Inputf("scale is %v, but reference mode has only scale 1", options.Scale)
	}
	if options.Mode == Reference && options.HOS != BenchmarkHOS {
		return nil, fault.Inputf("--hos is %v, but reference mode has only the benchmark's hours of service", options.HOS)
	}
	var err error
	if options.Kernel, err = soa.ParseKernel(options.Kernel.String()); err != nil {
		return nil, err
	}
	m := &Model{network: network, scenario: scenario, options: options}
	m.scenario.Waves, m.scenario.Distributions = scenario.Waves.clone(), scenario.Distributions.clone()
	m.scenario.Road = scenario.Road.clone()
	if err := m.compile(); err != nil {
		return nil, fmt.Errorf("scenario %q: %w", scenario.Key, err)
	}
	return m, nil
}

func (m *Model) compile() error {
	err := firstError(
		m.scenario.Validate(),
		within("scale", m.options.Scale, 0.001, soa.MaxTrucks),
		within("fleet_size, scaled,", math.Round(float64(m.scenario.FleetSize)*m.options.Scale), 0, soa.MaxTrucks),
	)
	if err == nil && m.scenario.Road != nil {
		err = m.enterRoad()
	} else if err == nil && m.network.destinations != nil {
		err = fault.Inputf("the network of ZIP areas has no lanes, and serves only the road model")
	}
	if err != nil {
		return err
	}
	n, signals := m.network, m.network.signal
	if m.scenario.Road != nil {
		signals = n.roadSignal()
	}
	m.rootScale, m.variates = math.Sqrt(m.options.Scale), variatesUnder(m.options.Ablations)
	m.values = make([]Dollars, n.Markets())
	for market, signal := range signals {
		m.values[market] = m.scenario.ValueScale * Dollars(signal)
	}
	for _, row := range n.lanes {
		m.lanes = append(m.lanes, m.compileLane(row))
	}
	if m.options.Mode == Native && m.scenario.Distributions == nil && m.scenario.Road == nil {
		for i := range m.lanes {
			m.routes = append(m.routes, m.lanes[i].route(m.Rules()))
		}
	}
	var outbound []float64
	for _, market := range n.origins {
		outbound = append(outbound, n.outbound[market])
	}
	m.homes = newPicker(outbound)
	return m.compileWaves()
}

// Network returns the model's network.
func (m *Model) Network() *Network { return m.network }

// Scenario returns the scenario, before scaling. Its waves, distributions and road
// are the model's own: copy them before changing them.
func (m *Model) Scenario() Scenario { return m.scenario }

// Options returns the options, with the kernel and scale in force.
func (m *Model) Options() Options { return m.options }

// FleetSize is the number of trucks, after scaling.
func (m *Model) FleetSize() int {
	return int(math.Round(float64(m.scenario.FleetSize) * m.options.Scale))
}

// Value is V(m), the worth of a truck's standing in a market.
func (m *Model) Value(market Market) Dollars { return m.values[market] }

// TerminalValue is ω V(m), what a truck earns by ending in a market.
func (m *Model) TerminalValue(market Market) Dollars {
	return Dollars(Dollars(m.scenario.TerminalWeight) * m.values[market])
}

// FleetValue is Φ(F), what a fleet earns by ending as it stands.
func (m *Model) FleetValue(fleet *soa.Fleet) Dollars {
	total := Dollars(0)
	for market, value := range m.values {
		total += Dollars(Dollars(fleet.Count(Market(market))) * value)
	}
	return Dollars(Dollars(m.scenario.TerminalWeight) * total)
}

// FleetCost is what a number of trucks cost over the whole horizon, used or not.
func (m *Model) FleetCost(trucks int) Dollars {
	return m.scenario.TruckDayCost * Dollars(trucks) * Dollars(m.scenario.HorizonHours) / hoursPerDay
}

// BidScore is a tender's margin plus the change in market value. The bid_price
// policy, which is also the teacher's base policy, accepts at zero or more.
func (m *Model) BidScore(t *Tender) Dollars {
	return t.Margin() + m.valueChange(t.Origin, t.Destination)
}

func (m *Model) valueChange(origin, destination Market) Dollars {
	return m.values[destination] - m.values[origin]
}

// Rules returns the schedule rule under the model's mode, hours of service and ablations.
func (m *Model) Rules() soa.Rules {
	o := m.options
	return soa.Rules{NoWindows: o.NoTimeWindows, NoHOS: o.NoHOS, Rewind: o.NoHOS && o.Mode == Reference, FMCSA: o.HOS == FMCSA && !o.NoHOS}
}

// NewFleet builds a fleet that schedules as the model does.
func (m *Model) NewFleet(trucks []Truck) (*soa.Fleet, error) {
	return soa.NewFleet(m.network.Markets(), trucks, m.fleetConfig())
}

func (m *Model) fleetConfig() soa.Config {
	return soa.Config{Rules: m.Rules(), Exact: m.options.Mode == Reference, Kernel: m.options.Kernel}
}
