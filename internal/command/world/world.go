// Package world turns the inputs of a command that simulates into models and
// instances, and describes those inputs for the command's output folder.
package world

import (
	"context"
	"slices"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/fault"
	"freightbid/io/config"
	"freightbid/io/network"
	"freightbid/io/replay"
	"freightbid/soa"
)

// Sources names the inputs. The zero value is the benchmark on the demo network.
type Sources struct {
	Config  string
	Network network.Source
	// Tenders and Fleet are files to score in place of drawn ones.
	Tenders, Fleet string
	Dates          replay.Options // of those files
	// StartAtLoads places a drawn fleet of the road model where the log's first loads are.
	StartAtLoads bool
	Options      engine.Options
	Overrides    Overrides
}

// World is the inputs, read and checked. Goroutines may share it.
type World struct {
	Config  *config.Config
	Tables  *network.Tables // as they were read
	Network *engine.Network // with any markets that only replayed files name
	// Options has the kernel and scale in force. To vary them, copy the World.
	Options   engine.Options
	Overrides Overrides // [World.Scenario] applies them; Config is as it was read
	// Tenders and Fleet are the replayed files, or empty for what is drawn.
	Tenders, Fleet string

	sources Sources
	replay  *replay.Replay
	dates   replay.Options
	// Whether a plan's policies draw an hour with an [engine.RateMismatch], and do so in native mode.
	policiesMismatch, policiesCorrected bool
	sampledCascade                      bool // a plan gives the paper's cascade another teacher
}

// Load reads the inputs.
func Load(ctx context.Context, sources Sources) (*World, error) {
	return (*World)(nil).Reload(ctx, sources)
}

// Reload is [Load], but shares the files of an earlier world, which may be nil, if they are the same.
func (w *World) Reload(ctx context.Context, sources Sources) (*World, error) {
	earlier := w
	w = &World{Options: sources.Options, Overrides: sources.Overrides, Tenders: sources.Tenders, Fleet: sources.Fleet, dates: sources.Dates}
	if w.Options.Scale == 0 {
		w.Options.Scale = 1
	}
	if w.Options.Mode == engine.Reference && w.Options.Scale != 1 {
		return nil, fault.Inputf("--scale %v needs --mode native: reference mode has only scale 1", w.Options.Scale)
	}
	if w.Overrides.FleetSize > 0 && w.Fleet != "" {
		return nil, fault.Inputf("--fleet-size and --fleet both set the trucks; give only one")
	}
	var err error
	if w.Options.Kernel, err = soa.ParseKernel(w.Options.Kernel.String()); err != nil {
		return nil, err
	}
	if sources.Options, sources.Overrides = (engine.Options{}), (Overrides{}); earlier != nil && earlier.sources == sources {
		w.Config, w.Tables, w.replay, w.Network, w.sources = earlier.Config, earlier.Tables, earlier.replay, earlier.Network, sources
		return w, w.checkModel()
	}
	w.sources = sources
	if w.Config, err = config.Load(sources.Config); err != nil {
		return nil, err
	}
	if err := w.checkModel(); err != nil {
		return nil, err
	}
	sources.Network.Road = w.Config.OnRoad()
	if w.Tables, err = network.Load(ctx, sources.Network); err != nil {
		return nil, err
	}
	if w.replay, err = w.dates.Load(ctx, w.Tables.Network, w.Tenders, w.Fleet); err != nil {
		return nil, err
	}
	w.Network = w.replay.Network()
	return w, nil
}

// checkModel refuses the flags of the other model, and gives the road its hours of service.
func (w *World) checkModel() error {
	const needsRoad = "%s applies only to the road model, as in --config road; the benchmark's markets have no map"
	switch {
	case w.Config.OnRoad():
		w.Options.HOS = engine.FMCSA
	case w.sources.Network.Places != "":
		return fault.Inputf(needsRoad, "--places")
	case w.Overrides.ReplanEffort != nil:
		return fault.Inputf(needsRoad, "--replan-effort")
	case w.Overrides.MeanLead != nil:
		return fault.Inputf(needsRoad, "--lead-time")
	}
	return nil
}

// Scenario looks a scenario up by key or name, gives it the horizon of a replayed log,
// and applies the overrides.
func (w *World) Scenario(key string) (config.Scenario, error) {
	scenario, err := w.Config.Scenario(key)
	if !w.Overrides.KeepHorizon {
		scenario.HorizonHours = w.replay.HorizonHours(scenario.Scenario)
	}
	return w.Overrides.apply(scenario), err
}

// Scenarios is [World.Scenario] for several. None may come twice.
func (w *World) Scenarios(keys []string) ([]config.Scenario, error) {
	var scenarios []config.Scenario
	seen := map[string]bool{}
	for _, key := range keys {
		scenario, err := w.Scenario(key)
		if err != nil {
			return nil, err
		}
		if seen[scenario.Key] {
			return nil, fault.Inputf("scenario %q is listed twice", scenario.Key)
		}
		seen[scenario.Key] = true
		scenarios = append(scenarios, scenario)
	}
	return scenarios, nil
}

// Model compiles a scenario, which the caller may have changed.
func (w *World) Model(scenario engine.Scenario) (*engine.Model, error) {
	return engine.NewModel(w.Network, scenario, w.Options)
}

// Instance returns what a model of this world is scored on at an evaluation
// seed: the replayed tenders and fleet if there are any, and else drawn ones.
func (w *World) Instance(model *engine.Model, evalSeed uint64) (engine.Instance, error) {
	cell, err := w.Cell(model, evalSeed)
	return cell.Instance, err
}

// Cell is [World.Instance] with the ids of its loads and trucks.
func (w *World) Cell(model *engine.Model, evalSeed uint64) (replay.Cell, error) {
	cell, err := w.replay.Cell(model, evalSeed)
	if err == nil && w.startsAtLoads() {
		cell.Instance = cell.WithTrucks(carrier.StartAtFirstLoads(cell.Instance, model.FleetSize()))
	}
	return cell, err
}

func (w *World) startsAtLoads() bool {
	return w.sources.StartAtLoads && w.Config.OnRoad() && w.Tenders != "" && w.Fleet == ""
}

// HasCustomers reports whether the replayed tenders say whose they are.
func (w *World) HasCustomers() bool { return w.replay.HasCustomers() }

// Notes describes what may be mistakes in the inputs.
func (w *World) Notes() []string {
	notes := slices.Concat(w.Tables.Notes, w.replay.Notes(w.Options.HOS), w.referenceRateNotes())
	if w.dates != (replay.Options{}) && w.Tenders == "" {
		notes = append(notes, "--time-zone and --date-order are for the dates of a tender log, and change nothing without --tenders.")
	}
	return notes
}
