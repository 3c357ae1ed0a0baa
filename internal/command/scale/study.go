// Package scale is "fbb scale" below its flags: it is the grid of a scaling study, whose
// settings are fleet sizes, and the view that sets each policy beside a teacher and a ceiling.
package scale

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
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

// Request is a study to be made. Each variant of its grid has one scenario.
type Request struct {
	run.Grid
	Trucks []int
	Demand string

	// Baseline is AutoBaseline, NoBaseline, or the name of one of the Known policies.
	Baseline string
	Known    []policy.Spec
	// BaselineBySize lets AutoBaseline choose for each size alone, as stored studies may have.
	BaselineBySize bool

	// Ceiling asks for the certified bound of every cell with at most
	// CeilingMaxTrucks trucks; zero is no limit.
	Ceiling          bool
	CeilingMaxTrucks int
	// TeacherSample is how many of the exact teacher's decisions to time at each size.
	TeacherSample int
}

// Study is a request that has been checked.
type Study struct {
	Request
	policies []string // those asked for; the plan also has the baseline
	fleets   []fleet  // by variant, and then from small to large
	view     View
}

// fleet is one setting of the study.
type fleet struct {
	model    *engine.Model
	tenders  float64 // in an episode, roughly
	baseline string
}

// Check compiles the scenario at every size, and checks the policies on it.
func (request Request) Check() (*Study, error) {
	s := &Study{Request: request, policies: request.PolicyNames()}
	s.Plan.Apart, s.Layout.BySize = true, true
	for _, v := range s.Variants {
		for _, trucks := range slices.Sorted(slices.Values(s.Trucks)) {
			if err := s.addFleet(&v, trucks); err != nil {
				return nil, err
			}
		}
	}
	if err := s.chooseBaselines(); err != nil {
		return nil, err
	}
	if err := s.Grid.Check(); err != nil {
		return nil, err
	}
	s.view = s.newView()
	return s, nil
}

func (s *Study) addFleet(v *run.Variant, trucks int) error {
	scenario, options := v.Scenarios[0].Scenario, v.World.Options
	switch {
	case s.Demand == FixedDemand:
		scenario.FleetSize = trucks
	case scenario.FleetSize == 0:
		return fault.Inputf("scenario %q has no trucks to scale; give it some with --fleet-size", scenario.Key)
	default:
		options.Scale = float64(trucks) / float64(scenario.FleetSize)
	}
	model, err := engine.NewModel(v.World.Network, scenario, options)
	if err != nil {
		return fmt.Errorf("--trucks %d: %w", trucks, err)
	}
	s.Add(v, v.Scenarios[0], model, printtable.Counted(trucks, "truck"))
	f := fleet{model: model, tenders: scenario.LoadsPerHour * float64(scenario.HorizonHours) * options.Scale}
	if v.World.Tenders != "" {
		instance, err := v.World.Instance(model, s.Plan.FirstSeed+1)
		if err != nil {
			return err
		}
		f.tenders = 0
		for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t); {
			f.tenders++
		}
	}
	s.fleets = append(s.fleets, f)
	return nil
}

// View returns the tables of the study.
func (s *Study) View() run.View { return &s.view }

// Into does what a folder, opened with the study's identity, does not hold yet, and
// finishes it. It returns a summary for the terminal.
func (s *Study) Into(ctx context.Context, out *folder.Folder, console run.Console) (string, error) {
	own := append(s.choices(true), folder.Object{
		{Key: "first_seed", Value: s.Plan.FirstSeed}, {Key: "workers", Value: s.Plan.Workers}, {Key: "notes", Value: s.view.Notes},
	}...)
	return s.Conduct(ctx, out, console, run.Work{
		Identity: s.Identity(), Manifest: s.ManifestWith(own, s.departures()), View: s.View(),
		After: func(ctx context.Context, cells *run.Cells) error {
			if err := s.addCeilings(ctx, cells, console); err != nil {
				return err
			}
			return s.timeTeacher(ctx, cells, console)
		},
	})
}

// Identity returns all that decides the study's results, for [folder.Options].
func (s *Study) Identity() folder.Object { return s.IdentityWith(s.choices(false)) }

// choices are the fields that the identity and the manifest share. The identity
// leaves out those at their defaults, so that it matches folders that lack them.
func (s *Study) choices(withDefaults bool) folder.Object {
	fields := slices.Concat(s.PolicyFields, folder.Object{
		{Key: "trucks", Value: s.Trucks}, {Key: "teacher_sample", Value: s.TeacherSample}, {Key: "eval_seed", Value: s.Plan.FirstSeed + 1},
		{Key: "policies", Value: s.policies}, {Key: "cascade_band_dollars", Value: s.Plan.Bands[0]},
	})
	add := func(key string, value, byDefault any) {
		if !fields.Has(key) && (withDefaults || value != byDefault) {
			fields = append(fields, folder.Field{Key: key, Value: value})
		}
	}
	add("seed_count", s.Plan.SeedCount, 1)
	add("demand", s.Demand, ProportionalDemand)
	add("baseline", s.Baseline, AutoBaseline)
	add("rollout_trucks", s.sampleTrucks(), policy.DefaultSampleTrucks)
	add("ceiling", s.Ceiling, false)
	add("ceiling_max_trucks", s.CeilingMaxTrucks, 0)
	add("trace", s.Trace, false)
	add("timeline", s.Timeline, false)
	// The key marks a study in which one baseline stands in for several.
	if one := s.fleets[0].baseline; slices.ContainsFunc(s.fleets, func(f fleet) bool { return f.baseline != s.affordable(&f) }) {
		add("retention_baseline", one, nil)
	}
	return fields
}

func (s *Study) sampleTrucks() int {
	return cmp.Or(s.Plan.Settings.SampleTrucks, policy.DefaultSampleTrucks)
}

// departures adds the study's own to the world's.
func (s *Study) departures() []string {
	departures := s.Departures()
	if slices.Equal(s.Trucks, []int{s.Variants[0].Scenarios[0].FleetSize}) {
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
