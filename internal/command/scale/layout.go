package scale

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/command/run"
	"freightbid/internal/command/world"
	"freightbid/internal/host/processor"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// View is the [run.View] of a scaling study.
type View struct {
	run.Layout
	Sizes    []size   `json:"sizes"`    // by setting
	Policies []string `json:"policies"` // the first of the entries; the others are baselines
	// Choosing is set if the study can find a best fleet size: demand is fixed, and trucks cost money.
	Choosing bool `json:"choosing"`

	Heading []string `json:"heading"` // lines for the terminal
	Notes   []string `json:"notes"`   // paragraphs, also for the manifest and the report
}

type size struct {
	Trucks   int    `json:"trucks"`
	Baseline string `json:"baseline"` // empty for none
}

func (s *Study) newView() View {
	v := View{Layout: s.Layout, Policies: s.policies, Choosing: s.Demand == FixedDemand && s.Layout.HasTruckCost, Heading: s.heading(), Notes: s.notes()}
	for _, f := range s.fleets {
		v.Sizes = append(v.Sizes, size{f.model.FleetSize(), f.baseline})
	}
	return v
}

func (s *Study) heading() (lines []string) {
	w, scenario := s.Variants[0].World, s.Variants[0].Scenarios[0]
	if departures := s.departures(); len(departures) > 0 {
		lines = append(lines, world.DeparturesLabel+": "+strings.Join(departures, ", "))
	}
	demand := strconv.FormatFloat(scenario.LoadsPerHour, 'g', 6, 64) + " tenders an hour"
	switch {
	case w.Tenders != "":
		demand = "replayed tenders"
	case s.Demand == FixedDemand:
		demand += " whatever the fleet"
	default:
		demand += " for every " + printtable.Counted(scenario.FleetSize, "truck")
	}
	return append(lines,
		fmt.Sprintf("Scenario %s, %s mode. Network: %s", scenario.Key, w.Options.Mode, w.Network.Name()),
		fmt.Sprintf("Demand: %s. Horizon: %s h. Seed pairs: %s, from %d.",
			demand, printtable.Count(scenario.HorizonHours), printtable.Count(s.Plan.SeedCount), s.Plan.FirstSeed),
		"CPU: "+processor.Describe())
}

// notes returns what a reader must know, as far as the settings alone decide it.
func (s *Study) notes() []string {
	w, scenario := s.Variants[0].World, s.Variants[0].Scenarios[0]
	notes := append([]string{}, s.trainingNotes()...)
	if slices.ContainsFunc(s.Plan.Policies, func(spec policy.Spec) bool { return spec.Traits.Has(policy.Batched) }) {
		notes = append(notes, "Of the times, "+run.BatchLatency+".")
	}
	if s.Demand == FixedDemand && !s.Layout.HasTruckCost {
		free := "cost nothing"
		if scenario.TerminalWeight > 0 {
			free += ", and each earns its terminal value even if it never moves"
		}
		notes = append(notes, "Demand is fixed, but trucks "+free+". Profit then rises with the fleet and no size is best; "+
			"set --truck-day-cost to compare sizes.")
	}
	var unrated []string
	for _, f := range s.fleets {
		if f.baseline == "" {
			unrated = append(unrated, printtable.Count(f.model.FleetSize()))
		}
	}
	switch {
	case s.Baseline != AutoBaseline || unrated == nil || w.Config.OnRoad():
	case len(w.Network.AddedMarkets()) > 0:
		notes = append(notes, "There is no retention: a teacher draws tenders from the network, which lacks some markets of your log. "+
			"--baseline names another policy.")
	default:
		notes = append(notes, "There is no retention with "+strings.Join(unrated, " or ")+" trucks, since a teacher's episode is long with the largest fleet. "+
			"Add sampled_teacher to --policies to play it at every size.")
	}
	return notes
}

// trainingNotes speaks up where a net learns from so few episodes that its policy's curve
// may show that, and not the size of the fleet. Long episodes are fewer.
func (s *Study) trainingNotes() (notes []string) {
	const enough = 1000
	for _, spec := range s.Plan.Policies {
		var brief []string
		for _, f := range s.fleets {
			if n := spec.TrainingEpisodes(f.model, s.Plan.Settings); n > 0 && n < enough {
				brief = append(brief, printtable.Counted(n, "episode")+" with "+printtable.Counted(f.model.FleetSize(), "truck"))
			}
		}
		if brief != nil {
			notes = append(notes, fmt.Sprintf("%s is trained too briefly to compare sizes: on %s. A fall in its curve may be for want of training; "+
				"raise --training-episodes, or give --value-policy.", spec.Name, strings.Join(slices.Compact(brief), ", ")))
		}
	}
	return notes
}
