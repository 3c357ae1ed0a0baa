// Package run is the pipeline of every study. A [Grid] of settings, policies and seeds is
// played into an output folder, with each cell saved as it ends, so that the work can be
// resumed or split into shards. A [View] then makes a command's tables of the saved cells.
//
// The package also has the view of "fbb run"; see [Request].
package run

import (
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/io/config"
	"freightbid/study"
)

// Variant is the inputs under one combination of the values of --vary. Without that flag a study has one.
type Variant struct {
	World     *world.World
	Scenarios []config.Scenario
	Values    []string // by axis
}

// Grid is what to play, and what to keep of it.
type Grid struct {
	Axes     []Axis
	Variants []Variant
	// Plan has no Models, Instance or Progress: the grid supplies them.
	Plan study.Plan
	// PolicyFields describe the plan's Settings and the users' policies, for the
	// identity and the manifest.
	PolicyFields       folder.Object
	Trace, Daily       bool
	Timeline, Features bool // need Trace
	Shard              journal.Shard

	Layout Layout
	worlds map[*engine.Model]*world.World
}

// Add makes a model of a variant the grid's next setting. label tells it from the variant's others.
func (g *Grid) Add(v *Variant, s config.Scenario, model *engine.Model, label string) {
	l := &g.Layout
	if g.worlds == nil {
		g.worlds = map[*engine.Model]*world.World{}
		for _, axis := range g.Axes {
			l.Varied = append(l.Varied, axis.Flag)
		}
	}
	l.Settings = append(l.Settings, Setting{
		Key: s.Key, Name: s.Name, HorizonHours: s.HorizonHours, LoadsPerHour: s.LoadsPerHour * model.Options().Scale,
		CostPerMile: s.CostPerMile, FixedLoadCost: s.FixedLoadCost, ValueScale: s.ValueScale, Values: v.Values,
	})
	l.HasPenalty, l.HasTerminalValue = l.HasPenalty || s.HasPenalty, l.HasTerminalValue || s.HasTerminalWeight
	l.LegalHours, l.HasTruckCost = l.LegalHours || model.Rules().FMCSA, l.HasTruckCost || s.TruckDayCost != 0
	l.Road = l.Road || model.OnRoad()
	l.Customers = l.Customers || l.Road && v.World.HasCustomers()
	l.OwnLoadIDs = l.OwnLoadIDs || v.World.Tenders != ""
	if len(g.Axes) > 0 {
		label += " (" + l.Variant(len(l.Settings)-1) + ")"
	}
	g.Plan.Models, g.Plan.Labels, g.worlds[model] = append(g.Plan.Models, model), append(g.Plan.Labels, label), v.World
}

// Check checks the plan once all settings are added, and completes the layout.
func (g *Grid) Check() (err error) {
	l, p := &g.Layout, &g.Plan
	if l.Entries, err = p.Entries(); err != nil {
		return err
	}
	l.Mode, l.FirstSeed, l.SeedCount = p.Models[0].Options().Mode, p.FirstSeed, p.SeedCount
	l.Trace, l.Timeline, l.Daily, l.HasDeadline = g.Trace, g.Timeline, g.Daily, p.Settings.Deadline > 0
	for i := 0; i < len(p.Models) && g.Features; i++ {
		names := observation.Names(p.Models[i])
		if i > 0 && !slices.Equal(names, l.Features) {
			return fault.Inputf("--features is one table, but %s and %s have different features; play them in separate runs", p.Labels[0], p.Labels[i])
		}
		l.Features = names
	}
	g.Variants = slices.Clone(g.Variants)
	for i, v := range g.Variants {
		own := *p
		own.Models = slices.DeleteFunc(slices.Clone(p.Models), func(m *engine.Model) bool { return g.worlds[m] != v.World })
		g.Variants[i].World = v.World.ForPlan(&own)
	}
	return nil
}

// Cells returns the number of cells in the whole study.
func (g *Grid) Cells() int { return g.Layout.Cells() }

// WorldOf returns the inputs of one of the grid's models.
func (g *Grid) WorldOf(model *engine.Model) *world.World { return g.worlds[model] }

// PolicyNames returns the names of the plan's policies.
func (g *Grid) PolicyNames() []string {
	var names []string
	for _, spec := range g.Plan.Policies {
		names = append(names, spec.Name)
	}
	return names
}

// IdentityWith returns all that decides the results, given the command's own settings.
func (g *Grid) IdentityWith(own folder.Object) folder.Object {
	identity := slices.Concat(g.Variants[0].World.Identity(g.Variants[0].Scenarios...), own, g.extras())
	if len(g.Axes) > 0 {
		var others []folder.Object
		for _, v := range g.Variants[1:] {
			others = append(others, v.World.Identity(v.Scenarios...))
		}
		identity = append(identity, folder.Field{Key: "other_variants", Value: others})
	}
	return g.Shard.Identity(identity)
}

// extras stay out unless they are used, so that folders from before them still resume.
func (g *Grid) extras() folder.Object {
	fields := axesField(g.Axes)
	if g.Daily {
		fields = append(fields, folder.Field{Key: "daily", Value: true})
	}
	if g.Features {
		fields = append(fields, folder.Field{Key: "features", Value: g.Layout.Features})
	}
	return fields
}

// ManifestWith returns the manifest's fields. Those about the inputs are the first variant's.
func (g *Grid) ManifestWith(own folder.Object, departures []string) folder.Object {
	fields := slices.Concat(g.Variants[0].World.Manifest(g.Variants[0].Scenarios...), own, g.extras())
	if len(departures) > 0 {
		fields = append(fields, folder.Field{Key: folder.DeparturesKey, Value: departures}) // it replaces the world's
	}
	return fields
}

// Departures names the settings in which any variant leaves the paper's benchmark.
func (g *Grid) Departures() (names []string) {
	for _, axis := range g.Axes {
		names = append(names, "--vary "+axis.Flag+"="+strings.Join(axis.Values, ","))
	}
	for _, v := range g.Variants {
		for _, name := range v.World.Departures(v.Scenarios...) {
			flag, _, _ := strings.Cut(strings.TrimPrefix(name, "--"), " ")
			if !slices.Contains(g.Layout.Varied, flag) {
				names = include(names, name)
			}
		}
	}
	return names
}

func include[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}
