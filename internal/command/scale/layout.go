package scale

import (
	"fmt"
	"strconv"
	"strings"

	"freightbid/internal/command/world"
	"freightbid/internal/host/processor"
	"freightbid/internal/tabular/printtable"
)

// layout is all that is needed, beside its saved cells, to write a study's tables
// and summary. A shard's manifest holds it, so that merging needs no input file.
type layout struct {
	Sizes     []size   `json:"sizes"` // from small to large
	FirstSeed uint64   `json:"first_seed"`
	SeedCount int      `json:"seed_count"`
	Policies  []string `json:"policies"`
	// Choosing is set if the study can find a best fleet size: demand is fixed, and trucks cost money.
	Choosing bool `json:"choosing"`

	Heading []string `json:"heading"` // lines for the terminal
	Notes   []string `json:"notes"`   // paragraphs, also for the manifest and the report
}

type size struct {
	Trucks   int    `json:"trucks"`
	Baseline string `json:"baseline"` // empty for none
}

// Cells implements [journal.Layout].
func (l *layout) Cells() int {
	if l.SeedCount > MaxSeedCount {
		return 0
	}
	return len(l.Sizes) * l.SeedCount
}

func (l *layout) trainSeed(cell int) uint64 { return l.FirstSeed + 2*uint64(cell%l.SeedCount) }

func (s *Study) newLayout() layout {
	l := layout{
		FirstSeed: s.FirstSeed, SeedCount: s.SeedCount, Policies: s.policyNames(),
		Choosing: s.Demand == FixedDemand && s.Scenario.TruckDayCost > 0, Heading: s.heading(), Notes: s.notes(),
	}
	for _, f := range s.fleets {
		l.Sizes = append(l.Sizes, size{f.model.FleetSize(), f.baseline})
	}
	return l
}

func (s *Study) heading() (lines []string) {
	if departures := s.departures(); len(departures) > 0 {
		lines = append(lines, world.DeparturesLabel+": "+strings.Join(departures, ", "))
	}
	demand := strconv.FormatFloat(s.Scenario.LoadsPerHour, 'g', 10, 64) + " tenders an hour"
	switch {
	case s.World.Tenders != "":
		demand = "replayed tenders"
	case s.Demand == FixedDemand:
		demand += " whatever the fleet"
	default:
		demand += " for every " + printtable.Counted(s.Scenario.FleetSize, "truck")
	}
	return append(lines,
		fmt.Sprintf("Scenario %s, %s mode. Network: %s", s.Scenario.Key, s.World.Options.Mode, s.World.Network.Name()),
		fmt.Sprintf("Demand: %s. Horizon: %s h. Seed pairs: %s, from %d.",
			demand, printtable.Count(s.Scenario.HorizonHours), printtable.Count(s.SeedCount), s.FirstSeed),
		"CPU: "+processor.Describe())
}

// notes returns what a reader must know, as far as the settings alone decide it.
func (s *Study) notes() []string {
	notes := []string{}
	if s.Demand == FixedDemand && s.Scenario.TruckDayCost == 0 {
		free := "cost nothing"
		if s.Scenario.TerminalWeight > 0 {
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
	case s.Baseline != AutoBaseline || unrated == nil:
	case len(s.World.Network.AddedMarkets()) > 0:
		notes = append(notes, "There is no retention: a teacher draws tenders from the network, which lacks some markets of your log. "+
			"--baseline names another policy.")
	default:
		notes = append(notes, "There is no retention with "+strings.Join(unrated, " or ")+" trucks, where a teacher's episode is long. "+
			"Add sampled_teacher to --policies to play it at every size.")
	}
	return notes
}
