package world

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/io/config"
)

// Departures names every setting in which some scenarios of the world leave the
// paper's benchmark, most as the flag that sets it. It is the one list behind the
// terminal summaries, the manifest and the report: a new setting needs a line here.
//
// The network and the mode are not among them, as every summary names both.
func (w *World) Departures(scenarios ...config.Scenario) []string {
	var names []string
	add := func(departs bool, name string) {
		if departs && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, s := range scenarios {
		// A flag that repeats the scenario's own value changes nothing.
		filed, _ := w.Config.Scenario(s.Key)
		add(s.Road != nil, "the road model")
		add(s.FleetSize != filed.FleetSize, "--fleet-size "+strconv.Itoa(s.FleetSize))
		add(s.LoadsPerHour != filed.LoadsPerHour, "--loads-per-hour "+plain(s.LoadsPerHour))
		add(s.HorizonHours != filed.HorizonHours && w.Overrides.HorizonHours > 0, "--horizon "+strconv.Itoa(s.HorizonHours))
		add(s.TruckDayCost != 0 && s.Road == nil || s.TruckDayCost != filed.TruckDayCost, "--truck-day-cost "+plain(s.TruckDayCost))
		add(s.Start != filed.Start, "--start "+s.Start.String())
		add(s.WarmUp != filed.WarmUp, "--warm-up "+plain(s.WarmUp))
		add(s.CoolDown != filed.CoolDown, "--cool-down "+plain(s.CoolDown))
		if s.Road != nil {
			add(s.Road.Effort != filed.Road.Effort, "--replan-effort "+strconv.Itoa(s.Road.Effort))
			add(s.Road.MeanLead != filed.Road.MeanLead, "--lead-time "+plain(s.Road.MeanLead))
			continue
		}
		add(s.Arrivals == engine.PoissonArrivals, "Poisson arrivals")
		add(s.Distributions != nil, "the scenario's own distributions")

		s.FleetSize, s.LoadsPerHour, s.HorizonHours = filed.FleetSize, filed.LoadsPerHour, filed.HorizonHours
		s.Start, s.WarmUp, s.CoolDown = filed.Start, filed.WarmUp, filed.CoolDown
		s.TruckDayCost, s.Arrivals, s.Distributions = 0, 0, nil
		add(!inBenchmark(s.Scenario), "scenario "+s.Key+" has settings of its own")
	}
	o := w.Options
	add(o.Scale != 1, "--scale "+plain(o.Scale))
	add(o.Dispatch != engine.RuleDispatch, "--dispatch "+o.Dispatch.String())
	add(o.HOS != engine.BenchmarkHOS && !w.Config.OnRoad(), "--hos "+o.HOS.String())
	add(w.sampledCascade, "--cascade-teacher sampled")
	add(o.NoPickupReach, "--disable-pickup-reach")
	add(o.NoTimeWindows, "--disable-time-windows")
	add(o.NoHOS, "--disable-hos")
	add(o.NoYardDelays, "--disable-yard-delays")
	add(w.Tenders != "", "--tenders "+w.Tenders)
	add(w.Fleet != "", "--fleet "+w.Fleet)
	return names
}

func plain[F ~float64](x F) string { return strconv.FormatFloat(float64(x), 'f', -1, 64) }

// inBenchmark reports whether a scenario has the values of one of the benchmark's,
// in either version and under any name.
func inBenchmark(s engine.Scenario) bool {
	for _, version := range []string{"v0.3", "v0.2"} {
		c, _ := config.Load(version) // built in
		for _, theirs := range c.Scenarios {
			if s.Key, s.Name = theirs.Key, theirs.Name; reflect.DeepEqual(s, theirs.Scenario) {
				return true
			}
		}
	}
	return false
}

// DeparturesLabel introduces the departures wherever they are listed.
const DeparturesLabel = "Not the paper's benchmark"

// DeparturesLine returns the line that heads a terminal summary whose manifest has
// departures, and else nothing.
func DeparturesLine(manifest folder.Object) string {
	names := folder.Departures(manifest)
	if len(names) == 0 {
		return ""
	}
	return DeparturesLabel + ": " + printtable.Printable(strings.Join(names, ", ")) + "\n"
}
