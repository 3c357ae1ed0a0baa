// Package scale is "fbb scale" below its flags: it plays policies with fleets of
// several sizes on several seeds, sets each beside a teacher and a ceiling, and
// writes the tables. A cell is one fleet size and one seed pair.
package scale

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"freightbid/engine"
	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/study"
)

// Command is the command that a study's folder records, also when merged.
const Command = "scale"

// MaxSeedCount is the most seed pairs of a study, whose rows are all held in memory.
const MaxSeedCount = 100_000

// The ways in which the tenders may follow the fleet.
const (
	ProportionalDemand = "proportional"
	FixedDemand        = "fixed"
)

// Request is a study to be made.
type Request struct {
	World    *world.World
	Scenario config.Scenario
	Trucks   []int
	Demand   string

	// Pair i, from 0, trains on FirstSeed + 2i and is scored on the seed after that.
	FirstSeed uint64
	SeedCount int

	Policies []policy.Spec
	Settings policy.Settings
	Variant  policy.Variant
	// PolicyFields describe the Settings and the users' policies, for the identity
	// and the manifest.
	PolicyFields folder.Object
	// Baseline is AutoBaseline, NoBaseline, or the name of one of the Known policies.
	Baseline string
	Known    []policy.Spec

	// Ceiling asks for the certified bound of every cell with at most
	// CeilingMaxTrucks trucks; zero is no limit.
	Ceiling          bool
	CeilingMaxTrucks int
	// TeacherSample is how many of the exact teacher's decisions to time at each size.
	TeacherSample int

	Shard   journal.Shard
	Workers int
}

// Study is a request that has been checked.
type Study struct {
	Request
	fleets []fleet // from small to large
	layout layout
}

// fleet is one size of the study.
type fleet struct {
	model    *engine.Model
	tenders  float64 // in an episode, roughly
	baseline string
	players  []policy.Spec // the policies, and then the baseline if it is not among them
	trainer  *policy.Trainer
	training *trainingRelay
}

// Check compiles the scenario at every size, and checks the policies on it.
func (request Request) Check() (*Study, error) {
	s := &Study{Request: request}
	var err error
	if s.Settings.Teacher, err = s.Settings.Teacher.Resolve(); err != nil {
		return nil, err
	}
	// The seeds of a size play side by side, and a teacher gets the threads that are left.
	s.Settings.Workers, s.Settings.Teacher.Workers = s.Workers, s.Workers/s.sideBySide()
	for _, trucks := range slices.Sorted(slices.Values(s.Trucks)) {
		f, err := s.newFleet(trucks)
		if err != nil {
			return nil, err
		}
		s.fleets = append(s.fleets, f)
		s.World = s.World.ForPlan(s.plan(&f))
	}
	s.layout = s.newLayout()
	return s, nil
}

func (s *Study) sideBySide() int {
	return max(1, min(s.Workers, s.SeedCount, s.Shard.Size(len(s.Trucks)*s.SeedCount)))
}

func (s *Study) newFleet(trucks int) (f fleet, err error) {
	scenario, options := s.Scenario.Scenario, s.World.Options
	switch {
	case s.Demand == FixedDemand:
		scenario.FleetSize = trucks
	case scenario.FleetSize == 0:
		return f, fault.Inputf("scenario %q has no trucks to scale; give it some with --fleet-size", scenario.Key)
	default:
		options.Scale = float64(trucks) / float64(scenario.FleetSize)
	}
	if f.model, err = engine.NewModel(s.World.Network, scenario, options); err != nil {
		return f, fmt.Errorf("--trucks %d: %w", trucks, err)
	}
	if f.tenders, err = s.expectedTenders(f.model); err != nil {
		return f, err
	}
	f.baseline, f.players = s.baselineOf(&f), s.Policies
	if f.baseline != "" && !s.plays(f.baseline) {
		spec, err := policy.Find(s.Known, f.baseline)
		if err != nil {
			return f, fmt.Errorf("--baseline: %w", err)
		}
		f.players = append(slices.Clone(s.Policies), spec)
	}
	if _, err := s.plan(&f).Entries(); err != nil {
		return f, err
	}
	f.training = new(trainingRelay)
	settings := s.Settings
	settings.TrainingProgress = f.training.report
	f.trainer, err = policy.NewTrainer(f.model, settings)
	return f, err
}

func (s *Study) expectedTenders(model *engine.Model) (float64, error) {
	if scenario := model.Scenario(); s.World.Tenders == "" {
		return scenario.LoadsPerHour * float64(scenario.HorizonHours) * model.Options().Scale, nil
	}
	instance, err := s.World.Instance(model, s.FirstSeed+1)
	if err != nil {
		return 0, err
	}
	count := 0.0
	for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t); {
		count++
	}
	return count, nil
}

// plan returns the run that would play a fleet's episodes, for the checks of one.
func (s *Study) plan(f *fleet) *study.Plan {
	return &study.Plan{
		Models: []*engine.Model{f.model}, FirstSeed: s.FirstSeed, SeedCount: s.SeedCount,
		Policies: f.players, Settings: s.Settings, Bands: []engine.Dollars{s.Variant.Band},
	}
}

func (s *Study) plays(name string) bool {
	return slices.ContainsFunc(s.Policies, func(spec policy.Spec) bool { return spec.Name == name })
}

func (s *Study) policyNames() []string {
	var names []string
	for _, spec := range s.Policies {
		names = append(names, spec.Name)
	}
	return names
}

// Cells returns the number of cells in the whole study. They are numbered by size, then seed.
func (s *Study) Cells() int { return s.layout.Cells() }

// Identity returns all that decides the study's results, for [folder.Options].
func (s *Study) Identity() folder.Object {
	return s.Shard.Identity(slices.Concat(s.World.Identity(s.Scenario), s.choices(false)))
}

// choices are the fields that the identity and the manifest share. The identity
// leaves out those at their defaults, so that it matches folders that lack them.
func (s *Study) choices(withDefaults bool) folder.Object {
	fields := slices.Concat(s.PolicyFields, folder.Object{
		{Key: "trucks", Value: s.Trucks}, {Key: "teacher_sample", Value: s.TeacherSample}, {Key: "eval_seed", Value: s.FirstSeed + 1},
		{Key: "policies", Value: s.policyNames()}, {Key: "cascade_band_dollars", Value: s.Variant.Band},
	})
	add := func(key string, value, byDefault any) {
		if !fields.Has(key) && (withDefaults || value != byDefault) {
			fields = append(fields, folder.Field{Key: key, Value: value})
		}
	}
	add("seed_count", s.SeedCount, 1)
	add("demand", s.Demand, ProportionalDemand)
	add("baseline", s.Baseline, AutoBaseline)
	add("rollout_trucks", s.sampleTrucks(), policy.DefaultSampleTrucks)
	add("ceiling", s.Ceiling, false)
	add("ceiling_max_trucks", s.CeilingMaxTrucks, 0)
	return fields
}

func (s *Study) sampleTrucks() int {
	return cmp.Or(s.Settings.SampleTrucks, policy.DefaultSampleTrucks)
}

func (s *Study) manifest() folder.Object {
	fields := slices.Concat(s.World.Manifest(s.Scenario), s.choices(true), folder.Object{
		{Key: "first_seed", Value: s.FirstSeed}, {Key: "workers", Value: s.Workers}, {Key: "notes", Value: s.layout.Notes},
	})
	if departures := s.departures(); len(departures) > 0 {
		fields = append(fields, folder.Field{Key: folder.DeparturesKey, Value: departures}) // it replaces the world's
	}
	return fields
}

// departures adds the study's own to the world's.
func (s *Study) departures() []string {
	departures := s.World.Departures(s.Scenario)
	if slices.Equal(s.Trucks, []int{s.Scenario.FleetSize}) {
		return departures
	}
	sizes := make([]string, len(s.Trucks))
	for i, trucks := range s.Trucks {
		sizes[i] = strconv.Itoa(trucks)
	}
	own := []string{"--trucks " + strings.Join(sizes, ",")}
	if s.Demand == FixedDemand {
		own = append(own, "--demand "+FixedDemand)
	}
	return append(own, departures...)
}
