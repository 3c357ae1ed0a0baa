// Package trained saves and loads what policies learn: the value policies' nets
// and the dual policies' tables. Each is stored with the scenario and network that
// it was trained on, and refuses any other.
package trained

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
)

// subject is what something was trained on. Mode and scale are not part of it.
type subject struct {
	Scenario       string   `json:"scenario"`
	ScenarioSHA256 string   `json:"scenario_sha256"`
	Network        string   `json:"network"`
	LanesSHA256    string   `json:"lanes_sha256"`
	ValuesSHA256   string   `json:"market_values_sha256"`
	Ablations      []string `json:"ablations"`
	HOS            string   `json:"hos,omitempty"` // empty for the benchmark's
}

// digest hashes values and not files, so that it survives a change of layout or
// format. Package fmt prints a float exactly, and a map in the order of its keys.
func digest(write func(io.Writer)) string {
	hash := sha256.New()
	write(hash)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func subjectOf(model *engine.Model) subject {
	s, network, o := model.Scenario(), model.Network(), model.Options()
	ablations := []string{}
	for i, off := range []bool{o.NoPickupReach, o.NoTimeWindows, o.NoHOS, o.NoYardDelays} {
		if off {
			ablations = append(ablations, "--disable-"+[]string{"pickup-reach", "time-windows", "hos", "yard-delays"}[i])
		}
	}
	hos := ""
	if model.Rules().FMCSA {
		hos = engine.FMCSA.String()
	}
	return subject{
		Scenario: s.Name, Network: network.Name(), Ablations: ablations, HOS: hos,
		ScenarioSHA256: digest(func(w io.Writer) { printScenario(w, &s) }),
		LanesSHA256: digest(func(w io.Writer) {
			for _, l := range network.Lanes() {
				fmt.Fprintf(w, "%q %q %v %v %v %v\n", l.Origin, l.Destination, float64(l.RateMidpoint), l.Scarcity, l.Tons, l.TonMiles)
			}
		}),
		ValuesSHA256: digest(func(w io.Writer) {
			for m := range network.Markets() - len(network.AddedMarkets()) {
				if !model.OnRoad() || !network.DeadEnd(engine.Market(m)) { // a log may add places
					fmt.Fprintln(w, float64(model.Value(engine.Market(m))))
				}
			}
		}),
	}
}

func printScenario(w io.Writer, s *engine.Scenario) {
	if r := s.Road; r != nil { // values of hours and places serve any horizon, fleet and effort
		fmt.Fprintln(w, s.LoadsPerHour, r.Reach, r.PricePerLoad, r.PricePerMile, r.PriceSigma, r.MeanLead)
	} else {
		fmt.Fprintln(w, s.HorizonHours, s.LoadsPerHour, s.FleetSize, s.TerminalWeight)
	}
	fmt.Fprintln(w, float64(s.CostPerMile), float64(s.FixedLoadCost), float64(s.ValueScale), float64(s.Penalty))
	if s.Arrivals != engine.GaussianArrivals {
		fmt.Fprintln(w, s.Arrivals)
	}
	if s.Distributions != nil {
		for _, member := range s.Distributions.All() {
			fmt.Fprintln(w, member.Key, *member.Quantiles)
		}
	}
	if s.Waves == nil {
		return
	}
	fmt.Fprintln(w, float64(s.Waves.Period), s.Waves.DefaultArrival, s.Waves.DefaultPrice)
	for _, g := range s.Waves.Segments {
		fmt.Fprintln(w, float64(g.Start), float64(g.End), g.Arrival, g.Price, g.OriginWeight, g.DestinationWeight, g.OriginPrice, g.DestinationPrice)
	}
}

// match returns the index of the subject that a model is, or says how they differ.
func match(path string, subjects []subject, model *engine.Model) (int, error) {
	want := subjectOf(model)
	var names []string
	for _, s := range subjects {
		names = append(names, s.Scenario)
	}
	i := slices.Index(names, want.Scenario)
	if i < 0 {
		return 0, missingScenario(path, names, model)
	}
	var problem string
	switch s := subjects[i]; {
	case s.LanesSHA256 != want.LanesSHA256:
		problem = fmt.Sprintf("on the network %q, but this run's network, %q, has other lanes", s.Network, want.Network)
	case s.ScenarioSHA256 != want.ScenarioSHA256:
		problem = fmt.Sprintf("on a scenario %q with other settings than this run's scenario of that name", s.Scenario)
	case s.ValuesSHA256 != want.ValuesSHA256:
		problem = fmt.Sprintf("on the network %q, but this run's network, %q, has another imbalance table", s.Network, want.Network)
	case !slices.Equal(s.Ablations, want.Ablations):
		problem = fmt.Sprintf("with the ablations %q, but this run has %q", s.Ablations, want.Ablations)
	case s.HOS != want.HOS:
		benchmark := engine.BenchmarkHOS.String()
		problem = fmt.Sprintf("with --hos %s, but this run has --hos %s", cmp.Or(s.HOS, benchmark), cmp.Or(want.HOS, benchmark))
	default:
		return i, nil
	}
	return 0, fault.Inputf("%s was trained %s; fbb train makes a new one", path, problem)
}

func missingScenario(path string, names []string, model *engine.Model) error {
	return fault.Inputf("%s was trained on the scenarios %q, but this run has %q; fbb train makes a new one", path, names, model.Scenario().Name)
}
